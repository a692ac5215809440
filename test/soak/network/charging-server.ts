import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { DiameterApplication, DiameterCommand } from '../../../runtime/protocols/diameter/dictionary/commands.ts';
import { DiameterNode } from '../../../runtime/protocols/diameter/peer/node.ts';
import { ANSWER_AFTER_MS } from './ledger.ts';
import { Wire } from './wire.ts';

export const CHARGING_SECTIONS = {
  diameter: { originRealm: 'example.net', reconnectMs: 1000, peers: [{ address: 'tcp://127.0.0.1:3868' }] },
  charging: { realm: 'ocs.example.net' },
};

/** Grants every debit and refund, and acts once on each Session-Id. */
export class ChargingServer {
  readonly wire = new Wire();
  /** 1 for a debit and -1 for a refund, by Session-Id. */
  readonly entries = new Map<string, number>();

  async start() {
    const application = DiameterApplication.CreditControl;
    const identity = {
      originHost: 'server.ocs.example.net',
      originRealm: 'ocs.example.net',
      applications: [application],
    };
    const node = new DiameterNode(systemHost, identity);
    node.handle(application, DiameterCommand.CreditControl, ({ message, answer }) => {
      this.entries.set(message.sessionId, message.avps.get('Requested-Action') === 'REFUND_ACCOUNT' ? -1 : 1);
      const granted = { 'Granted-Service-Unit': { 'CC-Service-Specific-Units': 1 }, 'Result-Code': 2001 };
      setTimeout(answer, ANSWER_AFTER_MS, {
        'Result-Code': 2001,
        'Auth-Application-Id': application,
        'CC-Request-Type': 'EVENT_REQUEST',
        'CC-Request-Number': 0,
        'Multiple-Services-Credit-Control': granted,
      });
    });
    await this.wire.start(3868, (await node.listen({ address: '127.0.0.1', port: 0 })).port);
  }

  /** What each submission has cost in the end, by Call-ID. */
  costs() {
    const costs = new Map<string, number>();
    for (const [sessionId, units] of this.entries) {
      const [callId] = /submission-\d+/.exec(sessionId);
      costs.set(callId, (costs.get(callId) ?? 0) + units);
    }
    return costs;
  }
}
