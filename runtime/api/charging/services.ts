import type { Avps } from '../../protocols/diameter/codec/avps.ts';
import type { DiameterMessage } from '../../protocols/diameter/codec/message.ts';
import type { DiameterRequest } from '../../protocols/diameter/peer/local-node.ts';
import { defineService } from '../service.ts';

export interface RecordWriter {
  /** Appends one record. While the disk refuses it, it waits in memory and the gateway is not ready. */
  write(avps: Avps): void;
}

export const Records = defineService<RecordWriter>({ name: 'records', summary: 'Writes charging records to files.' });

export type AccountingRecordType = 'EVENT_RECORD' | 'START_RECORD' | 'INTERIM_RECORD' | 'STOP_RECORD';

export interface AccountingClient {
  /**
   * Sends an Accounting-Request, from the spool if the collector is down. The session's ids and record numbers are
   * added. An accounting session that is still open when the session ends is stopped with the cause "internal error".
   */
  send(type: AccountingRecordType, avps: Avps): void;
  /** Whether this session has sent a start record and no stop record. */
  readonly isOpen: boolean;
  /** The Acct-Interim-Interval that the collector last gave this session; 0 asks for no interim records. */
  readonly interimIntervalMs: number | undefined;
}

export const Accounting = defineService<AccountingClient>({
  name: 'accounting',
  summary: 'Offline charging over Diameter Rf.',
});

export interface DiameterClient {
  createSessionId(): string;
  /** Gives the answer, whatever its result. Rejects if none comes in time, or no peer can be reached. */
  request(request: DiameterRequest, timeoutMs: number): Promise<DiameterMessage>;
}

export const Diameter = defineService<DiameterClient>({
  name: 'diameter',
  summary: "Sends any Diameter request through the gateway's peers.",
});
