import type { Timer } from '../../../host/host.ts';
import { MalformedError } from '../ber/reader.ts';
import { nameOf } from '../m3ua/message.ts';
import type {
  TcapComponent,
  TcapError,
  TcapFailure,
  TcapFailureReason,
  TcapInvoke,
  TcapResult,
} from '../operations/components.ts';
import type { ApplicationContext } from '../operations/contexts.ts';
import { decodeError, encodeError } from '../operations/errors.ts';
import { codeOf, isAnswered, OPERATIONS, operationOf } from '../operations/operations.ts';
import { Problem, type RawComponent, rejection } from './component.ts';
import { decodeParameter, encodeParameter } from './parameters.ts';

export interface Invocation {
  readonly invoke: TcapInvoke;
  readonly id: number;
  sent: boolean;
  timer: Timer | undefined;
  /** From a ReturnResultNotLast. */
  partial: Buffer | undefined;
}

const MAX_INVOKE_ID = 127;

/** The component sublayer of one dialogue (Q.774 3.2): who owes whom an answer, and what waits to be sent. */
export class Invocations {
  /** This side's invokes that await their outcome. */
  asked: Invocation[] = [];
  /** The peer's invokes that await an answer. */
  readonly owed: Array<{ readonly invoke: TcapInvoke; readonly id: number }> = [];
  outbox: RawComponent[] = [];
  /** Why the last components that were read held one that had to be rejected, or was a reject. */
  fault: string | undefined = undefined;
  private lastId = 0;

  constructor(public context: ApplicationContext) {}

  /** Throws if the component cannot be encoded, or does not belong in the dialogue. */
  add(component: TcapInvoke | TcapResult | TcapError): void {
    if (component.type === 'invoke') this.ask(component);
    else this.answer(component);
  }

  /** Starts afresh at another version, with the same invokes. */
  restart(context: ApplicationContext): void {
    this.context = context;
    this.outbox = this.asked.map(({ invoke, id }) => this.encodeInvoke(invoke, id));
    for (const invocation of this.asked) invocation.sent = false;
  }

  /** Empties the outbox. */
  take(): RawComponent[] {
    const components = this.outbox;
    this.outbox = [];
    for (const invocation of this.asked) invocation.sent = true;
    return components;
  }

  /** Invokes that get no answer are kept only for as long as the dialogue may have to be begun again. */
  forgetUnanswered(): void {
    const { version } = this.context;
    if (this.asked.every(({ invoke }) => isAnswered(invoke.operation, version))) return;
    for (const each of this.asked.slice()) if (!isAnswered(each.invoke.operation, version)) this.settle(each);
  }

  read(components: readonly RawComponent[]): TcapComponent[] {
    const read: TcapComponent[] = [];
    this.fault = undefined;
    for (const raw of components) {
      const component = raw.type === 'invoke' ? this.readInvoke(raw) : this.readAnswer(raw);
      if (component) read.push(component);
    }
    return read;
  }

  /**
   * The outcomes of what is still asked when the peer ends the dialogue. For an operation that is only acknowledged,
   * an orderly end is the acknowledgement, provided that the invoke had been sent.
   */
  conclude(orderly: boolean): TcapComponent[] {
    return this.asked.slice().map((invocation) => {
      const { invoke, sent } = invocation;
      if (!orderly || !sent || this.fault || OPERATIONS[invoke.operation].success !== 'acknowledgement') {
        const detail = this.fault ?? 'the peer ended the dialogue without an answer';
        return this.fail(invocation, this.fault ? 'rejected' : 'unanswered', detail);
      }
      this.settle(invocation);
      return { type: 'result', operation: invoke.operation, invoke, result: {} } as TcapResult;
    });
  }

  fail(invocation: Invocation, reason: TcapFailureReason, detail: string): TcapFailure {
    const { invoke, id, sent } = invocation;
    this.settle(invocation);
    if (!sent) this.outbox = this.outbox.filter((each) => each.type !== 'invoke' || each.invokeId !== id);
    return { type: 'failure', operation: invoke.operation, invoke, reason, detail };
  }

  private ask(invoke: TcapInvoke): void {
    if (OPERATIONS[invoke.operation]?.context !== this.context.name) {
      throw new RangeError(`${invoke.operation} is not an operation of the context ${this.context.name}`);
    }
    const id = (this.lastId % MAX_INVOKE_ID) + 1;
    this.outbox.push(this.encodeInvoke(invoke, id));
    this.asked.push({ invoke, id, sent: false, timer: undefined, partial: undefined });
    this.lastId = id;
  }

