import {
  Accounting, type AccountingRecordType, CannotStartError, ChargeableCall, ChargedCall, defineFeature, isSipResponse, type SessionEvent,
  MMTelInformation,
} from 'signalbox';

const COLLECTOR_ANSWER_MS = 5000;

export const OfflineCharging = defineFeature({
  name: 'OfflineCharging',
  summary:
    'Reports a session over Diameter Rf: start, interim and stop for an answered call, and one event for anything else.',
  continuesAt: ['request', 'timer', 'end'],
  settings: {
    type: 'object',
    properties: {
      interimIntervalMs: {
        type: 'integer',
        minimum: 0,
        default: 300000,
        description: 'The time between interim requests, unless the collector asks for another; 0 for none.',
      },
    },
    additionalProperties: false,
  },
  reads: [MMTelInformation],
  writes: [ChargedCall],
  services: { accounting: Accounting },
  counters: {
    START_RECORD: 'Start requests.',
    INTERIM_RECORD: 'Interim requests.',
    STOP_RECORD: 'Stop requests.',
    EVENT_RECORD: 'Event requests.',
  },
  state: () => ({ isFinished: false, sentAt: 0 }),
  run({ session, fields, settings, state, services: { accounting }, counters }) {
    fields.ChargedCall ??= ChargeableCall.of(session);
    const call = fields.ChargedCall;
    if (!call) throw new CannotStartError('it did not run while the SIP request that started the session was open');
    if (state.isFinished) return;
    const send = (type: AccountingRecordType, at: number) => {
      state.isFinished = type === 'STOP_RECORD' || type === 'EVENT_RECORD';
      accounting.send(type, { 'Event-Timestamp': at, ...call.accountingRequest(state.isFinished, fields.MMTelInformation) });
      counters[type].increment();
      state.sentAt = session.now();
    };

    const { answeredAt, disconnectedAt, initialRequest } = call.leg;
    const isAnswered = initialRequest.method === 'INVITE' && answeredAt !== undefined;
    if (isAnswered && !accounting.isOpen) send('START_RECORD', answeredAt);
    if (session.point.role === 'end') return send(isAnswered ? 'STOP_RECORD' : 'EVENT_RECORD', disconnectedAt ?? session.now());
    if (!isAnswered || disconnectedAt !== undefined) return;

    const intervalMs = (accounting.interimIntervalMs ?? settings.interimIntervalMs) || Number.POSITIVE_INFINITY;
    if (session.now() >= state.sentAt + intervalMs || isMediaChange(session.event)) send('INTERIM_RECORD', session.now());
    // The collector's own interval comes with its answer to the start, so look again soon after that.
    const isNew = session.now() < answeredAt + COLLECTOR_ANSWER_MS;
    const delayMs = Math.min(state.sentAt + intervalMs - session.now(), isNew ? COLLECTOR_ANSWER_MS : intervalMs);
    if (Number.isFinite(delayMs)) session.startTimer('OfflineCharging', delayMs, { keepsSessionAlive: false });
  },
});

function isMediaChange(event: SessionEvent): boolean {
  if (!isSipResponse(event, 'INVITE') && !isSipResponse(event, 'UPDATE')) return false;
  return event.message.isSuccess && event.message.body.length > 0;
}
