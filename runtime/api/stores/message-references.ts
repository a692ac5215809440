import { defineService } from '../service.ts';

/** What to do when another delivery moves the counter first: wait a random time within the bounds, and try again. */
export interface MessageReferenceRetries {
  readonly maxRetries: number;
  readonly minRetryDelayMs: number;
  readonly maxRetryDelayMs: number;
}

export interface MessageReferenceResult {
  /** From 0 to 255; unset when the retries ran out. */
  readonly reference: number | undefined;
  /** How many attempts lost to another delivery. */
  readonly conflicts: number;
}

export interface MessageReferenceStore {
  /** The subscriber's next RP message reference. Deliveries at the same time, on any node, get different ones. */
  next(msisdn: string, retries: MessageReferenceRetries): Promise<MessageReferenceResult>;
}

export const MessageReferences = defineService<MessageReferenceStore>({
  name: 'messageReferences',
  summary: 'A counter of RP message references for each subscriber.',
});
