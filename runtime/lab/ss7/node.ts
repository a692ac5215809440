import { UserError } from '../../host/errors.ts';
import type { TcapIndication, TcapInvoke, TcapOutcome } from '../../protocols/ss7/operations/components.ts';
import { type ApplicationContext, contextOfOid, findContext } from '../../protocols/ss7/operations/contexts.ts';
import { OPERATIONS, type OperationName } from '../../protocols/ss7/operations/operations.ts';
import { encodeUssdText } from '../../protocols/ss7/operations/ussd-text.ts';
import { formatSccpAddress, parseSccpAddress, type SccpAddress } from '../../protocols/ss7/sccp/address-notation.ts';
import { Dialogue } from '../../protocols/ss7/tcap/dialogue.ts';
import { AbortCause } from '../../protocols/ss7/tcap/message.ts';
import type { Opening } from '../../protocols/ss7/tcap/stack.ts';
import { toJson } from '../../protocols/ss7/to-json.ts';
import { Turns } from '../behaviour.ts';
import { merge, plainDigits } from '../data.ts';
import type { Data, Peer, PeerContext, Sections } from '../peer.ts';
import { fromData, toData } from './data.ts';
import type { SimulatedNetwork } from './network.ts';
import { type Answer, expandAnswer, type NodeConfig } from './schema.ts';

export interface OpeningDetails {
  readonly version?: number | undefined;
  readonly negotiate?: boolean | undefined;
  readonly handshake?: boolean | undefined;
  readonly address?: string | undefined;
  readonly argument?: Data | undefined;
}

export function ussdFields(text: string): Data {
  const { dataCodingScheme, bytes } = encodeUssdText(text, 'UNSPECIFIED');
  return { dataCodingScheme, ussdString: bytes };
}

/** What the HLR, the SMSC and the MSC share: they answer as `on` says, and open dialogues with the gateway. */
export abstract class SimulatedNode<Config extends NodeConfig = NodeConfig> implements Peer {
  protected abstract readonly ssn: number;
  protected abstract readonly answers: readonly OperationName[];
  private readonly turns = new Turns();
  private readonly callbacks = new WeakMap<object, (outcome: TcapOutcome) => void>();
  private dialogues: Dialogue[] = [];

  constructor(
    protected readonly context: PeerContext<Config>,
    protected readonly network: SimulatedNetwork,
  ) {
    network.nodes.push(this);
  }

  /** Does what an invoke that it accepts asks for, and gives the usual answer. */
  protected abstract perform(invoke: TcapInvoke): Answer;

  protected abstract originate(name: string, details: Data): void;

  get number(): string {
    return plainDigits(this.context.config.number);
  }

  get isLinkDown(): boolean {
    return this.context.config.linkDown === true;
  }

  serves(contextName: string): boolean {
    return this.answers.some((operation) => OPERATIONS[operation].context === contextName);
  }

  configure(sections: Sections): void {
    this.network.configure(sections);
  }

  changed(): void {
    if (this.isLinkDown) this.network.disconnect();
  }

  send(name: string, details: Data): void {
    try {
      if (name === 'answer') this.answerByHand(details);
      else if (name === 'begin') this.beginEmpty(details);
      else if (name === 'end' || name === 'abort') this.hangUp(this.latest(), name);
      else if (name === 'tcap') this.sendBytes(Buffer.from(details.hex as string, 'hex'));
      else this.originate(name, details);
    } catch (error) {
      throw error instanceof RangeError ? new UserError(error.message) : error;
    }
  }

  finish(): void {
    for (const dialogue of this.dialogues) this.hangUp(dialogue, 'abort');
  }

  stop(): void {}

  begun({ dialogue, components }: Opening): void {
    const { name, version } = dialogue.context;
    const highest = this.context.config.version;
    if (components.length === 0 || version > highest) {
      this.context.received('begin', this.facts(dialogue), `begin ${name} v${version}`);
    }
    if (version > highest) {
      this.context.sent('abort', { offeredVersion: highest }, `abort: only v${highest}`);
      return dialogue.refuse(highest);
    }
    this.adopt(dialogue);
    if (components.length === 0) dialogue.send();
    else this.indicated(dialogue, { type: 'begin', components });
  }

