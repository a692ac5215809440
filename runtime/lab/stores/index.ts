import type { LabArea } from '../area.ts';
import { REGISTERED_SUBSCRIBERS } from './registered.ts';
import { REGISTERING } from './registering.ts';
import { StorePeer } from './store-peer.ts';
import { USSD_BODY, USSD_DIALLING } from './ussd.ts';

const PHONES = ['+447700900001', '+447700900002', '+447700900003'];

export const STORES_LAB: LabArea = {
  peers: [StorePeer],
  sipExtensions: [REGISTERING, USSD_DIALLING],
  bodies: [USSD_BODY],
  subscribers: [REGISTERED_SUBSCRIBERS],
  lab: () => ({
    peers: { store: { quiet: true } },
    subscribers: Object.fromEntries(PHONES.map((number) => [number, { registered: true }])),
  }),
};
