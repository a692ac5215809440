import type { Avps } from '../../protocols/diameter/codec/avps.ts';
import { Sdp } from '../../protocols/sdp/sdp.ts';
import { addressUri, parseSipAddress } from '../../protocols/sip/message/address.ts';
import { parseSipParameters, unquote } from '../../protocols/sip/message/syntax.ts';
import { telephoneNumberOf } from '../../protocols/sip/message/uri.ts';
import type { Session } from '../session.ts';
import { CALLING_PARTY, type SipLeg, sipLeg } from '../sip/leg.ts';
import { sessionRecordAvps, subscriptionIdAvps } from './session-avps.ts';

/** TS 32.299 section 7.1.12. */
export const ServiceContextId = { IMS: '12.32260@3gpp.org', SMS: '12.32274@3gpp.org' } as const;

/** TS 32.299 section 7.2.35. A refusal or redirection has its SIP status as the cause. */
export const ImsCauseCode = {
  SuccessfulTransaction: -1,
  NormalEnd: 0,
  UnsuccessfulSetup: 2,
  InternalError: 3,
} as const;

const SERVICE_TYPES: Readonly<Record<string, 'SipCall' | 'Subscription' | 'Message'>> = {
  INVITE: 'SipCall',
  SUBSCRIBE: 'Subscription',
  MESSAGE: 'Message',
};

/** Describes a call, or any other SIP request, in the AVPs of TS 32.260. */
export class ChargeableCall {
  /** From P-Served-User or the gateway's Route; where neither says, the caller is served. */
  callType: 'MOC' | 'MTC' | 'MFC' | 'EMERGENCY_CALL';
  /** Who pays: digits, or a URI that is no number. */
  subscriber: string;

  constructor(
    readonly leg: SipLeg,
    private readonly session: Session,
  ) {
    const request = leg.initialRequest;
    const served = parseSipAddress(request.first('P-Served-User') ?? '');
    const isTerminating = served?.parameters.get('sescase') === 'term' || leg.ownRoute?.parameters.has('term');
    this.callType = served?.parameters.has('orig-cdiv') ? 'MFC' : isTerminating ? 'MTC' : 'MOC';
    const identities = served ? [served.uri] : isTerminating ? [request.uri] : this.callingAddresses();
    this.subscriber = subscriberOf(identities) ?? request.fromUri;
  }

  /** Unset if SIP did not start the session, or its leg has ended: keep the result in the field `ChargedCall`. */
  static of(session: Session): ChargeableCall | undefined {
    const leg = sipLeg(session, CALLING_PARTY);
    return leg && new ChargeableCall(leg, session);
  }

  /** For a feature that knows better whose side of the call this is. */
  serve(callType: ChargeableCall['callType'], identity: string | undefined): void {
    this.callType = callType;
    if (identity !== undefined) this.subscriber = subscriberOf([identity]) ?? identity;
  }

  get causeCode(): number {
    const { finalStatus, initialRequest } = this.leg;
    if (this.session.failure !== undefined) return ImsCauseCode.InternalError;
    if (finalStatus === undefined) return ImsCauseCode.UnsuccessfulSetup;
    if (finalStatus >= 300) return finalStatus;
    if (initialRequest.method === 'INVITE') return ImsCauseCode.NormalEnd;
    return finalStatus === 200 ? ImsCauseCode.SuccessfulTransaction : -finalStatus;
  }

