import type { Timer } from '../../../host/host.ts';
import { nameOf } from '../m3ua/message.ts';
import type { Route } from '../m3ua/routing.ts';
import type { TcapComponent, TcapFailureReason, TcapIndication } from '../operations/components.ts';
import {
  type ApplicationContext,
  CAP_CONTEXT,
  carriesShortMessages,
  findContext,
  oidOf,
} from '../operations/contexts.ts';
import { isAnswered } from '../operations/operations.ts';
import { formatSccpAddress, type SccpAddress } from '../sccp/address-notation.ts';
import { roomFor } from '../sccp/message.ts';
import type { Arrival } from '../sccp/segments.ts';
import type { DialogueOptions } from './dialogue-options.ts';
import {
  type DialoguePdu,
  dialogueRequest,
  dialogueResponse,
  mapUserAbort,
  PROVIDER_ABORT,
  type References,
  USER_ABORT,
} from './dialogue-portion.ts';
import { type Invocation, Invocations } from './invocations.ts';
import { AbortCause, encodeTcap, NO_COMPONENTS, type TcapMessage } from './message.ts';
import { fallbackFor, type Refusal, refusalIn } from './negotiation.ts';
import type { TcapStack } from './stack.ts';

export interface DialogueUser {
  indicate(indication: TcapIndication): void;
  /** Sees each message, with the M3UA messages that carried it. */
  observe?(direction: 'in' | 'out', message: TcapMessage, frames: readonly Buffer[], route: Route): void;
}

interface FailureFacts extends Partial<Refusal> {
  readonly byProvider?: boolean;
}

const NOBODY: DialogueUser = { indicate() {} };

/** One MAP or CAP dialogue (Q.774 3.3, TS 29.002 15). Add components to `invocations`, then `send`, `end` or `abort`. */
export class Dialogue {
  state: 'idle' | 'beginSent' | 'beginReceived' | 'active' | 'ended' = 'idle';
  user = NOBODY;
  readonly invocations: Invocations;
  readonly versionsTried: number[] = [];
  localAddress: SccpAddress;
  remoteAddress: SccpAddress;
  references: References;
  private localId: Buffer | undefined = undefined;
  private remoteId: Buffer | undefined = undefined;
  private route: Route | undefined = undefined;
  private sls = 0;
  private guard: Timer | undefined = undefined;

  constructor(
    private readonly stack: TcapStack,
    context: ApplicationContext,
    private readonly options: DialogueOptions,
  ) {
    this.invocations = new Invocations(context);
    this.localAddress = options.from ?? stack.options.address;
    this.remoteAddress = options.to;
    this.references = options;
  }

  get context(): ApplicationContext {
    return this.invocations.context;
  }

  /** Sends what has been added, in a TC-BEGIN or TC-CONTINUE; until the peer has answered the TC-BEGIN it waits. */
  send(): void {
    if (this.state === 'idle') this.begin(this.options.handshake);
    else if (this.state === 'beginReceived' || this.state === 'active') this.reply('continue');
    this.watch();
  }

  end(): void {
    if (this.state === 'idle' && this.invocations.outbox.length > 0) this.begin(false);
    else if (this.state === 'beginReceived' || this.state === 'active') this.reply('end');
    this.dispose();
  }

  abort(): void {
    const { oid, name } = this.context;
    this.abortWith(oid === undefined ? undefined : name === CAP_CONTEXT ? USER_ABORT : mapUserAbort());
  }

  /** Aborts as the transaction sublayer does, with a P-abort cause. */
  abortAsProvider(abortCause: number): void {
    if (this.remoteId) this.transmit({ type: 'abort', dtid: this.remoteId, abortCause, components: NO_COMPONENTS });
    this.dispose();
  }

  /** Turns the peer's TC-BEGIN down because of its context. */
  refuse(offered: ApplicationContext | number = this.context): void {
    const context = typeof offered === 'number' ? findContext(this.context.name, offered) : offered;
    const oid = this.context.oid && oidOf(context ?? this.context);
    if (oid && this.state === 'beginReceived') this.abortWith(dialogueResponse(oid, false));
    else this.abort();
  }

  /** Takes on the peer's TC-BEGIN, and gives its invokes. */
  begun({ otid, components }: TcapMessage, route: Route): TcapComponent[] {
    this.state = 'beginReceived';
    this.remoteId = otid;
    this.route = route;
    this.register();
    // In an unknown context no operation can be judged, so it is the context that gets refused.
    const isKnown = this.context.name !== 'unknown';
    return this.invocations.read(isKnown ? components : components.filter(({ type }) => type === 'malformed'));
  }

  receive(message: TcapMessage, { message: { calling }, route, frames }: Arrival): void {
    const { invocations } = this;
    const isFirstAnswer = this.state === 'beginSent';
    this.user.observe?.('in', message, frames, route);
    const refusal = isFirstAnswer ? refusalIn(message, this.context) : undefined;
    if (refusal) return this.refused(refusal);
    if (message.type === 'abort') {
      const cause = message.abortCause === undefined ? '' : `: ${nameOf(AbortCause, message.abortCause)}`;
      const byProvider = cause !== '' || message.dialogue?.abort?.source === PROVIDER_ABORT.abort?.source;
      return this.fail('aborted', `the peer aborted the dialogue${cause}`, { byProvider });
    }
    if (isFirstAnswer) {
      this.state = 'active';
      this.remoteId = message.otid;
      this.remoteAddress = calling;
      this.route = route;
    }
    invocations.forgetUnanswered();
    const components = invocations.read(message.components);
    if (invocations.fault) this.stack.point.malformed(invocations.fault);
    if (message.type === 'end') {
      const isOrderly = !isFirstAnswer || this.context.oid === undefined || message.dialogue?.response !== undefined;
      if (invocations.asked.length > 0) components.push(...invocations.conclude(isOrderly));
      this.dispose();
      return this.user.indicate({ type: 'end', components });
    }
    const hadHeldBack = invocations.outbox.length > 0;
    if (hadHeldBack) this.reply('continue');
    this.watch();
    if (this.state === 'ended' || (hadHeldBack && components.length === 0)) return;
    this.user.indicate({ type: 'continue', components });
  }

