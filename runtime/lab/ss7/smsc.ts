import { UserError } from '../../host/errors.ts';
import { smsAddress } from '../../protocols/sms/address.ts';
import { composeSms } from '../../protocols/sms/compose.ts';
import { decodeTpdu } from '../../protocols/sms/decode-tpdu.ts';
import { encodeTpdu } from '../../protocols/sms/encode-tpdu.ts';
import { smsTimestamp } from '../../protocols/sms/timestamp.ts';
import type { SmsSubmit } from '../../protocols/sms/tpdu.ts';
import type { TcapInvoke, TcapOutcome } from '../../protocols/ss7/operations/components.ts';
import type { Dialogue } from '../../protocols/ss7/tcap/dialogue.ts';
import { plainDigits } from '../data.ts';
import type { Data, PeerContext, PeerKind } from '../peer.ts';
import { imsiOf } from './data.ts';
import { SimulatedNetwork } from './network.ts';
import { type OpeningDetails, SimulatedNode } from './node.ts';
import {
  type Answer,
  hex,
  NODE_RECEIVES,
  NODE_SENDS,
  type NodeConfig,
  nodeSchema,
  opening,
  text,
  toggle,
} from './schema.ts';

export const SMSC_NUMBER = '447700900100';
const ANSWERS = ['moForwardSM', 'alertServiceCentre'] as const;
const DEFAULT_SENDER = '+447700900999';
const FORWARD_DELAY_MS = 20;
const RETRY_DELAY_MS = 200;
const MAX_WAITING = 1000;

type Config = NodeConfig & { readonly forwards?: boolean };

interface Routing {
  readonly imsi: string;
  readonly node?: string;
}

/** A message that has not been delivered yet, in as many TPDUs as are left of it. */
interface Job {
  readonly to: string;
  readonly tpdus: Buffer[];
  readonly details: OpeningDetails;
  readonly delivered?: (() => void) | undefined;
}

class Smsc extends SimulatedNode<Config> {
  protected readonly ssn = 8;
  protected readonly answers = ANSWERS;
  private waiting: Job[] = [];
  private lastRouting: Routing | undefined = undefined;
  private readonly counts = { submitted: 0, delivered: 0 };
  private reference = 0;

  constructor(context: PeerContext<Config>, network: SimulatedNetwork) {
    super(context, network);
    network.alerted.push((isSubscriber) => this.retry(isSubscriber));
  }

  state(): Data {
    return { ...this.counts, waiting: this.waiting.map(({ to }) => to) };
  }

  protected perform(invoke: TcapInvoke): Answer {
    if (invoke.operation === 'alertServiceCentre') this.retry((number) => number === invoke.argument.msisdn.digits);
    if (invoke.operation !== 'moForwardSM') return {};
    this.counts.submitted++;
    if (!this.context.config.forwards) return {};
    const { smRpOa, smRpUi } = invoke.argument;
    const tpdu = readSubmission(smRpUi);
    if (!tpdu) return { cause: 'invalidSMEAddress' };
    this.context.after(FORWARD_DELAY_MS, () => this.forward(smRpOa.msisdn?.digits ?? '', tpdu));
    return {};
  }

  protected originate(name: string, details: Data): void {
    const to = details.to === undefined ? undefined : plainDigits(String(details.to));
    const { to: _, ...rest } = details;
    if (name === 'text') this.deliver({ to: to ?? '', tpdus: this.compose(details), details: rest });
    else if (name === 'sendRoutingInfoForSM') this.locate(to ?? '', rest);
    else if (name === 'reportSMDeliveryStatus') {
      const argument = { msisdn: to, serviceCentreAddress: this.number, smDeliveryOutcome: details.outcome };
      this.invoke(name, argument, { ...rest, to: { ri: 'gt', digits: to, ssn: 6 } });
    } else {
      const imsi = (details.imsi as string | undefined) ?? this.lastRouting?.imsi ?? (to && imsiOf(this.context, to));
      if (!imsi)
        throw new UserError('mtForwardSM needs an imsi, or a sendRoutingInfoForSM that was answered before it');
      const within = this.idleDialogue('shortMsgMTRelay');
      const [tpdu] = this.compose(details);
      this.transfer({ ...this.lastRouting, imsi }, tpdu as Buffer, details.more === true, { ...rest, within });
    }
  }

  private get timestamp(): string {
    return smsTimestamp(this.context.host.clock.now());
  }

  private compose({ from = DEFAULT_SENDER, text = 'Hello', class: messageClass, tpdu }: Data): Buffer[] {
    if (tpdu) return [Buffer.from(String(tpdu), 'hex')];
    const options = { messageClass: messageClass as number | undefined, reference: ++this.reference & 0xff };
    const head = { type: 'SMS-DELIVER', sender: smsAddress(String(from)), timestamp: this.timestamp } as const;
    return composeSms(String(text), options).map((part) => encodeTpdu({ ...head, protocolId: 0, ...part }));
  }

