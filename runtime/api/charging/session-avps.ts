import { formatSelectionKey } from '../../../dsl/selection-key.ts';
import type { Avps } from '../../protocols/diameter/codec/avps.ts';
import { DiameterResult } from '../../protocols/diameter/dictionary/commands.ts';
import type { Session } from '../session.ts';
import { type ChargingStatus, chargingStatus } from './online.ts';

const NOT_CHARGED_ONLINE = -1;

/** The content of a Subscription-Id, for digits or a URI. */
export function subscriptionIdAvps(subscriber: string): Avps {
  const digits = /^(?:tel:)?\+?(\d+)$/.exec(subscriber)?.[1];
  return {
    'Subscription-Id-Type': digits ? 'END_USER_E164' : 'END_USER_SIP_URI',
    'Subscription-Id-Data': digits ?? subscriber,
  };
}

/** The part of a record that every session has: its key and times, and what online charging did. */
export function sessionRecordAvps(session: Session): Avps {
  const status = chargingStatus(session);
  return {
    'OC-Sentinel-Selection-Key': formatSelectionKey(session.key),
    'OC-Plan-Id': session.key.planId || undefined,
    'OC-Session-Start-Time': session.startedAt,
    'OC-Session-End-Time': session.point.role === 'end' ? session.now() : undefined,
    'OC-Charging-Result': resultOf(status),
    'OC-Sentinel-Error': session.failure === undefined ? (status?.error ?? 'None') : 'InternalError',
    'OC-OCS-Session-Id': status?.sessionIds,
    'OC-OCS-Session-Termination-Cause': status?.terminationCause,
    'Multiple-Services-Credit-Control': status?.answer?.avps.all('Multiple-Services-Credit-Control'),
    'OC-Charging-Instance': status && chargingInstance(status),
  };
}

/** What is still being settled shows as 3002, never as a refusal that someone might bill for. */
function resultOf(status: ChargingStatus | undefined): number {
  if (!status) return NOT_CHARGED_ONLINE;
  return status.isDeferred ? DiameterResult.UnableToDeliver : (status.resultCode ?? DiameterResult.UnableToDeliver);
}

function chargingInstance(status: ChargingStatus): Avps {
  const isEvent = status.kind === 'event';
  const address = {
    'Subscriber-Id': status.subscriber,
    'Service-Id': String(status.serviceIdentifier),
    'Cc-Unit-Type': isEvent ? 'Cc-Service-Specific-Units' : 'Cc-Time',
  };
  return {
    'OC-Charging-Instance-Name': isEvent ? 'IEC' : 'SCUR',
    'OC-Session-Counter': {
      'OC-Session-Counter-Address': Object.entries(address).map(([key, value]) => ({
        'OC-Session-Counter-Address-Key': key,
        'OC-Session-Counter-Address-Value': value,
      })),
      'OC-Cumulative-Committed-Used': status.committed,
      'OC-Cumulative-Granted': status.granted,
      'OC-Cumulative-Granted-Refund': status.refundGranted,
      'OC-Cumulative-Requested': status.requested,
      'OC-Cumulative-Requested-Refund': status.refundRequested,
      'OC-Cumulative-Sent-Used': status.used,
    },
  };
}
