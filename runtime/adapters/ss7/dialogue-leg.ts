import type { SessionEvent } from '../../api/events.ts';
import type { ReleaseCause } from '../../api/leg.ts';
import type { TcapEvent, TcapInstruction, TcapLeg } from '../../api/ss7/leg.ts';
import { LiveLeg } from '../../engine/live-leg.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import type { MapAddress } from '../../protocols/ss7/operations/common-types.ts';
import type { TcapIndication, TcapInvoke, TcapOutcome } from '../../protocols/ss7/operations/components.ts';
import { type ApplicationContext, CAP_CONTEXT, carriesShortMessages } from '../../protocols/ss7/operations/contexts.ts';
import type { MapError } from '../../protocols/ss7/operations/errors.ts';
import type { ArgumentOf, OperationName, ResultOf } from '../../protocols/ss7/operations/operations.ts';
import type { SccpAddress } from '../../protocols/ss7/sccp/address-notation.ts';
import type { Dialogue, DialogueUser } from '../../protocols/ss7/tcap/dialogue.ts';
import type { Opening } from '../../protocols/ss7/tcap/stack.ts';
import { type Observation, report } from './observe.ts';

const SYSTEM_FAILURE: MapError = { name: 'systemFailure' };
const CALL_REJECTED = 21;

/** A TCAP dialogue as a leg of a session. */
export class DialogueLeg extends LiveLeg<TcapInstruction> implements TcapLeg, DialogueUser {
  readonly protocol = 'tcap';
  /** The TC-BEGIN, until the session has an observer to show it to. */
  private opening: Opening | undefined = undefined;
  /** For each invoke that was relayed to this leg, the one that it is a copy of. */
  private originals: Map<TcapInvoke, TcapInvoke> | undefined = undefined;
  private accepted = false;

  constructor(
    session: LiveSession,
    name: string,
    private readonly dialogue: Dialogue,
  ) {
    super(session, name, dialogue.state === 'idle' ? 'outgoing' : 'incoming');
    dialogue.user = this;
  }

  get context(): ApplicationContext {
    return this.dialogue.context;
  }

  get versionsTried(): readonly number[] {
    return this.dialogue.versionsTried;
  }

  get localAddress(): SccpAddress {
    return this.dialogue.localAddress;
  }

  set localAddress(address: SccpAddress) {
    this.dialogue.localAddress = address;
  }

  get remoteAddress(): SccpAddress {
    return this.dialogue.remoteAddress;
  }

  get destinationReference(): MapAddress | undefined {
    return this.dialogue.references.destinationReference;
  }

  get originationReference(): MapAddress | undefined {
    return this.dialogue.references.originationReference;
  }

  openInvoke<Name extends OperationName>(operation?: Name): TcapInvoke<Name> | undefined {
    const open = this.dialogue.invocations.owed.find(
      ({ invoke }) =>
        (operation === undefined || invoke.operation === operation) &&
        !this.queue.some((queued) => 'invoke' in queued && queued.invoke === invoke),
    );
    return open?.invoke as TcapInvoke<Name> | undefined;
  }

  invoke<Name extends OperationName>(
    operation: Name,
    argument: ArgumentOf<Name>,
    timeoutMs?: number,
  ): TcapInvoke<Name> {
    const invoke = { type: 'invoke', operation, argument, timeoutMs };
    this.enqueue(invoke as TcapInvoke);
    return invoke as TcapInvoke<Name>;
  }

  returnResult<Name extends OperationName>(invoke: { readonly operation: Name }, result: ResultOf<Name>): void {
    this.enqueue({ type: 'result', operation: invoke.operation, invoke, result } as never);
  }

  returnError(invoke: TcapInvoke, error: MapError): void {
    this.enqueue({ type: 'error', operation: invoke.operation, invoke, error });
  }

  accept(): void {
    this.enqueue({ type: 'accept' });
  }

  close(): void {
    this.enqueue({ type: 'close' });
  }

  refuse(offeredVersion?: number): void {
    this.enqueue({ type: 'refuse', offeredVersion });
  }

  abort(): void {
    this.enqueue({ type: 'abort' });
  }

  relay({ type, components, reason, offeredVersion, leg }: TcapEvent): void {
    if (reason === 'refused') return this.refuse(offeredVersion);
    if (reason === 'aborted' || (type === 'abort' && components.length === 0)) return this.abort();
    for (const component of components) {
      if (component.type === 'invoke') {
        this.originals ??= new Map();
        this.originals.set(this.invoke(component.operation, { ...component.argument }), component);
      } else this.relayOutcome(component, (leg as DialogueLeg).originals?.get(component.invoke));
    }
    if (type === 'end' || type === 'abort') this.close();
    else if (components.length === 0) this.accept();
  }

