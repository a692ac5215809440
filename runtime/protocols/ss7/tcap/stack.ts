import type { Clock, Host } from '../../../host/host.ts';
import type { Logger } from '../../../host/logger.ts';
import { TurnoverMap } from '../../../host/turnover-map.ts';
import type { TcapComponent, TcapFailureReason } from '../operations/components.ts';
import {
  type ApplicationContext,
  type ApplicationContextName,
  findContext,
  olderVersionOf,
} from '../operations/contexts.ts';
import type { SccpAddress } from '../sccp/address-notation.ts';
import { RETURN_CAUSES } from '../sccp/message.ts';
import type { Arrival } from '../sccp/segments.ts';
import { SignallingPoint, type SignallingPointOptions } from '../sccp/signalling-point.ts';
import { Dialogue } from './dialogue.ts';
import type { DialogueOptions } from './dialogue-options.ts';
import { PROVIDER_ABORT, referencesOf } from './dialogue-portion.ts';
import {
  AbortCause,
  decodeTcap,
  encodeTcap,
  NO_COMPONENTS,
  salvageIds,
  type TcapMessage,
  TransactionError,
} from './message.ts';
import { contextOfBegin } from './parameters.ts';

export interface TcapOptions extends SignallingPointOptions {
  /** The calling party of dialogues that name none. */
  readonly address: SccpAddress;
  /** For each global title that a cluster shares, the one that reaches this node alone. */
  readonly ownTitles?: Readonly<Record<string, string>> | undefined;
  /** The first octet of every transaction id, by which a load balancer finds this node. */
  readonly nodeId: number;
  readonly invokeTimeoutMs: number;
  /** How long an invoke of the peer's may go unanswered, and how long a dialogue may stand with none open. */
  readonly answerTimeoutMs: number;
  readonly idleTimeoutMs: number;
  readonly maxDialogues: number;
}

export interface Opening {
  readonly dialogue: Dialogue;
  readonly components: readonly TcapComponent[];
  readonly message: TcapMessage;
  readonly arrival: Arrival;
}

export interface TcapListener {
  /** Asked for each new dialogue; with false it is aborted for want of resources. */
  admits(calling: SccpAddress, context: ApplicationContext): boolean;
  /** The time to set the dialogue's `user`. */
  begun(opening: Opening): void;
}

const ID_SIZE = 4;
const SERIAL_MASK = 0xff_ffff;

/** The transaction sublayer (Q.774 3.3): hands out transaction ids, and brings each message to its dialogue. */
export class TcapStack {
  readonly point: SignallingPoint;
  readonly clock: Clock;
  /** By the last three octets of the transaction id. */
  readonly dialogues = new TurnoverMap<number, Dialogue>();
  readonly failures = new Map<TcapFailureReason, number>();
  private serial: number;

  constructor(
    readonly options: TcapOptions,
    host: Host,
    log: Logger,
    private readonly listener: TcapListener,
  ) {
    this.clock = host.clock;
    // A restarted node must not take late answers to its earlier dialogues for answers to new ones.
    this.serial = host.random.integer(SERIAL_MASK);
    this.point = new SignallingPoint(options, host, log, (arrival) => this.receive(arrival));
  }

  start(): Promise<void> {
    return this.point.start();
  }

  stop(): Promise<void> {
    for (const dialogue of this.dialogues.values()) dialogue.abort();
    return this.point.stop();
  }

  open(name: ApplicationContextName, options: DialogueOptions): Dialogue {
    const context = findContext(name, options.version);
    if (!context) throw new RangeError(`there is no context ${name}${options.version ? ` v${options.version}` : ''}`);
    return new Dialogue(this, context, options);
  }

  ownAddressFor(address: SccpAddress): SccpAddress {
    const digits = address.digits && this.options.ownTitles?.[address.digits];
    return digits ? { ...address, digits } : address;
  }

  register(dialogue: Dialogue): Buffer {
    do this.serial = (this.serial + 1) & SERIAL_MASK;
    while (this.dialogues.has(this.serial));
    this.dialogues.set(this.serial, dialogue);
    const id = Buffer.allocUnsafe(ID_SIZE);
    id[0] = this.options.nodeId;
    id.writeUIntBE(this.serial, 1, 3);
    return id;
  }

  unregister(id: Buffer): void {
    this.dialogues.delete(id.readUIntBE(1, 3));
  }

  failed(reason: TcapFailureReason): void {
    this.failures.set(reason, (this.failures.get(reason) ?? 0) + 1);
  }

  private find(id: Buffer | undefined): Dialogue | undefined {
    const isOurs = id?.length === ID_SIZE && id[0] === this.options.nodeId;
    return isOurs ? this.dialogues.get(id.readUIntBE(1, 3)) : undefined;
  }

  private receive(arrival: Arrival): void {
    const { data, returnCause } = arrival.message;
    if (returnCause !== undefined) {
      const detail = `the network sent the message back: ${RETURN_CAUSES[returnCause] ?? returnCause}`;
      return this.find(salvageIds(data).otid)?.fail('undeliverable', detail);
    }
    let message: TcapMessage;
    try {
      message = decodeTcap(data);
    } catch (error) {
      if (!(error instanceof TransactionError)) throw error;
      return this.receiveDamaged(arrival, error);
    }
    if (message.type === 'begin') return this.receiveBegin(message, arrival);
    const dialogue = this.find(message.dtid);
    if (dialogue) dialogue.receive(message, arrival);
    else this.abort(arrival, message.otid, AbortCause.unrecognizedTransactionId);
  }

  /** Q.774 table 7. */
  private receiveDamaged(arrival: Arrival, { message, abortCause }: TransactionError): void {
    const { otid, dtid } = salvageIds(arrival.message.data);
    this.point.malformed(message);
    this.abort(arrival, otid, abortCause);
    this.find(dtid)?.fail('aborted', `a message of the peer's could not be read: ${message}`, { byProvider: true });
  }

  private receiveBegin(message: TcapMessage, arrival: Arrival): void {
    if (message.dialogue && !message.dialogue.request) return this.abort(arrival, message.otid, undefined);
    const context = contextOfBegin(message);
    if (this.dialogues.size >= this.options.maxDialogues || !this.listener.admits(arrival.message.calling, context)) {
      return this.abort(arrival, message.otid, AbortCause.resourceLimitation);
    }
    const dialogue = new Dialogue(this, context, { to: arrival.message.calling, from: arrival.message.called });
    dialogue.references = referencesOf(message.dialogue);
    const components = dialogue.begun(message, arrival.route);
    const older = context.name === 'unknown' && context.oid ? olderVersionOf(context.oid) : undefined;
    const { fault } = dialogue.invocations;
    if (fault) this.point.malformed(fault);
    if (older) dialogue.refuse(older);
    else if (fault && components.length === 0) dialogue.end();
    else {
      dialogue.watch();
      this.listener.begun({ dialogue, components, message, arrival });
    }
  }

  /** Aborts a transaction of the peer's that has no dialogue here. */
  private abort({ message, route }: Arrival, dtid: Buffer | undefined, abortCause: number | undefined): void {
    if (!dtid) return;
    const dialogue = abortCause === undefined ? PROVIDER_ABORT : undefined;
    const bytes = encodeTcap({ type: 'abort', dtid, abortCause, dialogue, components: NO_COMPONENTS });
    this.point.send(route, message.calling, message.called, bytes, 0);
  }
}
