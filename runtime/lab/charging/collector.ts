import { DiameterApplication, DiameterCommand, DiameterResult } from '../../protocols/diameter/dictionary/commands.ts';
import { definePeerKind } from '../peer.ts';
import { DiameterServer, SERVER_PROPERTIES } from './diameter-server.ts';
import { replayAnswers } from './from-trace.ts';

export const Collector = definePeerKind({
  name: 'cdf',
  summary: 'A collector of accounting requests, for offline charging.',
  schema: {
    type: 'object',
    properties: {
      ...SERVER_PROPERTIES,
      interimSeconds: { type: 'integer', minimum: 0, description: 'The Acct-Interim-Interval that it asks for.' },
    },
    additionalProperties: false,
  },
  sends: {},
  receives: ['ACR'],
  async start(context) {
    const application = DiameterApplication.Accounting;
    const server = await DiameterServer.start(context, application);
    let records = 0;
    server.serve(application, DiameterCommand.Accounting, {
      details: ({ avps }) => ({
        type: avps.get('Accounting-Record-Type'),
        number: avps.get('Accounting-Record-Number'),
        cause: avps.get('Service-Information')?.get('IMS-Information')?.get('Cause-Code'),
      }),
      echo: ({ avps }) => ({
        'Accounting-Record-Type': avps.get('Accounting-Record-Type'),
        'Accounting-Record-Number': avps.get('Accounting-Record-Number'),
        'Acct-Application-Id': application,
      }),
      act() {
        records++;
        return { 'Result-Code': DiameterResult.Success, 'Acct-Interim-Interval': context.config.interimSeconds };
      },
    });
    return {
      configure(sections) {
        server.configure(sections);
        sections.accounting = { realm: server.local.originRealm, ...sections.accounting };
      },
      changed: () => server.changed(),
      state: () => ({ records, duplicates: server.duplicates }),
      stop: () => server.stop(),
    };
  },
  fromTrace: (messages, draft) => replayAnswers('cdf', messages, draft),
});
