import type { DatagramSocket, Endpoint } from '../../../host/network.ts';
import type { Flow, LocalAddress } from './flow.ts';

const MAX_CACHED_FLOWS = 4096;

/** A UDP listener. Its flows are cached, so that the transactions of one peer share one. */
export class DatagramListener {
  private readonly flows = new Map<string, Map<number, Flow>>();
  private flowCount = 0;

  constructor(
    readonly local: LocalAddress,
    readonly socket: DatagramSocket,
  ) {}

  flowTo(address: string, port: number): Flow {
    return this.flows.get(address)?.get(port) ?? this.addFlow(address, port);
  }

  private addFlow(address: string, port: number): Flow {
    if (++this.flowCount > MAX_CACHED_FLOWS) {
      this.flows.clear();
      this.flowCount = 1;
    }
    const flow = new DatagramFlow(this, this.local, { address, port });
    this.flows.set(address, (this.flows.get(address) ?? new Map<number, Flow>()).set(port, flow));
    return flow;
  }
}

class DatagramFlow implements Flow {
  readonly transport = 'udp';

  constructor(
    private readonly listener: DatagramListener,
    readonly local: LocalAddress,
    readonly remote: Endpoint,
  ) {}

  send(bytes: Buffer): void {
    this.listener.socket.send(bytes, this.remote);
  }

  replyFlow(port: number): Flow {
    return port === this.remote.port ? this : this.listener.flowTo(this.remote.address, port);
  }
}