  /** Ends the dialogue on this side only, and tells its user. */
  fail(reason: TcapFailureReason, detail: string, { offeredVersion, byProvider }: FailureFacts = {}): void {
    if (this.state === 'ended') return;
    const components = this.invocations.asked
      .slice()
      .map((invocation) => ({ ...this.invocations.fail(invocation, reason, detail), byProvider }));
    this.stack.failed(reason);
    this.dispose();
    this.user.indicate({ type: 'abort', components, reason, offeredVersion });
  }

  /** Keeps one timer running: those of this side's invokes, or else the one that ends a forgotten dialogue. */
  watch(): void {
    if (this.state === 'ended') return;
    const { clock, options } = this.stack;
    const { asked, owed } = this.invocations;
    this.guard?.cancel();
    for (const invocation of asked) {
      const timeoutMs = invocation.invoke.timeoutMs ?? this.options.timeoutMs ?? options.invokeTimeoutMs;
      invocation.timer ??= clock.after(timeoutMs, () => this.expire(invocation, timeoutMs));
    }
    if (asked.length > 0) return;
    const delayMs = owed.length > 0 ? options.answerTimeoutMs : options.idleTimeoutMs;
    this.guard = clock.after(delayMs, () => this.giveUp(`nothing happened in the dialogue for ${delayMs} ms`));
  }

  private begin(handshake: boolean | undefined): void {
    const { invocations, context } = this;
    const dialogue = context.oid === undefined ? undefined : dialogueRequest(context.oid, this.references);
    const message: TcapMessage = { type: 'begin', otid: this.register(), dialogue, components: invocations.outbox };
    let bytes = encodeTcap(message);
    const waits =
      handshake ??
      (carriesShortMessages(context) &&
        bytes.length > roomFor(this.remoteAddress, this.stack.ownAddressFor(this.localAddress), false));
    if (waits && dialogue) {
      message.components = NO_COMPONENTS;
      bytes = encodeTcap(message);
    } else invocations.take();
    this.state = 'beginSent';
    this.versionsTried.push(context.version);
    this.transmit(message, bytes);
  }

  private reply(type: 'continue' | 'end'): void {
    const { oid } = this.context;
    const dialogue = this.state === 'beginReceived' && oid !== undefined ? dialogueResponse(oid, true) : undefined;
    const otid = type === 'continue' ? this.localId : undefined;
    this.state = 'active';
    this.transmit({ type, otid, dtid: this.remoteId, dialogue, components: this.invocations.take() });
    this.invocations.forgetUnanswered();
  }

  private abortWith(dialogue: DialoguePdu | undefined): void {
    this.sendAbort(dialogue);
    this.dispose();
  }

  private sendAbort(dialogue: DialoguePdu | undefined): void {
    if (this.state !== 'beginReceived' && this.state !== 'active') return;
    this.transmit({ type: 'abort', dtid: this.remoteId, dialogue, components: NO_COMPONENTS });
  }

  private transmit(message: TcapMessage, bytes = encodeTcap(message)): void {
    const { point } = this.stack;
    const route = point.route(this.remoteAddress, this.sls, this.route);
    if (!route) return this.fail('undeliverable', `no SS7 link reaches ${formatSccpAddress(this.remoteAddress)}`);
    const frames = point.send(route, this.remoteAddress, this.stack.ownAddressFor(this.localAddress), bytes, this.sls);
    this.user.observe?.('out', message, frames, route);
  }

  private refused(refusal: Refusal): void {
    const { context, invocations } = this;
    const invokes = invocations.asked.map(({ invoke }) => invoke);
    const fallback = this.options.negotiate === false ? undefined : fallbackFor(context, refusal, invokes);
    if (!fallback) {
      return this.fail('refused', `the peer refused ${context.name} version ${context.version}`, refusal);
    }
    invocations.restart(fallback);
    this.begin(this.options.handshake);
    const areAnsweredIn = ({ version }: ApplicationContext) =>
      invokes.some(({ operation }) => isAnswered(operation, version));
    // The user awaits an answer that version 1 does not have: to have been sent must do.
    if (this.state !== 'ended' && areAnsweredIn(context) && !areAnsweredIn(fallback)) {
      const components = invocations.conclude(true);
      this.dispose();
      this.user.indicate({ type: 'end', components });
    }
  }

  private expire(invocation: Invocation, timeoutMs: number): void {
    const { asked, owed } = this.invocations;
    const detail = `no answer to ${invocation.invoke.operation} came in ${timeoutMs} ms`;
    if (asked.length === 1 && owed.length === 0) return this.giveUp(detail);
    const failure = this.invocations.fail(invocation, 'timeout', detail);
    this.watch();
    this.user.indicate({ type: 'timeout', components: [failure] });
  }

  private giveUp(detail: string): void {
    this.sendAbort(this.context.oid === undefined ? undefined : USER_ABORT);
    this.fail('timeout', detail);
  }

  private register(): Buffer {
    if (this.localId) this.stack.unregister(this.localId);
    this.localId = this.stack.register(this);
    this.sls = this.localId[3] as number;
    return this.localId;
  }

  private dispose(): void {
    if (this.state === 'ended') return;
    this.state = 'ended';
    this.guard?.cancel();
    for (const { timer } of this.invocations.asked) timer?.cancel();
    if (this.localId) this.stack.unregister(this.localId);
  }
}