  /** In the dialogue `within`, if that is open, or else in a new one. */
  protected invoke(
    operation: OperationName,
    usual: Data,
    details: OpeningDetails & { readonly to?: Partial<SccpAddress>; readonly within?: Dialogue | undefined },
    answered?: (outcome: TcapOutcome) => void,
  ): Dialogue {
    const argument = fromData(merge(usual, details.argument ?? {})) as object;
    const invoke = { type: 'invoke', operation, argument } as TcapInvoke;
    const name = OPERATIONS[operation].context;
    const version = details.version ?? this.context.config.version;
    const isOpen = details.within?.state !== 'ended';
    const dialogue = isOpen && details.within ? details.within : this.open(findContext(name, version), details);
    dialogue.invocations.add(invoke);
    if (answered) this.callbacks.set(invoke, answered);
    this.context.sent(operation, toData(operation, 'argument', argument));
    dialogue.send();
    return dialogue;
  }

  /** The newest dialogue that it began with this context, and that has no invoke open. */
  protected idleDialogue(contextName: string): Dialogue | undefined {
    return this.dialogues.findLast(
      ({ state, context, versionsTried, invocations }) =>
        state !== 'ended' && context.name === contextName && versionsTried.length > 0 && invocations.asked.length === 0,
    );
  }

  private get address(): SccpAddress {
    return { ri: 'gt', digits: this.number, ssn: this.ssn };
  }

  private open(context: ApplicationContext | undefined, details: OpeningDetails & { to?: Partial<SccpAddress> }) {
    if (!context) throw new UserError('there is no such context or version');
    const { address, negotiate, handshake } = details;
    const called =
      address === undefined ? { ri: 'pcssn' as const, ssn: 147, ...details.to } : parseSccpAddress(address);
    const to = { ...called, pc: called.pc ?? (called.ri === 'gt' ? undefined : this.network.gatewayPointCode) };
    return this.adopt(new Dialogue(this.network.stack, context, { to, from: this.address, negotiate, handshake }));
  }

  private adopt(dialogue: Dialogue): Dialogue {
    dialogue.user = { indicate: (indication) => this.indicated(dialogue, indication) };
    this.dialogues = [...this.dialogues.filter(({ state }) => state !== 'ended'), dialogue];
    return dialogue;
  }

  protected latest(): Dialogue {
    const dialogue = this.dialogues.findLast(({ state }) => state !== 'ended');
    if (!dialogue) throw new UserError(`${this.context.name} has no dialogue open`);
    return dialogue;
  }

  private beginEmpty(details: OpeningDetails & Data): void {
    const name = String(details.context);
    const dialogue = this.open(/^\d/.test(name) ? contextOfOid(name) : findContext(name, details.version), details);
    this.context.sent('begin', this.facts(dialogue));
    dialogue.send();
  }

  private sendBytes(bytes: Buffer): void {
    const { point } = this.network.stack;
    const to = { ri: 'pcssn', pc: this.network.gatewayPointCode, ssn: 147 } as const;
    const route = point.route(to, 0);
    this.context.sent('tcap');
    if (route) point.send(route, to, this.address, bytes, 0);
  }

  private hangUp(dialogue: Dialogue, how: 'end' | 'abort'): void {
    if (dialogue.state === 'ended') return;
    this.context.sent(how);
    dialogue[how]();
  }

  private facts({ context, localAddress, remoteAddress, references }: Dialogue): Data {
    return {
      context: context.name,
      version: context.version,
      ownAddress: { text: formatSccpAddress(localAddress), ...localAddress },
      gatewayAddress: { text: formatSccpAddress(remoteAddress), ...remoteAddress },
      destinationReference: references.destinationReference?.digits,
      originationReference: references.originationReference?.digits,
    };
  }

