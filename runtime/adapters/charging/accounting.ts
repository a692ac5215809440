import { ImsCauseCode } from '../../api/charging/chargeable-call.ts';
import { Accounting, type AccountingClient, type AccountingRecordType } from '../../api/charging/services.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import { defineSubsystem } from '../../gateway/subsystem.ts';
import type { Avps } from '../../protocols/diameter/codec/avps.ts';
import { DiameterApplication, DiameterCommand } from '../../protocols/diameter/dictionary/commands.ts';
import type { LocalNode } from '../../protocols/diameter/peer/local-node.ts';
import { diameterNodeFor, observeDiameter } from './diameter.ts';
import { DIAMETER_NAME } from './diameter-schema.ts';
import { Outbox } from './spool/outbox.ts';
import { openSpool } from './spool/spool.ts';

const STOP_GRACE_MS = 2000;

export const ACCOUNTING_SUBSYSTEM = defineSubsystem({
  section: 'accounting',
  schema: {
    type: 'object',
    description: 'Offline charging over Diameter Rf. It needs the `diameter` section.',
    properties: {
      realm: { ...DIAMETER_NAME, description: "The collector's realm." },
      resendAfterMs: {
        type: 'integer',
        minimum: 1,
        default: 10000,
        description: 'A request without an answer is sent again after this long, with the T flag.',
      },
      maxInFlight: {
        type: 'integer',
        minimum: 1,
        maximum: 10000,
        default: 64,
        description: 'How many requests may wait for answers.',
      },
    },
    required: ['realm'],
    additionalProperties: false,
  },
  startsByDefault: false,
  needs: () => 'diameter',
  async start(config, gateway) {
    const node = diameterNodeFor('accounting', gateway);
    const spool = await openSpool('accounting', gateway);
    const outbox = new Outbox(node, spool.shelf('outbox'), gateway.log, {
      ...config,
      isOrdered: true,
      maxRefusals: 60,
    });
    gateway.engine.provide(Accounting, (call) => {
      const session = call.session as LiveSession;
      return session.attachment(Accounting, () => new AccountingSession(session, node.local, outbox, config.realm));
    });
    return {
      metrics: outbox.metrics('accounting'),
      // A collector that is down is no reason to turn traffic away: that is what the spool is for.
      unready: () => (spool.fault === undefined ? [] : [spool.fault]),
      async stop() {
        await outbox.stop(STOP_GRACE_MS);
        await spool.close();
      },
    };
  },
});

/** The Accounting-Requests of one session (TS 32.299 section 6.2.2). */
class AccountingSession implements AccountingClient {
  interimIntervalMs: number | undefined = undefined;
  private open: { readonly id: string; count: number; peer?: string | undefined } | undefined = undefined;

  constructor(
    private readonly session: LiveSession,
    private readonly local: LocalNode,
    private readonly outbox: Outbox,
    private readonly realm: string,
  ) {
    session.onEnd(() => {
      if (!this.open) return;
      const cause = { 'Node-Functionality': 'AS', 'Cause-Code': ImsCauseCode.InternalError } as const;
      this.send('STOP_RECORD', { 'Service-Information': { 'IMS-Information': cause } });
    });
  }

  get isOpen(): boolean {
    return this.open !== undefined;
  }

  send(type: AccountingRecordType, avps: Avps): void {
    if (type !== 'EVENT_RECORD' && this.isOpen === (type === 'START_RECORD')) {
      throw new Error(`cannot send ${type}: the accounting session is ${this.isOpen ? 'open already' : 'not open'}`);
    }
    const sequence = (type !== 'EVENT_RECORD' && this.open) || { id: this.local.createSessionId(), count: 0 };
    const { bytes } = this.local.createRequest({
      application: DiameterApplication.Accounting,
      command: DiameterCommand.Accounting,
      avps: {
        'Session-Id': sequence.id,
        'Destination-Realm': this.realm,
        'Accounting-Record-Type': type,
        'Accounting-Record-Number': sequence.count,
        'Acct-Application-Id': DiameterApplication.Accounting,
        'Event-Timestamp': this.session.now(),
        ...avps,
      },
    });
    sequence.count++;
    if (type !== 'EVENT_RECORD') this.open = type === 'STOP_RECORD' ? undefined : sequence;
    this.outbox.add(
      { request: bytes, peer: sequence.peer },
      {
        observe: observeDiameter(this.session, 'cdf'),
        answered: ({ answer, peer }) => {
          const seconds = answer.avps.get('Acct-Interim-Interval');
          if (seconds !== undefined) this.interimIntervalMs = seconds * 1000;
          sequence.peer = peer;
        },
      },
    );
  }
}
