import { describeTpdu } from '../../sms/describe.ts';
import { nameOf } from '../m3ua/message.ts';
import { CapErrorCode } from '../operations/call-control-types.ts';
import { type ApplicationContext, CAP_CONTEXT, contextOfOid } from '../operations/contexts.ts';
import { decodeError } from '../operations/errors.ts';
import { type OperationName, operationOf } from '../operations/operations.ts';
import { decodeUssdText } from '../operations/ussd-text.ts';
import { type Description, orHex, toJson } from '../to-json.ts';
import { Problem, type RawComponent } from './component.ts';
import { type DialoguePdu, referencesOf } from './dialogue-portion.ts';
import { AbortCause, decodeTcap, type TcapMessage } from './message.ts';
import { decodeParameter, guessOperation } from './parameters.ts';

/** A TCAP message as JSON, with its operations and the short messages in them. */
export function describeTcap(bytes: Buffer): Description {
  const message = decodeTcap(bytes);
  const { type, otid, dtid, abortCause, dialogue, components } = message;
  const context = contextNamedIn(message);
  return toJson({
    type,
    otid,
    dtid,
    abortCause: nameOf(AbortCause, abortCause ?? -1) ?? abortCause,
    dialogue: dialogue && describeDialogue(dialogue, context),
    components: components.map((component) => describeComponent(component, context)),
  }) as Description;
}

/** One line for a ladder, such as `BEGIN sendRoutingInfoForSM v3`. */
export function summariseTcap({ type, components, dialogue }: TcapMessage, context: ApplicationContext): string {
  const parts = components.map((component) => {
    if (component.type === 'invoke') return operationIn(component, context) ?? `operation ${component.code}`;
    return component.type === 'error' ? errorIn(component, context).name : component.type;
  });
  if (type === 'begin') parts.push(parts.length > 0 ? `v${context.version}` : `${context.name} v${context.version}`);
  if (dialogue?.response?.result) parts.push('refused');
  return [type.toUpperCase(), ...parts].join(' ');
}

export function contextNamedIn({ dialogue }: TcapMessage): ApplicationContext | undefined {
  const oid = (dialogue?.request ?? dialogue?.response)?.context;
  return oid === undefined ? undefined : contextOfOid(oid);
}

/** Only the first message each way names its context, so the code may have to speak for itself. */
export function operationIn(component: RawComponent, context: ApplicationContext | undefined) {
  const named = context && operationOf(component.code ?? -1, context);
  if (named || context?.name === 'unknown') return named;
  return guessOperation(component, 3) ?? guessOperation(component, 1);
}

/** A decoded argument or result, with what its octets say beside them. */
export function describeParameter(operation: OperationName, part: 'argument' | 'result', value: object): Description {
  const {
    smRpUi,
    ussdString,
    dataCodingScheme = 0,
  } = value as {
    smRpUi?: Buffer;
    ussdString?: Buffer;
    dataCodingScheme?: number;
  };
  const direction = (operation === 'moForwardSM') === (part === 'argument') ? 'mo' : 'mt';
  return {
    ...value,
    tpdu: smRpUi && orHex(smRpUi, (bytes) => describeTpdu(bytes, direction, false)),
    text: ussdString && decodeUssdText({ bytes: ussdString, dataCodingScheme })?.text,
  };
}

function errorIn({ code = -1, parameter }: RawComponent, context: ApplicationContext | undefined) {
  if (context?.name === CAP_CONTEXT) return { name: nameOf(CapErrorCode, code) ?? 'unknown', code, parameter };
  return decodeError(code, parameter, context?.version ?? 3);
}

function describeDialogue(dialogue: DialoguePdu, context: ApplicationContext | undefined): Description {
  const { request, response, abort } = dialogue;
  if (abort) return { type: 'abort', ...abort, source: abort.source === 0 ? 'user' : 'provider' };
  const named = { context: context?.name, version: context?.version, oid: (request ?? response)?.context };
  if (request) return { type: 'request', ...named, ...referencesOf(dialogue) };
  return { type: 'response', ...named, accepted: response?.result === 0, diagnostic: response?.diagnostic };
}

function describeComponent(component: RawComponent, context: ApplicationContext | undefined): Description {
  const { type, invokeId, code, parameter } = component;
  const version = context?.version ?? 3;
  if (type === 'reject' || type === 'malformed')
    return { type, invokeId, problem: nameOf(Problem, code ?? -1) ?? code };
  if (type === 'error') return { type, invokeId, error: errorIn(component, context) };
  const part = type === 'invoke' ? 'argument' : 'result';
  const operation = operationIn(component, context);
  const describe = (bytes: Buffer) => {
    if (!operation) throw new Error(`the operation ${code} is not known`);
    return describeParameter(operation, part, decodeParameter(operation, part, bytes, version));
  };
  return { type, invokeId, code, operation, [part]: parameter && orHex(parameter, describe) };
}
