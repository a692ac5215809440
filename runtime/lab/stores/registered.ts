import { StoredRegistrations } from '../../stores/services/registrations.ts';
import { StoreSubsystem } from '../../stores/subsystems.ts';
import type { SubscriberData } from '../area.ts';
import { DEVICE, type DeviceSpec, describeDevice } from './device.ts';
import { FaultyStore } from './faulty-store.ts';

const RETENTION_SECONDS = 1800;

export const REGISTERED_SUBSCRIBERS: SubscriberData = {
  properties: {
    registered: {
      description: 'True for one phone that takes short messages over SIP; or a device, or a list of devices.',
      anyOf: [{ type: 'boolean' }, DEVICE, { type: 'array', items: DEVICE }],
    },
  },
  async load(number, { registered }, gateway) {
    const store = gateway.running(StoreSubsystem)?.store;
    if (!registered || !store) return;
    const { clock } = gateway.host;
    const registrations = new StoredRegistrations(store instanceof FaultyStore ? store.real : store, clock);
    const specs = (registered === true ? [{}] : [registered].flat()) as DeviceSpec[];
    for (const [index, spec] of specs.entries()) {
      const { contact, ...device } = describeDevice(number, { device: index + 1, ...spec });
      const registration = {
        ...device,
        contacts: [contact],
        // Lookups give the newest first, and so the order of the list.
        createdAt: clock.now() - index - 1,
        expiresAt: clock.now() + device.expiresSeconds * 1000,
        visitedNetworkId: spec.visitedNetwork,
        accessNetworkInfo: spec.accessNetwork ? [spec.accessNetwork] : [],
        correlationMsisdn: number,
      };
      await registrations.put(registration, RETENTION_SECONDS);
    }
  },
};
