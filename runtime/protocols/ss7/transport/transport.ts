import type { Endpoint, Listener } from '../../../host/network.ts';

/** A connection that keeps M3UA messages apart and in order. */
export interface MessagePipe {
  readonly local: Endpoint;
  readonly remote: Endpoint;
  /** Bytes that were sent but have not left yet. */
  readonly backlog: number;
  /** `closed` is called once, whichever side closes. */
  read(handlers: PipeHandlers): void;
  /** Messages with the same `sls` keep their order. One without is management, for stream 0. */
  send(message: Buffer, sls?: number): void;
  close(): void;
}

export interface PipeHandlers {
  message(bytes: Buffer): void;
  closed(error?: Error): void;
}

export interface Transport {
  connect(remote: Endpoint): Promise<MessagePipe>;
  listen(local: Endpoint, accept: (pipe: MessagePipe) => void): Promise<Listener>;
}
