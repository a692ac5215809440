import type { Random } from '../../host/host.ts';
import type { SipRequest } from '../../protocols/sip/message/message.ts';
import { parseSipUri } from '../../protocols/sip/message/uri.ts';
import type { Routing } from './routing.ts';

const NODE_IN_CALL_ID = /^[\da-f]{32}\.(\d{1,3})$/;

/** Finds the node of a cluster that waits for a reply which a front end has sent elsewhere. */
export class SipNodes {
  /** The URI of each other node, by id. A cluster sets this. */
  others: (() => ReadonlyMap<number, string>) | undefined = undefined;

  constructor(
    private readonly id: number,
    private readonly routing: Routing,
  ) {}

  newCallId(random: Random): string {
    return `${random.token()}${random.token()}.${this.id}`;
  }

  otherNodeFor(reply: SipRequest): string | undefined {
    const others = this.others?.();
    if (!others) return undefined;
    const callId = reply.first('In-Reply-To');
    if (callId) {
      const id = Number(NODE_IN_CALL_ID.exec(callId)?.[1]);
      return id === this.id ? undefined : others.get(id);
    }
    const target = parseSipUri(reply.uri);
    if (!target || this.routing.isOwn(target)) return undefined;
    return [...others.values()].find((text) => {
      const uri = parseSipUri(text);
      return uri?.host === target.host && uri.port === target.port;
    });
  }
}
