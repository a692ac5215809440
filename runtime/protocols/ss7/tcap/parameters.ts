import { messageOf } from '../../../host/errors.ts';
import { BerReader, contextTag, MalformedError } from '../ber/reader.ts';
import { type AsnType, decodeValue, encodeValue } from '../ber/types.ts';
import { type ApplicationContext, contextOfOid, findContext, UNKNOWN_VERSION_1 } from '../operations/contexts.ts';
import { codeOf, OPERATION_NAMES, OPERATIONS, type OperationName } from '../operations/operations.ts';
import type { RawComponent } from './component.ts';
import type { TcapMessage } from './message.ts';

type Part = 'argument' | 'result';

const SERVICE_CENTRE_DESTINATION = contextTag(4);

export function encodeParameter(operation: OperationName, part: Part, value: unknown, version: number) {
  const type = OPERATIONS[operation][part];
  try {
    const bytes = type && encodeValue(type, value, version);
    // An acknowledgement that has nothing to say has no parameter.
    const isOptional = part === 'result' && OPERATIONS[operation].success === 'acknowledgement';
    return bytes && bytes.length > (isOptional ? 2 : 0) ? bytes : undefined;
  } catch (error) {
    throw new RangeError(`the ${part} of ${operation} cannot be encoded: ${messageOf(error)}`);
  }
}

export function decodeParameter(operation: OperationName, part: Part, bytes: Buffer | undefined, version: number) {
  const type = OPERATIONS[operation][part] as AsnType<object> | undefined;
  if (type && bytes) return decodeValue(type, bytes, version);
  if (type && part === 'argument') throw new MalformedError('the argument is missing');
  return {};
}

/** MAP version 1 names no context: its first operation implies one (TS 29.002 15.6). */
export function contextOfBegin({ dialogue, components: [first] }: TcapMessage): ApplicationContext {
  if (dialogue?.request) return contextOfOid(dialogue.request.context);
  const operation = first?.type === 'invoke' ? guessOperation(first, 1) : undefined;
  return (operation && findContext(OPERATIONS[operation].context, 1)) ?? UNKNOWN_VERSION_1;
}

/** The MAP operation that a code stands for, when there is no context to say. */
export function guessOperation({ type, code, parameter }: RawComponent, version: number): OperationName | undefined {
  if (code === OPERATIONS.moForwardSM.code && type === 'invoke') {
    return isForServiceCentre(parameter) ? 'moForwardSM' : 'mtForwardSM';
  }
  return OPERATION_NAMES.find((name) => codeOf(name, version) === code && name !== 'initialDP');
}

/** Before version 3 there is one forwardSM, and only its destination tells which way it goes. */
function isForServiceCentre(argument: Buffer | undefined): boolean {
  if (!argument) return false;
  const reader = new BerReader(argument);
  return reader.next(argument.length) && argument[reader.start] === SERVICE_CENTRE_DESTINATION;
}