  private forward(from: string, submission: SmsSubmit): void {
    const { recipient, reference, protocolId, dataCoding, userData, statusReport = false } = submission;
    const { timestamp } = this;
    const sender = smsAddress(`+${from}`);
    const tpdu = encodeTpdu({ type: 'SMS-DELIVER', sender, timestamp, statusReport, protocolId, dataCoding, userData });
    const report = () => {
      const times = { timestamp, dischargeTime: this.timestamp };
      const status = encodeTpdu({ type: 'SMS-STATUS-REPORT', reference, recipient, ...times, status: 0 });
      this.deliver({ to: from, tpdus: [status], details: {} });
    };
    this.deliver({ to: recipient.address, tpdus: [tpdu], details: {}, delivered: statusReport ? report : undefined });
  }

  private deliver(job: Job): void {
    const { version, negotiate } = job.details;
    this.locate(job.to, { version, negotiate }, (outcome) => {
      if (outcome.type === 'result' && this.lastRouting) this.deliverNext(job, this.lastRouting, undefined);
      else this.keep(job, outcome);
    });
  }

  private deliverNext(job: Job, routing: Routing, within: Dialogue | undefined): void {
    const [tpdu, next] = job.tpdus;
    if (!tpdu) {
      this.counts.delivered++;
      return job.delivered?.();
    }
    const dialogue = this.transfer(routing, tpdu, next !== undefined, { ...job.details, within }, (outcome) => {
      if (outcome.type !== 'result') return this.keep(job, outcome);
      job.tpdus.shift();
      this.deliverNext(job, routing, dialogue);
    });
  }

  private locate(to: string, details: OpeningDetails, answered?: (outcome: TcapOutcome) => void): void {
    const argument = { msisdn: to, smRpPri: true, serviceCentreAddress: this.number };
    this.invoke('sendRoutingInfoForSM', argument, { ...details, to: { ri: 'gt', digits: to, ssn: 6 } }, (outcome) => {
      if (outcome.type === 'result' && outcome.operation === 'sendRoutingInfoForSM') {
        const { imsi, locationInfoWithLmsi } = outcome.result;
        this.lastRouting = { imsi, node: locationInfoWithLmsi.networkNodeNumber.digits };
      }
      answered?.(outcome);
    });
  }

  private transfer(
    { imsi, node }: Routing,
    smRpUi: Buffer,
    moreMessagesToSend: boolean,
    details: OpeningDetails & { within: Dialogue | undefined },
    answered?: (outcome: TcapOutcome) => void,
  ): Dialogue {
    const argument = { smRpDa: { imsi }, smRpOa: { serviceCentreAddress: this.number }, smRpUi, moreMessagesToSend };
    const to = node === undefined ? { ssn: 8 } : { ri: 'gt' as const, digits: node, ssn: 8 };
    return this.invoke('mtForwardSM', argument, { ...details, to }, answered);
  }

  /** A centre that forwards keeps what failed for a passing reason, until the HLR says that the subscriber is back. */
  private keep(job: Job, outcome: TcapOutcome): void {
    const { name = '', cause = undefined } = outcome.type === 'error' ? outcome.error : {};
    const isPassing = /^$|^absent|Busy|^systemFailure/.test(name) || cause === 'memoryCapacityExceeded';
    if (isPassing && this.context.config.forwards) this.waiting = [...this.waiting.slice(1 - MAX_WAITING), job];
  }

  private retry(isSubscriber: (number: string) => boolean): void {
    const due = this.waiting.filter(({ to }) => isSubscriber(to));
    this.waiting = this.waiting.filter((job) => !due.includes(job));
    for (const job of due) this.context.after(RETRY_DELAY_MS, () => this.deliver(job));
  }
}

function readSubmission(bytes: Buffer): SmsSubmit | undefined {
  try {
    const tpdu = decodeTpdu(bytes, 'mo');
    return tpdu.type === 'SMS-SUBMIT' && /^\d{1,16}$/.test(tpdu.recipient.address) ? tpdu : undefined;
  } catch {
    return undefined;
  }
}

const TO = { to: text('The number of the recipient.') };
const MESSAGE = {
  ...TO,
  from: text('The number or name of the sender.'),
  text: text('The text.'),
  class: { type: 'integer', minimum: 0, maximum: 3, description: 'The message class.' },
  tpdu: hex('The whole TPDU, instead of from and text.'),
};

export const SMSC: PeerKind = {
  name: 'smsc',
  summary: 'A short message service centre: it takes submissions, and routes and delivers messages.',
  schema: nodeSchema(SMSC_NUMBER, ANSWERS, {
    forwards: toggle('Whether it delivers what is submitted, with status reports, and tries again when alerted.'),
  }),
  sends: {
    ...NODE_SENDS,
    text: opening(MESSAGE, 'to'),
    sendRoutingInfoForSM: opening(TO, 'to'),
    mtForwardSM: opening({
      ...MESSAGE,
      imsi: text('The IMSI; that of the last routing answer if left out.'),
      more: toggle('Says that more messages follow in this dialogue.'),
    }),
    reportSMDeliveryStatus: opening(
      {
        ...TO,
        outcome: {
          enum: ['memoryCapacityExceeded', 'absentSubscriber', 'successfulTransfer'],
          default: 'absentSubscriber',
          description: 'How the delivery went.',
        },
      },
      'to',
    ),
  },
  receives: [...NODE_RECEIVES, ...ANSWERS, 'informServiceCentre'],
  start: async (context) => new Smsc(context as never, await SimulatedNetwork.of(context)),
};
