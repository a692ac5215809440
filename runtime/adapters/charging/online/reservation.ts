import type { CreditRequest, Reservation } from '../../../api/charging/online.ts';
import type { Timer } from '../../../host/host.ts';
import type { AvpValue } from '../../../protocols/diameter/codec/avps.ts';
import type { DiameterMessage } from '../../../protocols/diameter/codec/message.ts';
import { DiameterCommand, DiameterResult, isSuccessResult } from '../../../protocols/diameter/dictionary/commands.ts';
import type { IncomingRequest } from '../../../protocols/diameter/peer/node.ts';
import type { Answered, UnansweredError } from '../../../protocols/diameter/peer/transaction.ts';
import { observeDiameter } from '../diameter.ts';
import { isTransient } from '../spool/outbox.ts';
import type { Account } from './account.ts';
import { type CreditAnswer, readCreditAnswer } from './credit-answer.ts';
import type { CreditControl } from './credit-control.ts';
import { UsageMeter } from './usage-meter.ts';

type Reason = AvpValue<'Reporting-Reason'>;

interface Grant {
  readonly seconds: number;
  readonly thresholdSeconds: number;
  readonly validUntil: number;
  readonly isFinal: boolean;
}

/** Session charging with unit reservation (RFC 8506 section 5, TS 32.299 section 6.3.5), in seconds. */
export class LiveReservation implements Reservation {
  readonly sessionId: string;
  private readonly meter = new UsageMeter();
  /** `controlled` asks for more time; `uncontrolled` only counts it, after a refusal or a failure. */
  private state: 'controlled' | 'uncontrolled' | 'terminating' | 'terminated' = 'controlled';
  /** Whether the server holds, or may hold, a session that must be terminated. */
  private isOpen = false;
  private isAwaitingAnswer = false;
  private requestNumber = 0;
  private grant: Grant | undefined = undefined;
  private peer: string | undefined = undefined;
  private timer: Timer | undefined = undefined;
  private termination: ReturnType<CreditControl['deadline']> | undefined = undefined;
  private finalSeconds = 0;

  constructor(
    private readonly control: CreditControl,
    private readonly account: Account,
    private readonly request: CreditRequest,
  ) {
    this.sessionId = control.node.local.createSessionId(request.label);
    this.ask(undefined);
    account.sessionIds.push(this.sessionId);
    account.reservation = this;
    account.session.onEnd(() => void this.terminate());
  }

  get isInUse(): boolean {
    return this.meter.isRunning;
  }

  get remainingMs(): number {
    return this.grant ? Math.max(0, this.grant.seconds * 1000 - this.meter.unreportedMs(this.now)) : 0;
  }

  startUsing(at: number): void {
    if (this.termination) return;
    this.meter.start(at);
    this.schedule();
  }

  stopUsing(at: number): void {
    this.meter.stop(at);
    this.schedule();
  }

  reauthorise(): void {
    if (this.state === 'controlled' && !this.isAwaitingAnswer) this.ask('FORCED_REAUTHORISATION');
  }

  terminate(): Promise<void> {
    if (this.termination) return this.termination.promise;
    this.termination = this.control.deadline();
    this.state = 'terminating';
    this.stopUsing(this.now);
    // A timer fires a little late, which must not cost a second that the final grant did not cover.
    this.finalSeconds = this.meter.report(this.now, true, this.grant?.isFinal ? this.grant.seconds : undefined);
    if (this.isOpen || this.isAwaitingAnswer) this.account.used += this.finalSeconds;
    this.account.terminationCause ??= 'NORMAL_SESSION_COMPLETION';
    if (!this.isAwaitingAnswer) this.sendTermination();
    return this.termination.promise;
  }

  /** Re-Auth and Abort-Session (RFC 8506 section 5.5, RFC 6733 section 8.5). */
  serve({ message, connection, answer }: IncomingRequest): void {
    const observe = observeDiameter(this.account.session, 'ocs');
    const isAbort = message.command === DiameterCommand.AbortSession;
    const willUpdate = !isAbort && this.state === 'controlled' && !this.isAwaitingAnswer;
    observe?.('in', message, connection);
    const reply = answer({ 'Result-Code': willUpdate ? DiameterResult.LimitedSuccess : DiameterResult.Success });
    observe?.('out', reply, connection);
    if (willUpdate) this.account.announce('ChargingReauth', this);
    if (!isAbort || this.termination) return;
    this.loseControl('OCS_ABORT');
    this.account.announce('ChargingAbort', this);
  }

  private get now(): number {
    return this.control.node.clock.now();
  }

  private ask(reason: Reason | undefined): void {
    const { control, account, request } = this;
    const used = reason === undefined ? 0 : this.meter.report(this.now, false);
    const message = control.createRequest(
      request,
      this.sessionId,
      reason ? 'UPDATE_REQUEST' : 'INITIAL_REQUEST',
      this.requestNumber++,
      {
        'Requested-Service-Unit': { 'CC-Time': request.units },
        'Used-Service-Unit': reason === undefined ? undefined : { 'CC-Time': used },
        'Reporting-Reason': reason,
      },
    );
    this.timer?.cancel();
    this.grant = undefined;
    this.isAwaitingAnswer = true;
    account.requested += request.units;
    account.used += used;
    control.exchange(account, message, this.peer, {
      overdue: () => this.fail('OcsTimeout'),
      answered: (answered) => this.answered(answered, message, used),
      unanswered: (error) => this.unanswered(error, message),
    });
  }

