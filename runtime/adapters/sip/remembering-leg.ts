import { LiveLeg } from '../../engine/live-leg.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import type { SipMessage, SipRequest } from '../../protocols/sip/message/message.ts';
import { detached, PackedRequest, packBytes, unpackBytes } from '../../protocols/sip/message/packed.ts';
import { formatSipUri, parseSipUri, type SipUri } from '../../protocols/sip/message/uri.ts';

/** As it arrived, or packed. */
type Description = Buffer | string;

/** An offer that is refused leaves the session as it was (RFC 3261 §14.1). */
const replacedByOffer = new WeakMap<SipRequest, Description>();

/** What a leg remembers of its messages. A call spends most of its life idle, and then `pack` makes that small. */
export abstract class RememberingLeg extends LiveLeg<SipMessage> {
  private initial: SipRequest | undefined;
  private packedRequest: PackedRequest | undefined = undefined;
  private route: SipUri | string | undefined = undefined;
  private received: Description | undefined = undefined;
  private given: Description | undefined = undefined;

  constructor(session: LiveSession, name: string, direction: 'incoming' | 'outgoing', initialRequest: SipRequest) {
    super(session, name, direction);
    this.initial = initialRequest;
  }

  get initialRequest(): SipRequest {
    this.initial ??= (this.packedRequest as PackedRequest).unpack();
    return this.initial;
  }

  set initialRequest(request: SipRequest) {
    this.initial = request;
  }

  /** The same as comparing with `initialRequest`, but it unpacks nothing. */
  isInitial(message: SipMessage | undefined): boolean {
    return message !== undefined && message === this.initial;
  }

  get ownRoute(): SipUri | undefined {
    return typeof this.route === 'string' ? parseSipUri(this.route) : this.route;
  }

  set ownRoute(route: SipUri | undefined) {
    this.route = route;
  }

  get remoteSdp(): Buffer | undefined {
    return typeof this.received === 'string' ? unpackBytes(this.received) : this.received;
  }

  get localSdp(): Buffer | undefined {
    return typeof this.given === 'string' ? unpackBytes(this.given) : this.given;
  }

  noteRemoteSdp(message: SipMessage): void {
    if (isRefusal(message)) this.given = beforeRefused(message) ?? this.given;
    else if (carriesSdp(message)) this.received = replacing(this.received, message);
  }

  noteLocalSdp(message: SipMessage): void {
    if (isRefusal(message)) this.received = beforeRefused(message) ?? this.received;
    else if (carriesSdp(message)) this.given = replacing(this.given, message);
  }

  protected pack(): void {
    this.packedRequest ??= PackedRequest.of(this.initialRequest);
    this.initial = undefined;
    if (typeof this.route === 'object') this.route = detached(formatSipUri(this.route));
    if (typeof this.received === 'object') this.received = packBytes(this.received);
    if (typeof this.given === 'object') this.given = packBytes(this.given);
    // An array keeps its spare capacity until its length is set.
    if (this.queue.length === 0) this.queue.length = 0;
  }
}

function isRefusal(message: SipMessage): boolean {
  return !message.isRequest && message.status >= 300;
}

function beforeRefused(refusal: SipMessage): Description | undefined {
  return refusal.isRequest || !refusal.request ? undefined : replacedByOffer.get(refusal.request);
}

function replacing(previous: Description | undefined, message: SipMessage): Buffer {
  if (previous && message.isRequest) replacedByOffer.set(message, previous);
  return message.body;
}

export function carriesSdp(message: SipMessage): boolean {
  return message.body.length > 0 && message.contentType === 'application/sdp';
}
