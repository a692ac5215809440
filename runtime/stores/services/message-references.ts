import type {
  MessageReferenceResult,
  MessageReferenceRetries,
  MessageReferenceStore,
} from '../../api/stores/message-references.ts';
import type { Rows } from '../store.ts';
import { MESSAGE_REFERENCES } from '../tables.ts';
import type { Contention } from './contention.ts';

/** A reference need only differ from those of deliveries in progress, so an idle counter can go. */
const TTL_SECONDS = 86_400;
const REFERENCES = 256;

export class StoredMessageReferences implements MessageReferenceStore {
  constructor(
    private readonly rows: Rows,
    private readonly contention: Contention,
  ) {}

  async next(msisdn: string, retries: MessageReferenceRetries): Promise<MessageReferenceResult> {
    const { value, conflicts } = await this.contention.settle(msisdn, retries, async () => {
      const current = (await this.rows.get(MESSAGE_REFERENCES, msisdn))?.messagereference;
      const row = { imsi: msisdn, messagereference: current === undefined ? 0 : current + 1 };
      const applied = await this.rows.compareAndSet(MESSAGE_REFERENCES, row, current, TTL_SECONDS);
      return applied ? row.messagereference % REFERENCES : undefined;
    });
    return { reference: value, conflicts };
  }
}
