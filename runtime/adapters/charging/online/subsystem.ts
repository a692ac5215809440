import { Charging } from '../../../api/charging/online.ts';
import type { LiveSession } from '../../../engine/live-session.ts';
import { samplesOf } from '../../../gateway/metrics.ts';
import { defineSubsystem } from '../../../gateway/subsystem.ts';
import {
  DiameterApplication,
  DiameterCommand,
  DiameterResult,
} from '../../../protocols/diameter/dictionary/commands.ts';
import type { IncomingRequest } from '../../../protocols/diameter/peer/node.ts';
import { diameterNodeFor } from '../diameter.ts';
import { DIAMETER_NAME } from '../diameter-schema.ts';
import { Outbox } from '../spool/outbox.ts';
import { openSpool, type Shelf } from '../spool/spool.ts';
import { Account } from './account.ts';
import { CreditControl } from './credit-control.ts';
import { LiveDebit } from './debit.ts';
import { refundOf } from './refund.ts';
import { LiveReservation } from './reservation.ts';

export const CHARGING_SUBSYSTEM = defineSubsystem({
  section: 'charging',
  schema: {
    type: 'object',
    description: 'Online charging over Diameter Ro. It needs the `diameter` section.',
    properties: {
      realm: { ...DIAMETER_NAME, description: "The charging server's realm." },
      timeoutMs: {
        type: 'integer',
        minimum: 1,
        maximum: 30000,
        default: 2000,
        description: 'How long a session waits for an answer before it goes to `OCSFailurePostCC`.',
      },
      resendAfterMs: {
        type: 'integer',
        minimum: 1,
        default: 30000,
        description: 'How long a late answer is still expected. After that the request is sent again, with the T flag.',
      },
      maxInFlight: {
        type: 'integer',
        minimum: 1,
        maximum: 10000,
        default: 256,
        description: 'How many refunds, terminations and repeated requests may wait for answers.',
      },
    },
    required: ['realm'],
    additionalProperties: false,
  },
  startsByDefault: false,
  needs: () => 'diameter',
  async start(config, gateway) {
    const node = diameterNodeFor('charging', gateway);
    const spool = await openSpool('charging', gateway);
    const outbox = new Outbox(node, spool.shelf('outbox'), gateway.log, {
      ...config,
      isOrdered: false,
      maxRefusals: 600,
      followUp: (entry, { answer, peer }) =>
        entry.undo ? refundOf({ ...entry, peer }, answer.bytes, node.local.dictionary) : undefined,
    });
    const control = new CreditControl(node, outbox, config);
    const journal = spool.shelf('debits');
    settleJournal(journal, control);
    if (journal.found.count > 0)
      gateway.log.warn({ debits: journal.found.count }, 'settling the debits that the last run left open');
    let debitId = journal.found.last;

    const reservations = new Map<string | undefined, LiveReservation>();
    const serve = (request: IncomingRequest) => {
      const reservation = reservations.get(request.message.sessionId);
      if (reservation) reservation.serve(request);
      else request.answer({ 'Result-Code': DiameterResult.UnknownSessionId });
    };
    node.handle(DiameterApplication.CreditControl, DiameterCommand.ReAuth, serve);
    node.handle(DiameterApplication.CreditControl, DiameterCommand.AbortSession, serve);

    gateway.engine.provide(Charging, (call) => {
      const session = call.session as LiveSession;
      return {
        debit(request) {
          const account = Account.of(session, 'event', request);
          return new LiveDebit(control, account, request, journal, ++debitId);
        },
        reserve(request) {
          const account = Account.of(session, 'session', request);
          const reservation = new LiveReservation(control, account, request);
          reservations.set(reservation.sessionId, reservation);
          session.onEnd(() => reservations.delete(reservation.sessionId));
          return reservation;
        },
      };
    });

    return {
      metrics: [
        ...outbox.metrics('charging'),
        {
          name: 'charging_outcomes_total',
          type: 'counter',
          help: 'Requests for credit, by the charging point that they led to.',
          read: () => samplesOf('outcome', control.outcomes),
        },
        {
          name: 'charging_reservations',
          type: 'gauge',
          help: 'Calls that are being charged online.',
          read: () => reservations.size,
        },
      ],
      unready: () => [
        ...(node.reaches(DiameterApplication.CreditControl, config.realm)
          ? []
          : [`no charging server of ${config.realm} is connected`]),
        ...(spool.fault === undefined ? [] : [spool.fault]),
      ],
      async stop() {
        await control.stop();
        await spool.close();
      },
    };
  },
});

function settleJournal(journal: Shelf, { outbox, node }: CreditControl): void {
  for (let id = journal.found.first; id <= journal.found.last; id++) {
    const owed = journal.get(id);
    if (!owed) continue;
    const entry = owed.answer ? refundOf(owed, owed.answer, node.local.dictionary) : owed;
    if (entry) outbox.add({ ...entry, mayHaveArrived: true });
    journal.remove(id);
  }
}