  private answer(answer: TcapResult | TcapError): void {
    const { version } = this.context;
    const { operation } = answer;
    const index = this.owed.findIndex(({ invoke }) => invoke === answer.invoke);
    const invokeId = this.owed[index]?.id;
    if (invokeId === undefined) {
      if (!isAnswered(operation, version)) return;
      throw new RangeError(`this ${operation} has been answered already, or belongs to another dialogue`);
    }
    if (answer.type === 'error') {
      this.outbox.push({ type: 'error', invokeId, ...encodeError(answer.error, operation, version) });
    } else {
      const parameter = encodeParameter(operation, 'result', answer.result, version);
      this.outbox.push({ type: 'result', invokeId, code: codeOf(operation, version), parameter });
    }
    this.owed.splice(index, 1);
  }

  private encodeInvoke({ operation, argument }: TcapInvoke, invokeId: number): RawComponent {
    const { version } = this.context;
    const parameter = encodeParameter(operation, 'argument', argument, version);
    return { type: 'invoke', invokeId, code: codeOf(operation, version), parameter };
  }

  private readInvoke({ invokeId: id = 0, code = -1, parameter }: RawComponent): TcapInvoke | undefined {
    const { version } = this.context;
    const operation = operationOf(code, this.context);
    if (!operation) return this.reject(id, Problem.unrecognizedOperation, `the operation ${code} is not known here`);
    if (this.owed.some((each) => each.id === id)) {
      return this.reject(id, Problem.duplicateInvokeId, `the invoke id ${id} is in use`);
    }
    try {
      const argument = decodeParameter(operation, 'argument', parameter, version);
      const invoke = { type: 'invoke', operation, argument } as TcapInvoke;
      if (isAnswered(operation, version)) this.owed.push({ invoke, id });
      return invoke;
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      return this.reject(id, Problem.mistypedArgument, `${operation}: ${error.message}`);
    }
  }

  private readAnswer({ type, invokeId, code = -1, parameter }: RawComponent): TcapComponent | undefined {
    const invocation = this.asked.find(({ id, sent }) => sent && id === invokeId);
    if (type === 'reject' || type === 'malformed') {
      const problem = nameOf(Problem, code) ?? `problem ${code >> 8}.${code & 0xff}`;
      if (type === 'malformed') this.reject(invokeId, code, `a component could not be read: ${problem}`);
      else this.fault = `the peer rejected a component: ${problem}`;
      const isAboutAnAnswer = code >= Problem.resultOfUnknownInvoke;
      return invocation && !isAboutAnAnswer ? this.fail(invocation, 'rejected', this.fault as string) : undefined;
    }
    if (!invocation) {
      const problem = type === 'error' ? Problem.errorOfUnknownInvoke : Problem.resultOfUnknownInvoke;
      return this.reject(invokeId, problem, `an answer came for the invoke id ${invokeId}, which awaits none`);
    }
    if (type === 'partialResult') {
      invocation.partial ??= parameter;
      return undefined;
    }
    if (type === 'result') return this.readResult(invocation, invocation.partial ?? parameter);
    const { invoke } = invocation;
    this.settle(invocation);
    const error = decodeError(code, parameter, this.context.version);
    return { type: 'error', operation: invoke.operation, invoke, error };
  }

  private readResult(invocation: Invocation, parameter: Buffer | undefined): TcapComponent {
    const { invoke, id } = invocation;
    const { operation } = invoke;
    if (!parameter && OPERATIONS[operation].success === 'result') {
      return this.fail(invocation, 'unanswered', 'the result is empty');
    }
    try {
      const result = decodeParameter(operation, 'result', parameter, this.context.version);
      this.settle(invocation);
      return { type: 'result', operation, invoke, result } as TcapResult;
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      const detail = `the result of ${operation}: ${error.message}`;
      this.reject(id, Problem.mistypedResult, detail);
      return this.fail(invocation, 'rejected', detail);
    }
  }

  private reject(invokeId: number | undefined, problem: number, detail: string): undefined {
    this.fault = detail;
    this.outbox.push(rejection(invokeId, problem));
  }

  private settle(invocation: Invocation): void {
    invocation.timer?.cancel();
    this.asked.splice(this.asked.indexOf(invocation), 1);
  }
}