  begin(opening: Opening): void {
    const event: TcapEvent = { kind: 'tcap', leg: this, type: 'begin', components: opening.components };
    this.opening = opening;
    this.session.post(event, 'setup');
  }

  indicate({ type, components, reason, offeredVersion }: TcapIndication): void {
    const event: TcapEvent = { kind: 'tcap', leg: this, type, components, reason, offeredVersion };
    const { session } = this;
    if (this.ended) return;
    session.post(event, components.some((component) => component.type === 'invoke') ? 'request' : 'response');
    // A feature that waits may be one that this very event has just started, so the abort's own is left alone.
    if (type === 'abort' && this.direction === 'incoming' && session.event !== event) session.interrupt();
  }

  observe(...observation: Observation): void {
    const { observer } = this.session;
    if (observer) report(observer, this.name, this.context, observation);
  }

  override beforeEvent(): void {
    if (!this.opening) return;
    const { message, arrival } = this.opening;
    this.opening = undefined;
    this.observe('in', message, arrival.frames, arrival.route);
  }

  override afterEvent(event: SessionEvent): void {
    const type = event.kind === 'tcap' ? (event as TcapEvent).type : undefined;
    if (type === 'end' || type === 'abort') this.finish();
    else if (type === 'begin' && this.isUntouched()) {
      if (this.context.name === CAP_CONTEXT) this.release();
      else this.refuse();
    }
  }

  override flush(): void {
    // Even with nothing queued, a new leg owes its peer the TC-BEGIN.
    if (this.dialogue.state === 'idle' && this.queue.length === 0 && !this.releasing) this.accept();
    super.flush();
  }

  protected override sendQueue(): void {
    super.sendQueue();
    const { dialogue } = this;
    if (this.ended || this.releasing) return;
    const { outbox, owed } = dialogue.invocations;
    const awaitsAcceptance =
      dialogue.state === 'beginReceived' && owed.length === 0 && this.context.name !== CAP_CONTEXT;
    if (outbox.length === 0 && dialogue.state !== 'idle' && !(this.accepted && awaitsAcceptance)) return;
    try {
      dialogue.send();
    } catch (error) {
      this.failToSend(error);
    }
  }

  protected transmit(instruction: TcapInstruction): void {
    const { dialogue } = this;
    if (instruction.type === 'invoke' || instruction.type === 'result' || instruction.type === 'error') {
      try {
        dialogue.invocations.add(instruction);
      } catch (error) {
        this.failToSend(error);
      }
    } else if (instruction.type === 'accept') this.accepted = true;
    else if (instruction.type === 'close') this.release();
    else {
      if (instruction.type === 'refuse') dialogue.refuse(instruction.offeredVersion);
      else dialogue.abort();
      this.finish();
    }
  }

  protected hangUp({ failed, status = 0 }: ReleaseCause): void {
    const { dialogue } = this;
    const { invocations, state, context } = dialogue;
    // An end without an error would tell the peer that its short message was accepted.
    for (const { invoke } of invocations.owed.slice()) {
      invocations.add({ type: 'error', operation: invoke.operation, invoke, error: SYSTEM_FAILURE });
    }
    const isSilent = invocations.outbox.length === 0;
    if (isSilent && state === 'beginReceived' && context.name === 'unknown') return dialogue.refuse();
    // So would an empty end that crossed the next short message on its way here.
    const mayCross = state === 'active' && this.direction === 'incoming' && carriesShortMessages(context);
    if (isSilent && (failed || mayCross)) return dialogue.abort();
    if (isSilent && state === 'beginReceived' && context.name === CAP_CONTEXT) {
      invocations.add(
        status >= 400
          ? { type: 'invoke', operation: 'releaseCall', argument: { cause: CALL_REJECTED } }
          : { type: 'invoke', operation: 'continue', argument: {} },
      );
    }
    try {
      dialogue.end();
    } finally {
      dialogue.abort();
    }
  }

  private relayOutcome(outcome: TcapOutcome, original: TcapInvoke | undefined): void {
    const invoke = original ?? this.openInvoke(outcome.operation);
    if (!invoke) return;
    if (outcome.type === 'result') this.returnResult(invoke, { ...outcome.result });
    else this.returnError(invoke, outcome.type === 'error' ? outcome.error : SYSTEM_FAILURE);
  }

  /** The dialogue cannot go on without what was lost, so the leg ends as after a failure. */
  private failToSend(error: unknown): void {
    this.release({ failed: true });
    this.session.instructionFailed(this, (error as Error).message);
  }

  private isUntouched(): boolean {
    const { session } = this;
    return (
      this.queue.length === 0 && session.legs.length === 1 && !session.ending && !this.releasing && !this.suspended
    );
  }
}
