import type { CreditRequest, Debit } from '../../../api/charging/online.ts';
import type { DiameterMessage } from '../../../protocols/diameter/codec/message.ts';
import { isSuccessResult } from '../../../protocols/diameter/dictionary/commands.ts';
import type { Answered, UnansweredError } from '../../../protocols/diameter/peer/transaction.ts';
import { observeDiameter } from '../diameter.ts';
import { isTransient } from '../spool/outbox.ts';
import type { Shelf, Spooled } from '../spool/spool.ts';
import type { Account } from './account.ts';
import { type CreditAnswer, readCreditAnswer } from './credit-answer.ts';
import type { CreditControl } from './credit-control.ts';
import { refundOf } from './refund.ts';

/**
 * A direct debit (RFC 8506 section 6.3). Two things decide what is owed, in either order: the server's outcome, and the
 * feature's verdict on the service. Until both are known, the journal holds what a restarted gateway must do.
 */
export class LiveDebit implements Debit {
  private outcome: 'awaited' | 'granted' | 'declined' | 'unmade' | 'unknown' = 'awaited';
  private verdict: 'keep' | 'refund' | undefined = undefined;
  private readonly message: DiameterMessage;
  private answer: Buffer | undefined = undefined;
  private peer: string | undefined;
  private isAnnounced = false;
  private refunding: ReturnType<CreditControl['deadline']> | undefined = undefined;

  constructor(
    private readonly control: CreditControl,
    private readonly account: Account,
    private readonly request: CreditRequest,
    private readonly journal: Shelf,
    private readonly id: number,
  ) {
    const sessionId = control.node.local.createSessionId(request.label);
    const units = { 'Requested-Service-Unit': { 'CC-Service-Specific-Units': request.units } };
    this.message = control.createRequest(request, sessionId, 'EVENT_REQUEST', 0, units);
    this.peer = control.node.route(this.message)?.name;
    account.sessionIds.push(sessionId);
    account.requested += request.units;
    account.session.onEnd(() => this.decide('refund'));
    const handlers = {
      overdue: () => this.fail('OcsTimeout'),
      answered: (answered: Answered) => this.answered(answered),
      unanswered: (error: UnansweredError) => this.unanswered(error),
    };
    // No money moves before the journal knows of it.
    control.exchange(account, this.message, this.peer, handlers, this.peer === undefined ? undefined : this.update());
  }

  keep(): void {
    this.decide('keep');
  }

  refund(): Promise<void> {
    if (this.verdict === undefined && this.outcome === 'granted') this.refunding = this.control.deadline();
    this.decide('refund');
    return this.refunding?.promise ?? Promise.resolve();
  }

  private decide(verdict: 'keep' | 'refund'): void {
    if (this.verdict !== undefined) return;
    this.verdict = verdict;
    if (this.outcome !== 'declined')
      this.account[verdict === 'keep' ? 'used' : 'refundRequested'] += this.request.units;
    void this.update();
  }

  private answered({ answer, peer, wasRepeated }: Answered): void {
    const { step, resultCode } = readCreditAnswer(answer, 'CC-Service-Specific-Units');
    if (step !== 'OCSFailurePostCC') this.outcome = step === 'CreditAllocatedPostCC' ? 'granted' : 'declined';
    else if (wasRepeated) this.outcome = 'unknown';
    else this.outcome = isTransient(answer) ? 'unmade' : 'declined';
    this.account.isDeferred ||= this.outcome === 'unknown' || this.outcome === 'unmade';
    if (this.outcome === 'granted') this.answer = answer.bytes;
    this.peer = peer;
    this.account.answered(answer, resultCode);
    if (this.outcome === 'granted') this.account.granted += this.request.units;
    void this.update();
    this.announce(step, answer);
  }

  private unanswered({ mayHaveArrived, peer, reason }: UnansweredError): void {
    this.outcome = mayHaveArrived ? 'unknown' : 'unmade';
    this.peer = peer;
    void this.update();
    this.fail(reason === 'timeout' ? 'OcsTimeout' : 'OcsCommunicationFailure');
  }

  private fail(error: 'OcsTimeout' | 'OcsCommunicationFailure'): void {
    if (!this.isAnnounced) this.account.unanswered(error);
    this.announce('OCSFailurePostCC');
  }

  /** The script hears once: an answer that comes after the failure only settles the money. */
  private announce(step: CreditAnswer['step'], answer?: DiameterMessage): void {
    if (this.isAnnounced) return;
    this.isAnnounced = true;
    this.control.count(step);
    if (this.verdict === undefined) this.account.announce(step, this, answer);
  }

  /** What is left to do, if nothing more were learnt. Without a verdict, the sender has had no acknowledgement. */
  private owed(): Spooled | undefined {
    const { outcome, peer, answer } = this;
    const request = this.message.bytes;
    if (outcome === 'declined') return undefined;
    if (this.verdict === 'keep')
      return outcome === 'granted' ? undefined : { request, peer, mayHaveArrived: outcome !== 'unmade' };
    return outcome === 'unmade' ? undefined : { request, peer, answer, undo: true, mayHaveArrived: true };
  }

  private update(): Promise<void> | undefined {
    const owed = this.owed();
    const isSettled = this.verdict !== undefined && this.outcome !== 'awaited';
    if (owed && !isSettled) return this.journal.put(this.id, owed);
    this.journal.remove(this.id);
    const { account, control, request } = this;
    if (this.verdict === 'keep' && this.outcome === 'granted') account.committed += request.units;
    const entry = owed?.answer ? refundOf(owed, owed.answer, control.node.local.dictionary) : owed;
    if (!entry) return undefined;
    control.outbox.add(entry, {
      observe: observeDiameter(account.session, 'ocs'),
      answered: ({ answer }) => {
        if (this.verdict === 'refund' && isSuccessResult(answer.resultCode)) account.refundGranted += request.units;
        this.refunding?.finish();
      },
    });
    return undefined;
  }
}