  /** The content of IMS-Information. Only the last description of a call has its cause. */
  imsInformation(isFinal: boolean): Avps {
    const { leg } = this;
    const { startedAt } = this.session;
    const request = leg.initialRequest;
    const vector = parseSipParameters(`;${request.get('P-Charging-Vector') ?? ''}`);
    const parameter = (name: string) => (vector.has(name) ? unquote(vector.get(name) ?? '') : undefined);
    const operators = { 'Originating-IOI': parameter('orig-ioi'), 'Terminating-IOI': parameter('term-ioi') };
    const description = leg.localSdp ?? leg.remoteSdp;
    const sdp = description && Sdp.parse(description);
    return {
      'Event-Type': { 'SIP-Method': request.method, Event: request.get('Event') },
      'Role-Of-Node': this.callType === 'MTC' ? 'TERMINATING_ROLE' : 'ORIGINATING_ROLE',
      'Node-Functionality': 'AS',
      'User-Session-Id': request.callId,
      'Session-Priority': 'PRIORITY_2',
      'Calling-Party-Address': this.callingAddresses(),
      'Called-Party-Address': request.uri,
      'Requested-Party-Address': request.toUri === request.uri ? undefined : request.toUri,
      'Time-Stamps': {
        'SIP-Request-Timestamp': startedAt,
        'SIP-Response-Timestamp': leg.answeredAt,
        'SIP-Request-Timestamp-Fraction': Math.floor(startedAt % 1000),
        'SIP-Response-Timestamp-Fraction': leg.answeredAt && Math.floor(leg.answeredAt % 1000),
      },
      'Inter-Operator-Identifier': vector.has('orig-ioi') || vector.has('term-ioi') ? operators : undefined,
      'IMS-Charging-Identifier': parameter('icid-value'),
      'SDP-Session-Description': sdp?.session.lines,
      'SDP-Media-Component': sdp?.media.map(({ lines }) => ({
        'SDP-Media-Name': lines[0],
        'SDP-Media-Description': lines.slice(1),
      })),
      'Cause-Code': isFinal ? this.causeCode : undefined,
      'Access-Network-Information': request.first('P-Access-Network-Info'),
      'IMS-Communication-Service-Identifier': request.first('P-Asserted-Service'),
    };
  }

  /** The content of User-Equipment-Info, if the served caller's Contact gives an IMEI (RFC 7254). */
  userEquipment(): Avps | undefined {
    return this.callType === 'MOC' ? userEquipmentAvps(this.leg.initialRequest.get('Contact')) : undefined;
  }

  /** A whole record, for `Records.write`. */
  record(isFinal: boolean, mmtelInformation?: Avps): Avps {
    return {
      'Subscription-Id': subscriptionIdAvps(this.subscriber),
      'IMS-Information': this.imsInformation(isFinal),
      'MMTel-Information': mmtelInformation,
      'User-Equipment-Info': this.userEquipment(),
      'Service-Context-Id': ServiceContextId.IMS,
      ...this.vendorAvps(isFinal),
    };
  }

  /** The same facts, for `Accounting.send`. */
  accountingRequest(isFinal: boolean, mmtelInformation?: Avps): Avps {
    const equipment = this.userEquipment();
    return {
      'Service-Context-Id': ServiceContextId.IMS,
      'Service-Information': {
        'Subscription-Id': subscriptionIdAvps(this.subscriber),
        'PS-Information': equipment && { 'User-Equipment-Info': equipment },
        'IMS-Information': this.imsInformation(isFinal),
        'MMTel-Information': mmtelInformation,
      },
      ...this.vendorAvps(isFinal),
      // It has the M bit and is not in the grammar of an ACR, so a collector could refuse the request for it.
      'Multiple-Services-Credit-Control': undefined,
    };
  }

  private vendorAvps(isFinal: boolean): Avps {
    const { initialRequest: request, answeredAt, finalStatus, disconnectedAt } = this.leg;
    const own: Avps = {
      'OC-Session-Established-Time': request.method === 'INVITE' ? answeredAt : undefined,
      'OC-Session-End-Time': isFinal ? (disconnectedAt ?? this.session.now()) : undefined,
      'OC-Call-Type': this.callType,
      'OC-Service-Type': SERVICE_TYPES[request.method] ?? 'Unknown',
      'OC-Call-Id': request.callId,
      'OC-Event-Id': request.method === 'REFER' ? String(request.sequence) : request.get('Event'),
      'OC-End-Session-Cause': isFinal && finalStatus !== 200 ? finalStatus : undefined,
    };
    return Object.assign(sessionRecordAvps(this.session), own);
  }

  private callingAddresses(): string[] {
    const request = this.leg.initialRequest;
    const asserted = request
      .list('P-Asserted-Identity')
      .map(addressUri)
      .filter((uri) => uri !== undefined);
    return asserted.length > 0 ? asserted : [request.fromUri];
  }
}

function subscriberOf(identities: readonly string[]): string | undefined {
  return (
    identities
      .map(telephoneNumberOf)
      .find((number) => number?.startsWith('+'))
      ?.slice(1) ?? identities[0]
  );
}

/** The content of User-Equipment-Info, if a Contact value gives an IMEI as its instance (RFC 7254). */
export function userEquipmentAvps(contact: string | undefined): Avps | undefined {
  const imei = /urn:gsma:imei:(\d{8})-(\d{6})-(\d)/i
    .exec(contact ?? '')
    ?.slice(1)
    .join('');
  return imei ? { 'User-Equipment-Info-Type': 'IMEISV', 'User-Equipment-Info-Value': imei } : undefined;
}
