import { defineService } from '../service.ts';

/** The service indications of the documents that an HSS keeps for telephony (TS 29.364). */
export const ServiceIndication = {
  Services: 'MMTEL-Services',
  OperatorBarring: 'IMS-ODB-Information',
  Companion: 'Metaswitch-TAS-Services',
} as const;

/** The same object is handed out while the document is unchanged, so what is read from it can be kept in a WeakMap. */
export interface SubscriberDocument {
  /** The document itself, or an Sh-Data that holds it. */
  readonly xml: Buffer;
}

/** TS 29.328 section 7.6.3, in the order of its codes. */
export const IMS_USER_STATES = [
  'NOT_REGISTERED',
  'REGISTERED',
  'REGISTERED_UNREG_SERVICES',
  'AUTHENTICATION_PENDING',
] as const;
export type ImsUserState = (typeof IMS_USER_STATES)[number];

/** Each call fails when the source cannot be reached or refuses it. */
export interface SubscriberRepository {
  /** Undefined when there is no such subscriber, or no such document. */
  document(publicId: string, serviceIndication: string): Promise<SubscriberDocument | undefined>;
  /** Never cached. Only an HSS on Diameter knows it. Undefined when its answer holds no state. */
  userState(publicId: string): Promise<ImsUserState | 'UNKNOWN_USER' | undefined>;
}

export const Subscribers = defineService<SubscriberRepository>({
  name: 'subscribers',
  summary: "Reads subscribers' documents. It needs the subscribers section of signalbox.yaml.",
});
