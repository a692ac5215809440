import type { Host } from '../../host/host.ts';
import type { Endpoint } from '../../host/network.ts';
import type { SipRequest } from '../../protocols/sip/message/message.ts';
import { digitsOf, parseSipUri } from '../../protocols/sip/message/uri.ts';
import type { SipStackUser } from '../../protocols/sip/receiver.ts';
import { SipStack } from '../../protocols/sip/stack.ts';
import type { ServerTransaction } from '../../protocols/sip/transaction/server-transaction.ts';
import { DEFAULT_PORTS, type TransportAddress } from '../../protocols/sip/transport/flow.ts';
import type { Call } from './call.ts';
import type { SipParty } from './party.ts';

/** One SIP address and the parties behind it. Like an S-CSCF, it hands each request to the party with that number. */
export class SipSite implements SipStackUser {
  readonly stack: SipStack;
  readonly parties: SipParty[] = [];
  /** By the tag of the party's own end. */
  readonly calls = new Map<string, Call>();

  private constructor(host: Host, listen: TransportAddress[]) {
    this.stack = new SipStack(host, { listen }, this);
  }

  static async start(host: Host, endpoint: Endpoint): Promise<SipSite> {
    const listen: TransportAddress[] = [{ transport: 'udp', ...endpoint }];
    if (endpoint.port !== 0) listen.push({ transport: 'tcp', ...endpoint });
    if (endpoint.port === DEFAULT_PORTS.udp) listen.push({ transport: 'tls', ...endpoint, port: DEFAULT_PORTS.tls });
    const site = new SipSite(host, listen);
    await site.stack.start();
    return site;
  }

  /** `host:port`. */
  get address(): string {
    return this.stack.locals[0]?.sentBy ?? '';
  }

  request(transaction: ServerTransaction): void {
    const { request } = transaction;
    const refuse = (status: number, reason?: string) =>
      void transaction.respond(request.createResponse(status, reason));
    if (request.toTag) {
      const call = this.calls.get(request.toTag);
      return call ? call.party.receive(transaction, call) : refuse(481);
    }
    const user = digitsOf(request.uri) ?? parseSipUri(request.uri)?.user;
    const party =
      this.parties.find(({ number }) => number !== undefined && number === user) ??
      this.parties.find(({ number }) => number === undefined) ??
      this.parties.find(({ context }) => context.config.address !== undefined);
    if (party) party.receive(transaction, undefined);
    else refuse(404, 'No Simulated Party Has This Number');
  }

  ack(request: SipRequest): void {
    this.calls.get(request.toTag ?? '')?.receiveAck(request);
  }

  stop(): Promise<void> {
    return this.stack.stop();
  }
}
