import {
  type Avps,
  CannotStartError,
  ChargeableCall,
  ChargedCall,
  Charging,
  type ChargingEvent,
  ChargingResult,
  chargingStatus,
  defineFeature,
  isChargingEvent,
  isSipLeg,
  isSipRequest,
  LatestOcsAnswer,
  type Leg,
  MMTelInformation,
  MonitorCallOnly,
  optional,
  type Reservation,
  ServiceContextId,
  type Session,
} from 'signalbox';

const HOLDER = 'SessionCharging';
const SERVICE_IDENTIFIERS = { MOC: 1, EMERGENCY_CALL: 1, MFC: 2, MTC: 3 } as const;

interface State {
  reservation?: Reservation;
  /** The legs that wait for the first grant. */
  held: Leg[];
  isAnswered: boolean;
  mmtel?: Avps | undefined;
  handled?: ChargingEvent;
  continues: boolean;
}

export const SessionCharging = defineFeature({
  name: 'SessionCharging',
  summary:
    'Charges a call online: holds the INVITE until time is granted, counts from the answer, and ends the call when credit does.',
  continuesAt: ['charging', 'request', 'end'],
  timeoutMs: 35_000,
  parameters: {
    type: 'object',
    properties: {
      onFailure: {
        type: 'string',
        enum: ['end', 'continue', 'server'],
        default: 'server',
        description:
          "At `OCSFailurePostCC`: end the call, let it go on uncontrolled, or follow the server's Credit-Control-Failure-Handling, which without one is to end it.",
      },
      onCreditLimit: {
        type: 'string',
        enum: ['end', 'wait'],
        default: 'end',
        description:
          'At `CreditLimitReachedPostCC`: end the call, or leave that to a feature that first plays an announcement.',
      },
    },
    additionalProperties: false,
  },
  settings: {
    type: 'object',
    properties: {
      requestSeconds: {
        type: 'integer',
        minimum: 1,
        maximum: 86400,
        default: 60,
        description: 'How much time to ask for.',
      },
      ratingGroup: { type: 'integer', minimum: 0, maximum: 4294967295, description: 'The Rating-Group.' },
      serviceContextId: { type: 'string', default: ServiceContextId.IMS, description: 'The Service-Context-Id.' },
      realm: { type: 'string', description: "The charging server's realm, instead of `charging.realm`." },
    },
    additionalProperties: false,
  },
  reads: [MonitorCallOnly, MMTelInformation],
  writes: [ChargedCall, LatestOcsAnswer, ChargingResult],
  services: { charging: optional(Charging) },
  counters: {
    CreditRequested: 'Calls for which credit was asked.',
    CreditLimitReached: 'Calls that were refused credit, or used it up.',
    ContinuedAfterFailure: 'Calls that went on without the charging server.',
    EndedAfterFailure: 'Calls that were ended for want of the charging server.',
    NotConfigured: 'Calls let through free of charge because `signalbox.yaml` has no `charging` section.',
    Aborted: 'Calls that the charging server ended.',
  },
  state: (): State => ({ held: [], isAnswered: false, continues: false }),
  run({ session, fields, settings, parameters, state, services, counters }) {
    state.mmtel = fields.MMTelInformation;
    if (!state.reservation) {
      if (session.point.role !== 'setup' || session.ending || fields.MonitorCallOnly) return;
      fields.ChargedCall ??= ChargeableCall.of(session);
      const call = fields.ChargedCall;
      if (call?.leg.initialRequest.method !== 'INVITE') throw new CannotStartError('the session is not a call');
      if (call.callType === 'EMERGENCY_CALL' || /^urn:service:sos\b/i.test(call.leg.initialRequest.uri)) return;
      if (!services.charging) return counters.NotConfigured.increment();
      state.reservation = services.charging.reserve({
        ...settings,
        subscriber: call.subscriber,
        serviceIdentifier: SERVICE_IDENTIFIERS[call.callType],
        units: settings.requestSeconds,
        label: call.leg.initialRequest.callId,
        describe: (type) => ({
          'User-Equipment-Info': call.userEquipment(),
          'Service-Information': {
            'IMS-Information': call.imsInformation(type === 'TERMINATION_REQUEST'),
            'MMTel-Information': state.mmtel,
          },
        }),
      });
      state.held = session.legs.filter((leg) => leg.direction === 'outgoing' && !isAnnouncement(leg));
      for (const leg of state.held) leg.suspend(HOLDER);
      counters.CreditRequested.increment();
      return;
    }

    const { reservation } = state;
    const { event } = session;
    const call = fields.ChargedCall as ChargeableCall;
    followCall(session, call, reservation, state);
    if (session.point.role === 'end') return reservation.terminate();
    if (!isChargingEvent(event) || event.source !== reservation || event === state.handled) return;
    state.handled = event;
    fields.LatestOcsAnswer = event.answer ?? fields.LatestOcsAnswer;
    fields.ChargingResult = chargingStatus(session)?.resultCode;
    const handling = event.answer?.avps.get('Credit-Control-Failure-Handling');
    if (handling !== undefined) state.continues = handling === 'CONTINUE';

    switch (event.step) {
      case 'ChargingReauth':
        return reservation.reauthorise();
      case 'ChargingAbort':
        counters.Aborted.increment();
        return session.end({ status: 403 });
      case 'CreditLimitReachedPostCC':
        counters.CreditLimitReached.increment();
        reservation.stopUsing(session.now());
        if (parameters.onCreditLimit === 'end') session.end({ status: call.callType === 'MOC' ? 402 : 480 });
        return;
      case 'OCSFailurePostCC':
        if (parameters.onFailure === 'end' || (parameters.onFailure === 'server' && !state.continues)) {
          counters.EndedAfterFailure.increment();
          return session.end({ status: 503 });
        }
        counters.ContinuedAfterFailure.increment();
    }
    for (const leg of state.held.splice(0)) leg.resume(HOLDER);
    return;
  },
});

/** RFC 4240 section 3. The caller must be able to hear one even without credit. */
function isAnnouncement(leg: Leg): boolean {
  return isSipLeg(leg) && /^sips?:annc@/i.test(leg.initialRequest.uri);
}

/** Time counts from the answer to the hang-up, by the leg's own times, whenever the plan next runs this feature. */
function followCall(session: Session, { leg }: ChargeableCall, reservation: Reservation, state: State): void {
  if (!state.isAnswered && leg.answeredAt !== undefined) {
    state.isAnswered = true;
    reservation.startUsing(leg.answeredAt);
  }
  // The other party's BYE ends the call before the caller hears of it; a media server's ends only its announcement.
  const { event } = session;
  const isHangingUp =
    isSipRequest(event, 'BYE') && leg.queue.some((message) => message === event.relayed) && !isAnnouncement(event.leg);
  const endedAt = leg.disconnectedAt ?? (isHangingUp ? session.now() : undefined);
  if (endedAt === undefined) return;
  reservation.stopUsing(endedAt);
  void reservation.terminate();
}
