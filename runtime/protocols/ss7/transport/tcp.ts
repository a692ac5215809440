import type { Connection, Endpoint, Network } from '../../../host/network.ts';
import { HEADER_SIZE, MAX_M3UA_SIZE } from '../m3ua/message.ts';
import type { MessagePipe, PipeHandlers, Transport } from './transport.ts';

/** M3UA over TCP (RFC 4666 1.3.1): the length in each header is the only framing. */
export function tcpTransport(network: Network): Transport {
  return {
    connect: async (remote) => new TcpPipe(await network.connect(remote)),
    listen: (local, accept) => network.listen(local, (connection) => accept(new TcpPipe(connection))),
  };
}

class TcpPipe implements MessagePipe {
  readonly local: Endpoint;
  readonly remote: Endpoint;
  private rest: Buffer | undefined = undefined;
  private fault: Error | undefined = undefined;

  constructor(private readonly connection: Connection) {
    this.local = connection.local;
    this.remote = connection.remote;
  }

  get backlog(): number {
    return this.connection.backlog;
  }

  read(handlers: PipeHandlers): void {
    this.connection.read({
      data: (bytes) => this.split(bytes, handlers),
      closed: (error) => handlers.closed(this.fault ?? error),
    });
  }

  send(message: Buffer): void {
    this.connection.write(message);
  }

  close(): void {
    if (this.backlog > MAX_M3UA_SIZE) this.connection.destroy();
    else this.connection.close();
  }

  private split(chunk: Buffer, handlers: PipeHandlers): void {
    if (this.fault) return;
    const bytes = this.rest ? Buffer.concat([this.rest, chunk]) : chunk;
    let at = 0;
    while (at + HEADER_SIZE <= bytes.length) {
      const length = bytes.readUInt32BE(at + 4);
      if (length < HEADER_SIZE || length > MAX_M3UA_SIZE) {
        this.fault = new Error(`an M3UA header gives a length of ${length}, so the next message cannot be found`);
        this.connection.destroy();
        return;
      }
      if (at + length > bytes.length) break;
      handlers.message(bytes.subarray(at, at + length));
      at += length;
    }
    this.rest = at < bytes.length ? bytes.subarray(at) : undefined;
  }
}
