import type { Clock } from '../host.ts';
import type { Connection, ConnectionHandlers, Endpoint } from '../network.ts';

export class VirtualConnection implements Connection {
  readonly backlog = 0;
  private peer: VirtualConnection = this;
  private handlers: ConnectionHandlers | undefined;
  private readonly unread: ((handlers: ConnectionHandlers) => void)[] = [];
  private open = true;

  private constructor(
    private readonly clock: Clock,
    readonly local: Endpoint,
    readonly remote: Endpoint,
  ) {}

  static pair(clock: Clock, client: Endpoint, server: Endpoint): [VirtualConnection, VirtualConnection] {
    const clientSide = new VirtualConnection(clock, client, server);
    const serverSide = new VirtualConnection(clock, server, client);
    clientSide.peer = serverSide;
    serverSide.peer = clientSide;
    return [clientSide, serverSide];
  }

  read(handlers: ConnectionHandlers): void {
    this.handlers = handlers;
    this.clock.after(0, () => this.drain());
  }

  write(bytes: Buffer): void {
    if (!this.open) return;
    const copy = Buffer.from(bytes);
    this.peer.deliver((handlers) => handlers.data(copy));
  }

  close(): void {
    if (!this.open) return;
    for (const side of [this, this.peer]) {
      side.open = false;
      side.deliver((handlers) => handlers.closed());
    }
  }

  destroy(): void {
    this.close();
  }

  private deliver(delivery: (handlers: ConnectionHandlers) => void): void {
    this.unread.push(delivery);
    this.clock.after(0, () => this.drain());
  }

  private drain(): void {
    if (this.handlers) for (const delivery of this.unread.splice(0)) delivery(this.handlers);
  }
}
