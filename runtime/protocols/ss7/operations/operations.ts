import type { AsnType, AsnValue } from '../ber/types.ts';
import * as call from './call-control-types.ts';
import { type ApplicationContext, type ApplicationContextName, CAP_CONTEXT } from './contexts.ts';
import * as sm from './short-message-types.ts';
import * as subscriber from './subscriber-types.ts';

export interface Operation {
  readonly code: number;
  /** The codes that it had in versions 1 and 2, where they differ. */
  readonly oldCodes?: Readonly<Record<number, number>>;
  readonly context: ApplicationContextName;
  readonly argument?: AsnType;
  readonly result?: AsnType;
  /**
   * What tells of success: a result with its parameter; a result with or without one, or just the dialogue's end;
   * or nothing at all.
   */
  readonly success: 'result' | 'acknowledgement' | 'silence';
}

const TABLE = {
  sendRoutingInfoForSM: {
    code: 45,
    context: 'shortMsgGateway',
    argument: sm.routingInfoArgument,
    result: sm.routingInfoResult,
    success: 'result',
  },
  reportSMDeliveryStatus: {
    code: 47,
    context: 'shortMsgGateway',
    argument: sm.deliveryStatusArgument,
    result: sm.deliveryStatusResult,
    success: 'acknowledgement',
  },
  informServiceCentre: { code: 63, context: 'shortMsgGateway', argument: sm.informArgument, success: 'silence' },
  moForwardSM: {
    code: 46,
    context: 'shortMsgMORelay',
    argument: sm.moForwardArgument,
    result: sm.forwardResult,
    success: 'acknowledgement',
  },
  mtForwardSM: {
    code: 44,
    oldCodes: { 1: 46, 2: 46 },
    context: 'shortMsgMTRelay',
    argument: sm.mtForwardArgument,
    result: sm.forwardResult,
    success: 'acknowledgement',
  },
  alertServiceCentre: {
    code: 64,
    oldCodes: { 1: 49 },
    context: 'shortMsgAlert',
    argument: sm.alertArgument,
    success: 'acknowledgement',
  },
  readyForSM: {
    code: 66,
    oldCodes: { 1: 48 },
    context: 'mwdMngt',
    argument: sm.readyArgument,
    result: sm.emptyResult,
    success: 'acknowledgement',
  },
  processUnstructuredSSRequest: {
    code: 59,
    context: 'networkUnstructuredSs',
    argument: subscriber.ussdArgument,
    result: subscriber.ussdResult,
    success: 'result',
  },
  unstructuredSSRequest: {
    code: 60,
    context: 'networkUnstructuredSs',
    argument: subscriber.ussdArgument,
    result: subscriber.ussdResult,
    success: 'result',
  },
  unstructuredSSNotify: {
    code: 61,
    context: 'networkUnstructuredSs',
    argument: subscriber.ussdArgument,
    success: 'acknowledgement',
  },
  anyTimeModification: {
    code: 65,
    context: 'anyTimeInfoHandling',
    argument: subscriber.modificationArgument,
    result: subscriber.modificationResult,
    success: 'acknowledgement',
  },
  anyTimeSubscriptionInterrogation: {
    code: 62,
    context: 'anyTimeInfoHandling',
    argument: subscriber.subscriptionArgument,
    result: subscriber.subscriptionResult,
    success: 'result',
  },
  anyTimeInterrogation: {
    code: 71,
    context: 'anyTimeInfoEnquiry',
    argument: subscriber.interrogationArgument,
    result: subscriber.interrogationResult,
    success: 'result',
  },
  initialDP: { code: 0, context: CAP_CONTEXT, argument: call.initialDpArgument, success: 'silence' },
  connect: { code: 20, context: CAP_CONTEXT, argument: call.connectArgument, success: 'silence' },
  releaseCall: { code: 22, context: CAP_CONTEXT, argument: call.releaseCallArgument, success: 'silence' },
  continue: { code: 31, context: CAP_CONTEXT, success: 'silence' },
} as const satisfies Record<string, Operation>;

type Table = typeof TABLE;
type Nothing = Record<never, never>;

export type OperationName = keyof Table;
export type ArgumentOf<Name extends OperationName> = Table[Name] extends { argument: infer T } ? AsnValue<T> : Nothing;
export type ResultOf<Name extends OperationName> = Table[Name] extends { result: infer T } ? AsnValue<T> : Nothing;

export const OPERATIONS: Readonly<Record<OperationName, Operation>> = TABLE;
export const OPERATION_NAMES = Object.keys(TABLE) as readonly OperationName[];

export function codeOf(name: OperationName, version: number): number {
  const { code, oldCodes } = OPERATIONS[name];
  return oldCodes?.[version] ?? code;
}

export function operationOf(code: number, context: ApplicationContext): OperationName | undefined {
  return OPERATION_NAMES.find(
    (name) => OPERATIONS[name].context === context.name && codeOf(name, context.version) === code,
  );
}

/** Version 1 has alertServiceCentreWithoutResult and noteSubscriberPresent instead, which get no answer. */
export function isAnswered(name: OperationName, version: number): boolean {
  if (version === 1 && (name === 'alertServiceCentre' || name === 'readyForSM')) return false;
  return OPERATIONS[name].success !== 'silence';
}