  private indicated(dialogue: Dialogue, { type, components, reason, offeredVersion }: TcapIndication): void {
    const facts = this.facts(dialogue);
    const { received } = this.context;
    if (type === 'abort') received('abort', { ...facts, reason, offeredVersion }, `abort: ${reason}`);
    if (type === 'continue' && components.length === 0) received('accept', facts);
    for (const component of components) {
      const { operation } = component;
      if (component.type === 'invoke') {
        received(operation, { ...facts, ...toData(operation, 'argument', component.argument) });
      } else if (component.type === 'result') {
        received(
          'result',
          { ...facts, operation, ...toData(operation, 'result', component.result) },
          `${operation} result`,
        );
      } else if (component.type === 'error') {
        const { name, ...rest } = component.error;
        received('error', { ...facts, operation, error: name, ...(toJson(rest) as Data) }, `${operation} ${name}`);
      }
    }
    if (type === 'end' && components.every((component) => component.type === 'failure')) received('end', facts);
    for (const component of components) {
      if (component.type !== 'invoke') this.callbacks.get(component.invoke)?.(component);
      else if (this.answers.includes(component.operation)) this.consider(dialogue, component);
    }
  }

  private consider(dialogue: Dialogue, invoke: TcapInvoke): void {
    const answer = expandAnswer(this.turns.next(this.context.config.on?.[invoke.operation] ?? 'accept'));
    if (answer.as === 'silence' || answer.as === 'manual') return;
    this.context.after(answer.after, () => this.answer(dialogue, invoke, answer));
  }

  private answerByHand(answer: Answer): void {
    const dialogue = this.dialogues.find(({ state, invocations }) => state !== 'ended' && invocations.owed.length > 0);
    const invoke = dialogue?.invocations.owed[0]?.invoke;
    if (!dialogue || !invoke) throw new UserError(`${this.context.name} has no invoke to answer`);
    this.answer(dialogue, invoke, answer);
  }

  private answer(dialogue: Dialogue, invoke: TcapInvoke, chosen: Answer): void {
    if (dialogue.state === 'ended') return;
    if (chosen.as === 'abort' || chosen.as === 'close')
      return this.hangUp(dialogue, chosen.as === 'abort' ? 'abort' : 'end');
    if (chosen.as === 'providerAbort') {
      this.context.sent('abort', { byProvider: true });
      return dialogue.abortAsProvider(AbortCause.resourceLimitation);
    }
    const { operation } = invoke;
    const { invocations, context } = dialogue;
    const usual = chosen.error || chosen.cause ? {} : this.perform(invoke);
    const { cause, error = cause && 'smDeliveryFailure', diagnostic, report, text, inform } = { ...usual, ...chosen };
    const tpdu = report === undefined ? undefined : Buffer.from(report, 'hex');
    if (error) {
      const parameter = { cause: cause ?? 'equipmentProtocolError', diagnosticInfo: tpdu };
      const details = { name: error, ...parameter, absentSubscriberDiagnosticSM: diagnostic };
      invocations.add({ type: 'error', operation, invoke, error: details });
      this.context.sent('error', { operation, error, cause }, `${operation} ${cause ?? error}`);
    } else {
      const extras = { ...(tpdu && { smRpUi: tpdu }), ...(text !== undefined && ussdFields(text)) };
      const result = fromData(merge({ ...usual.result, ...extras }, chosen.result ?? {})) as object;
      invocations.add({ type: 'result', operation, invoke, result } as never);
      this.context.sent('result', { operation, ...toData(operation, 'result', result) }, `${operation} result`);
    }
    if (inform && context.version > 1) {
      invocations.add({ type: 'invoke', operation: 'informServiceCentre', argument: fromData(inform) as object });
    }
    if (!error && invoke.operation === 'mtForwardSM' && invoke.argument.moreMessagesToSend) dialogue.send();
    else dialogue.end();
  }
}
