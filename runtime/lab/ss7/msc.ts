import type { TcapInvoke } from '../../protocols/ss7/operations/components.ts';
import { plainDigits } from '../data.ts';
import type { Data, PeerKind } from '../peer.ts';
import { imsiOf, toData } from './data.ts';
import { SimulatedNetwork } from './network.ts';
import { SimulatedNode } from './node.ts';
import {
  type Answer,
  NODE_RECEIVES,
  NODE_SENDS,
  type NodeConfig,
  nodeSchema,
  opening,
  text,
  toggle,
} from './schema.ts';

export const MSC_NUMBER = '447700900108';
const ANSWERS = ['mtForwardSM'] as const;
const CAP_SSN = 146;
const KEPT_MESSAGES = 100;

class Msc extends SimulatedNode<NodeConfig & { readonly attached?: readonly string[] }> {
  protected readonly ssn = 8;
  protected readonly answers = ANSWERS;
  private delivered: Data[] = [];

  state(): Data {
    return { delivered: this.delivered };
  }

  protected perform(invoke: TcapInvoke): Answer {
    const { smRpDa, from, text } = toData(invoke.operation, 'argument', invoke.argument);
    const { imsi } = smRpDa as Data;
    const isAttached = this.context.config.attached?.some(
      (number) => imsiOf(this.context, plainDigits(number)) === imsi,
    );
    if (isAttached === false) return { error: 'absentSubscriberSM' };
    this.delivered = [...this.delivered.slice(1 - KEPT_MESSAGES), { imsi, from, text }];
    return {};
  }

  protected originate(_name: string, details: Data): void {
    const { from, to, terminating, serviceKey = 1, version = 2 } = details;
    const argument = {
      serviceKey,
      callingPartyNumber: from,
      [terminating ? 'calledPartyNumber' : 'calledPartyBcdNumber']: to,
      eventTypeBcsm: terminating ? 'termAttemptAuthorized' : 'collectedInfo',
      imsi: imsiOf(this.context, plainDigits(String(terminating ? to : from))),
      mscAddress: this.number,
    };
    this.invoke('initialDP', argument, { ...details, version: Number(version), to: { ssn: CAP_SSN } });
  }
}

export const MSC: PeerKind = {
  name: 'msc',
  summary: 'A mobile switching centre: it delivers short messages, and triggers calls with CAP.',
  schema: nodeSchema(MSC_NUMBER, ANSWERS, {
    attached: {
      type: 'array',
      items: { type: 'string' },
      description: 'The numbers that it can reach; all if left out.',
    },
  }),
  sends: {
    ...NODE_SENDS,
    initialDP: opening(
      {
        from: text('The calling number.'),
        to: text('The called number.'),
        terminating: toggle('Whether it is the called party whose service is triggered.'),
        serviceKey: { type: 'integer', description: 'The service key; 1 if left out.' },
      },
      'from',
      'to',
    ),
  },
  receives: [...NODE_RECEIVES, ...ANSWERS, 'continue', 'connect', 'releaseCall'],
  start: async (context) => new Msc(context as never, await SimulatedNetwork.of(context)),
};
