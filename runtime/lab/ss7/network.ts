import { formatEndpoint } from '../../host/endpoint.ts';
import { silentLogger } from '../../host/logger.ts';
import { parsePointCode } from '../../protocols/ss7/sccp/address-notation.ts';
import { type Opening, TcapStack } from '../../protocols/ss7/tcap/stack.ts';
import { tcpTransport } from '../../protocols/ss7/transport/tcp.ts';
import type { Transport } from '../../protocols/ss7/transport/transport.ts';
import type { PeerContext, Sections } from '../peer.ts';
import type { SimulatedNode } from './node.ts';

const POINT_CODE = 16_000;
const PATIENCE_MS = 600_000;

/** The one signalling point behind which all simulated nodes stand, whatever address the gateway calls. */
export class SimulatedNetwork {
  readonly nodes: SimulatedNode[] = [];
  readonly stack: TcapStack;
  /** Hear from the HLR that a subscriber can take short messages again. */
  readonly alerted: Array<(isSubscriber: (number: string) => boolean) => void> = [];
  gatewayPointCode = 1;

  private constructor(context: Pick<PeerContext, 'host' | 'endpoint'>) {
    const { host } = context;
    const link = { name: 'gateway', role: 'listen', pointCode: 1, heartbeatMs: 0, reconnectMs: 0 } as const;
    const tcp = tcpTransport(host.network);
    const listen: Transport['listen'] = (local, accept) =>
      tcp.listen(local, (pipe) => (this.nodes.some((node) => node.isLinkDown) ? pipe.close() : accept(pipe)));
    const options = {
      pointCode: POINT_CODE,
      networkIndicator: 0,
      links: [{ ...link, transport: { ...tcp, listen }, endpoint: context.endpoint() }],
      address: { ri: 'pcssn', pc: POINT_CODE, ssn: 8 } as const,
      nodeId: 0xff,
      invokeTimeoutMs: PATIENCE_MS,
      answerTimeoutMs: PATIENCE_MS,
      idleTimeoutMs: PATIENCE_MS,
      maxDialogues: 1_000_000,
    };
    this.stack = new TcapStack(options, host, silentLogger, { admits: () => true, begun: (each) => this.route(each) });
  }

  static of(context: Pick<PeerContext, 'host' | 'endpoint' | 'shared'>): Promise<SimulatedNetwork> {
    return context.shared(SimulatedNetwork, async () => {
      const network = new SimulatedNetwork(context);
      await network.stack.start();
      return network;
    });
  }

  configure(sections: Sections): void {
    const [link] = this.stack.point.links;
    const connect = `tcp://${link && formatEndpoint(link.endpoint)}`;
    const links = [{ name: 'lab', connect, pointCode: POINT_CODE, heartbeatMs: 0, reconnectMs: 1000 }];
    sections.ss7 = { pointCode: this.gatewayPointCode, ...sections.ss7, links };
    this.gatewayPointCode = parsePointCode(String(sections.ss7.pointCode));
  }

  disconnect(): void {
    for (const link of this.stack.point.links) for (const association of link.associations) association.close();
  }

  stop(): Promise<void> {
    return this.stack.stop();
  }

  /** The context tells which kind of node is meant, and the global title which one of that kind. */
  private route(opening: Opening): void {
    const { context, localAddress } = opening.dialogue;
    const able = this.nodes.filter((node) => node.serves(context.name));
    const node = able.find(({ number }) => number === localAddress.digits) ?? able[0];
    if (node) node.begun(opening);
    else opening.dialogue.refuse();
  }
}
