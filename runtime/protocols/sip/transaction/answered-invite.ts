import { Sdp } from '../../sdp/sdp.ts';
import { Dialog } from '../dialog.ts';
import { SipRequest, type SipResponse } from '../message/message.ts';
import type { SipStack } from '../stack.ts';
import type { Flow } from '../transport/flow.ts';

/** What is kept of an INVITE after its final response: enough to repeat the ACK (RFC 3261 §17.1.1.2, RFC 6026 §7.2). */
export class AnsweredInvite {
  /** A proxy passes every further 2xx on, and leaves the ACK to the caller. */
  passOn: ((response: SipResponse) => void) | undefined = undefined;
  private ack: string | undefined = undefined;
  private ackFlow: Flow | undefined = undefined;
  private otherForks: Map<string | undefined, AnsweredInvite> | undefined = undefined;

  constructor(
    private readonly stack: SipStack,
    private readonly toTag: string | undefined,
    private readonly hadOffer: boolean,
    private readonly startsDialog: boolean,
  ) {}

  acknowledgedWith(bytes: Buffer, flow: Flow): void {
    this.ack = bytes.toString('latin1');
    this.ackFlow = flow;
  }

  receive(response: SipResponse): void {
    if (!response.isFinal) return;
    if (this.passOn && response.isSuccess) return this.passOn(response);
    const { toTag } = response;
    const fork = toTag === this.toTag ? this : this.otherForks?.get(toTag);
    if (fork?.ack) fork.ackFlow?.send(Buffer.from(fork.ack, 'latin1'));
    if (fork || !response.isSuccess) return;
    const loser = new AnsweredInvite(this.stack, toTag, this.hadOffer, this.startsDialog);
    this.otherForks = (this.otherForks ?? new Map()).set(toTag, loser);
    loser.dismiss(response);
  }

  /** §13.2.2.4: a 2xx that nobody wants still gets its ACK, and then a BYE. */
  dismiss(response: SipResponse, dialog = Dialog.asClient(response), tap?: Tap): void {
    const ack = this.ownAck(response);
    this.stack.sendAck(ack, dialog.address(ack, response.sequence), this, tap);
    if (!this.startsDialog) return;
    const bye = new SipRequest('BYE');
    this.stack.send(bye, dialog.address(bye), { tap });
  }

  /** An ACK that no caller wrote. If the 2xx holds the offer, it must hold an answer, so it refuses each stream. */
  ownAck(response: SipResponse): SipRequest {
    const offer = !this.hadOffer && response.contentType === 'application/sdp' ? Sdp.parse(response.body) : undefined;
    const ack = new SipRequest('ACK');
    return offer ? ack.setBody('application/sdp', offer.refusal().toBuffer()) : ack;
  }
}

/** Sees each message of a transaction once, as it is on the wire. */
export type Tap = (direction: 'in' | 'out', message: SipRequest | SipResponse, bytes: Buffer, flow: Flow) => void;
