import type { CreditRequest } from '../../../api/charging/online.ts';
import { subscriptionIdAvps } from '../../../api/charging/session-avps.ts';
import type { Avps, AvpValue } from '../../../protocols/diameter/codec/avps.ts';
import type { DiameterMessage } from '../../../protocols/diameter/codec/message.ts';
import { DiameterApplication, DiameterCommand } from '../../../protocols/diameter/dictionary/commands.ts';
import type { DiameterNode } from '../../../protocols/diameter/peer/node.ts';
import { type Answered, UnansweredError } from '../../../protocols/diameter/peer/transaction.ts';
import { observeDiameter } from '../diameter.ts';
import type { Outbox } from '../spool/outbox.ts';
import type { Account } from './account.ts';
import type { CreditAnswer } from './credit-answer.ts';

export interface CreditControlOptions {
  readonly realm: string;
  readonly timeoutMs: number;
  readonly resendAfterMs: number;
}

/** What becomes of one request. */
export interface ExchangeHandlers {
  /** `timeoutMs` has passed. The answer is still awaited. */
  overdue(): void;
  answered(answered: Answered): void;
  unanswered(error: UnansweredError): void;
}

/** What debits and reservations share: how a Credit-Control-Request is made, sent and waited for. */
export class CreditControl {
  readonly outcomes = new Map<CreditAnswer['step'], number>();
  /** Requests without an answer: how to hand each over to the spool when the gateway stops. */
  private readonly unsettled = new Set<() => void>();
  private settled: (() => void) | undefined = undefined;

  constructor(
    readonly node: DiameterNode,
    readonly outbox: Outbox,
    readonly options: CreditControlOptions,
  ) {}

  /** TS 32.299 section 6.4.2. */
  createRequest(
    request: CreditRequest,
    sessionId: string,
    type: AvpValue<'CC-Request-Type'>,
    number: number,
    units: Avps,
  ): DiameterMessage {
    return this.node.local.createRequest({
      application: DiameterApplication.CreditControl,
      command: DiameterCommand.CreditControl,
      avps: {
        'Session-Id': sessionId,
        'Destination-Realm': request.realm ?? this.options.realm,
        'Auth-Application-Id': DiameterApplication.CreditControl,
        'Service-Context-Id': request.serviceContextId,
        'CC-Request-Type': type,
        'CC-Request-Number': number,
        'Event-Timestamp': this.node.clock.now(),
        'Subscription-Id': subscriptionIdAvps(request.subscriber),
        'Termination-Cause': type === 'TERMINATION_REQUEST' ? 'DIAMETER_LOGOUT' : undefined,
        'Requested-Action': type === 'EVENT_REQUEST' ? 'DIRECT_DEBITING' : undefined,
        'Multiple-Services-Indicator': 'MULTIPLE_SERVICES_SUPPORTED',
        'Multiple-Services-Credit-Control': {
          ...units,
          'Service-Identifier': request.serviceIdentifier,
          'Rating-Group': request.ratingGroup,
        },
        ...request.describe(type),
      },
    });
  }

  /** Sends the request once `ready`, and keeps the session alive until it is answered or overdue. */
  exchange(
    account: Account,
    request: DiameterMessage,
    peer: string | undefined,
    handlers: ExchangeHandlers,
    ready?: Promise<void>,
  ): void {
    const { timeoutMs, resendAfterMs } = this.options;
    const release = account.session.hold();
    const stopWaiting = (tell: () => void) => {
      timer.cancel();
      if (isAwaited) account.isPending = false;
      isAwaited = false;
      tell();
      release();
    };
    const conclude = (tell: () => void) => {
      if (!this.unsettled.delete(abandon)) return;
      stopWaiting(tell);
      if (this.unsettled.size === 0) this.settled?.();
    };
    const abandon = () =>
      conclude(() => handlers.unanswered(new UnansweredError('the gateway stopped', 'timeout', true, peer)));
    const timer = this.node.clock.after(timeoutMs, () => stopWaiting(handlers.overdue));
    let isAwaited = true;
    account.isPending = true;
    this.unsettled.add(abandon);
    const options = {
      timeoutMs: Math.max(timeoutMs, resendAfterMs),
      preferredPeer: peer,
      observe: observeDiameter(account.session, 'ocs'),
    };
    const send = () => this.node.send(request, options);
    (ready ? ready.then(send) : send()).then(
      (answered) => conclude(() => handlers.answered(answered)),
      (error) => conclude(() => handlers.unanswered(error)),
    );
  }

  count(step: CreditAnswer['step']): void {
    this.outcomes.set(step, (this.outcomes.get(step) ?? 0) + 1);
  }

  /** A promise that `finish` settles, or else the time-out. */
  deadline(): { readonly promise: Promise<void>; finish(): void } {
    let finish = () => {};
    const promise = new Promise<void>((resolve) => {
      const timer = this.node.clock.after(this.options.timeoutMs, resolve);
      finish = () => {
        timer.cancel();
        resolve();
      };
    });
    return { promise, finish };
  }

  async stop(): Promise<void> {
    if (this.unsettled.size > 0) {
      const { promise, finish } = this.deadline();
      this.settled = finish;
      await promise;
    }
    for (const abandon of this.unsettled) abandon();
    await this.outbox.stop(this.options.timeoutMs);
  }
}
