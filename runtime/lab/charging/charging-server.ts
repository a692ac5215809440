import { UserError } from '../../host/errors.ts';
import type { DiameterMessage } from '../../protocols/diameter/codec/message.ts';
import { DiameterApplication, DiameterCommand } from '../../protocols/diameter/dictionary/commands.ts';
import { definePeerKind } from '../peer.ts';
import { Balances, readCreditRequest } from './balances.ts';
import { DiameterServer, SERVER_PROPERTIES } from './diameter-server.ts';
import { replayAnswers } from './from-trace.ts';

const SECONDS = { type: 'integer', minimum: 1 } as const;
const TO_SESSIONS = {
  type: 'object',
  properties: { subscriber: { type: 'string', description: "Only for this subscriber's calls, rather than for all." } },
  additionalProperties: false,
} as const;
const ANSWER_TIMEOUT_MS = 5000;

export const ChargingServer = definePeerKind({
  name: 'ocs',
  summary: 'An online charging server. A message costs one unit of a balance, and so does a second of a call.',
  schema: {
    type: 'object',
    properties: {
      ...SERVER_PROPERTIES,
      balance: {
        type: 'integer',
        default: 100000,
        description: 'The opening balance of a subscriber who has no `balance`.',
      },
      grantSeconds: { ...SECONDS, description: 'How much time it grants; by default, what is asked for.' },
      validitySeconds: { ...SECONDS, description: 'The Validity-Time of a grant.' },
      thresholdSeconds: { ...SECONDS, description: 'The Time-Quota-Threshold of a grant.' },
      lowBalance: { type: 'integer', description: 'At or below this balance, a grant has Low-Balance-Indication.' },
    },
    additionalProperties: false,
  },
  sends: { RAR: TO_SESSIONS, ASR: TO_SESSIONS },
  receives: ['CCR', 'RAA', 'ASA'],
  async start(context) {
    const application = DiameterApplication.CreditControl;
    const server = await DiameterServer.start(context, application);
    const books = new Balances((number) => Number(context.subscribers.get(number)?.balance ?? context.config.balance));
    server.serve(application, DiameterCommand.CreditControl, {
      details: readCreditRequest,
      echo: ({ avps }) => ({
        'Auth-Application-Id': application,
        'CC-Request-Type': avps.get('CC-Request-Type'),
        'CC-Request-Number': avps.get('CC-Request-Number'),
      }),
      act: (request) => books.charge(request, context.config),
    });
    return {
      configure(sections) {
        server.configure(sections);
        sections.charging = { realm: server.local.originRealm, ...sections.charging };
      },
      send(name, { subscriber }) {
        const wanted = subscriber === undefined ? undefined : String(subscriber).replace('+', '');
        const calls = [...books.reservations.values()].filter(
          (call) => call.subscriber === (wanted ?? call.subscriber),
        );
        if (calls.length === 0) throw new UserError(`${context.name} is charging no such call`);
        for (const { request } of calls) {
          const message = server.local.createRequest({
            application,
            command: name === 'RAR' ? DiameterCommand.ReAuth : DiameterCommand.AbortSession,
            avps: {
              'Session-Id': request.sessionId,
              'Destination-Realm': request.avps.get('Origin-Realm'),
              'Destination-Host': request.avps.get('Origin-Host'),
              'Auth-Application-Id': application,
              'Re-Auth-Request-Type': name === 'RAR' ? 'AUTHORIZE_ONLY' : undefined,
            },
          });
          const observe = (direction: string, seen: DiameterMessage) =>
            server.report(direction === 'in' ? 'received' : 'sent', seen);
          // A test sees a missing answer by not receiving it.
          server.send(message, { timeoutMs: ANSWER_TIMEOUT_MS, observe }).catch(() => {});
        }
      },
      changed: () => server.changed(),
      state() {
        const numbers = [...context.subscribers.keys(), ...books.spent.keys()];
        const balances = Object.fromEntries(numbers.map((number) => [number, books.balanceOf(number)]));
        return { balances, ...books.totals, calls: books.reservations.size, duplicates: server.duplicates };
      },
      stop: () => server.stop(),
    };
  },
  fromTrace: (messages, draft) => replayAnswers('ocs', messages, draft),
});