  private answered({ answer, peer }: Answered, { bytes }: DiameterMessage, used: number): void {
    const { account } = this;
    const credit = readCreditAnswer(answer, 'CC-Time');
    const isFirst = this.requestNumber === 1;
    this.isAwaitingAnswer = false;
    this.peer = peer;
    // A failed first request opens no session; after a later one, the time used since is still to be reported.
    this.isOpen = isFirst ? isSuccessResult(answer.resultCode) : answer.resultCode !== DiameterResult.UnknownSessionId;
    account.answered(answer, credit.resultCode);
    if (credit.step !== 'OCSFailurePostCC') account.committed += used;
    else if (used > 0 && isTransient(answer)) {
      account.isDeferred = true;
      this.control.outbox.add({ request: bytes, peer, mayHaveArrived: true });
    }
    if (this.state === 'terminating') this.sendTermination();
    if (this.state !== 'controlled') return;
    if (credit.step === 'CreditAllocatedPostCC') this.accept(credit);
    else if (credit.step === 'OCSFailurePostCC') this.loseControl('ERROR_CCA');
    else this.loseControl(credit.step === 'CreditLimitReachedPostCC' ? 'CREDIT_LIMIT_REACHED' : undefined);
    if (credit.step === 'ControlNotRequiredPostCC') void this.terminate();
    this.control.count(credit.step);
    account.announce(credit.step, this, answer);
  }

  private unanswered({ mayHaveArrived, peer, reason }: UnansweredError, { bytes }: DiameterMessage): void {
    this.isAwaitingAnswer = false;
    this.peer = peer ?? this.peer;
    // Its used time must be counted once, so the same request is sent again rather than folded into the next.
    if (this.isOpen || mayHaveArrived) this.control.outbox.add({ request: bytes, peer: this.peer, mayHaveArrived });
    this.isOpen ||= mayHaveArrived;
    if (this.state === 'terminating') this.sendTermination();
    this.fail(reason === 'timeout' ? 'OcsTimeout' : 'OcsCommunicationFailure');
  }

  private fail(error: 'OcsTimeout' | 'OcsCommunicationFailure'): void {
    if (this.state !== 'controlled') return;
    this.loseControl(error === 'OcsTimeout' ? 'TCC_EXPIRED' : 'CREDIT_CONTROL_FAILURE');
    this.control.count('OCSFailurePostCC');
    this.account.unanswered(error);
    this.account.announce('OCSFailurePostCC', this);
  }

  private accept({ granted = 0, thresholdSeconds, validitySeconds, isFinal }: CreditAnswer): void {
    this.grant = {
      seconds: granted,
      thresholdSeconds: isFinal || thresholdSeconds >= granted ? 0 : thresholdSeconds,
      validUntil: validitySeconds ? this.now + validitySeconds * 1000 : Number.POSITIVE_INFINITY,
      isFinal,
    };
    this.account.granted += granted;
    this.account.isFinalGrant = isFinal;
    this.schedule();
  }

  private loseControl(cause: Account['terminationCause']): void {
    this.state = 'uncontrolled';
    this.account.terminationCause ??= cause;
    this.timer?.cancel();
  }

  private schedule(): void {
    const { grant } = this;
    this.timer?.cancel();
    if (!grant || this.state !== 'controlled') return;
    const untilUsed = this.isInUse ? this.remainingMs - grant.thresholdSeconds * 1000 : Number.POSITIVE_INFINITY;
    const untilInvalid = grant.validUntil - this.now;
    const delayMs = Math.max(0, Math.min(untilUsed, untilInvalid));
    if (!Number.isFinite(delayMs)) return;
    this.timer = this.control.node.clock.after(delayMs, () => {
      if (untilInvalid < untilUsed) this.ask('VALIDITY_TIME');
      else if (this.remainingMs > grant.thresholdSeconds * 1000) this.schedule();
      else if (!grant.isFinal) this.ask(grant.thresholdSeconds > 0 ? 'THRESHOLD' : 'QUOTA_EXHAUSTED');
      else {
        this.loseControl('CREDIT_LIMIT_REACHED');
        this.account.announce('CreditLimitReachedPostCC', this);
      }
    });
  }

  private sendTermination(): void {
    const { control, account, finalSeconds } = this;
    this.state = 'terminated';
    if (!this.isOpen) {
      this.termination?.finish();
      return;
    }
    const { bytes } = control.createRequest(this.request, this.sessionId, 'TERMINATION_REQUEST', this.requestNumber++, {
      'Used-Service-Unit': { 'CC-Time': finalSeconds },
      'Reporting-Reason': 'FINAL',
    });
    control.outbox.add(
      { request: bytes, peer: this.peer },
      {
        observe: observeDiameter(account.session, 'ocs'),
        answered: ({ answer }) => {
          if (isSuccessResult(answer.resultCode)) account.committed += finalSeconds;
          this.termination?.finish();
        },
      },
    );
  }
}
