import type { Endpoint } from '../../../host/network.ts';
import type { Transport } from '../transport/transport.ts';
import type { TRAFFIC_MODES } from './message.ts';

export interface LinkOptions {
  readonly name: string;
  readonly transport: Transport;
  /** The side that connects is the ASP, and asks to be made active; the side that listens grants it. */
  readonly role: 'connect' | 'listen';
  readonly endpoint: Endpoint;
  /** The peer's: where messages go that are routed on a global title. */
  readonly pointCode: number;
  /** The global titles that it serves; all if left out. */
  readonly prefixes?: readonly string[] | undefined;
  /** The addresses from which a listening link accepts connections; any if left out. */
  readonly allow?: readonly string[] | undefined;
  readonly routingContext?: number | undefined;
  readonly networkAppearance?: number | undefined;
  readonly aspId?: number | undefined;
  readonly trafficMode?: keyof typeof TRAFFIC_MODES | undefined;
  /** 0 sends none. */
  readonly heartbeatMs: number;
  readonly reconnectMs: number;
}
