import { decodeValue, encodeValue } from '../../protocols/ss7/ber/types.ts';
import type { ArgumentOf, ResultOf } from '../../protocols/ss7/operations/operations.ts';
import { routingInfoArgument, routingInfoResult } from '../../protocols/ss7/operations/short-message-types.ts';
import type { RoutingInfo } from '../stores/routing-info.ts';

/** A SendRoutingInfoForSM that the HLR answered with a route. */
export interface SmsRoute {
  readonly version: number;
  readonly argument: ArgumentOf<'sendRoutingInfoForSM'>;
  readonly result: ResultOf<'sendRoutingInfoForSM'>;
}

type StoredRoute = Pick<RoutingInfo, 'imsi' | 'applicationContext' | 'argument' | 'result'>;

export function encodeSmsRoute({ version, argument, result }: SmsRoute): StoredRoute {
  return {
    imsi: result.imsi,
    applicationContext: `shortMsgGatewayContext_v${version}_ac`,
    argument: encodeValue(routingInfoArgument, argument, version),
    result: encodeValue(routingInfoResult, result, version),
  };
}

/** Undefined if no route was stored, or it cannot be read. */
export function decodeSmsRoute({ applicationContext = '', argument, result }: StoredRoute): SmsRoute | undefined {
  const version = Number(/_v(\d)_ac$/.exec(applicationContext)?.[1]);
  if (!version || !argument || !result) return undefined;
  try {
    return {
      version,
      argument: decodeValue(routingInfoArgument, argument, version),
      result: decodeValue(routingInfoResult, result, version),
    };
  } catch {
    return undefined;
  }
}
