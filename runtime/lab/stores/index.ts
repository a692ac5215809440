import type { LabArea } from '../area.ts';
import { REGISTERED_SUBSCRIBERS } from './registered.ts';
import { REGISTERING } from './registering.ts';
import { StorePeer } from './store-peer.ts';
import { USSD_BODY, USSD_DIALLING } from './ussd.ts';

export const STORES_LAB: LabArea = {
  peers: [StorePeer],
  sipExtensions: [REGISTERING, USSD_DIALLING],
  bodies: [USSD_BODY],
  subscribers: [REGISTERED_SUBSCRIBERS],
};
