import {
  defineFeature,
  defineField,
  isTcapEvent,
  isTcapLeg,
  mapAddress,
  parseSccpAddress,
  queuedTcapResult,
  Ss7,
  tcapInvokeOf,
  tcapOutcomeOf,
} from 'signalbox';
import { openProject } from 'signalbox/testing';

const HLR = parseSccpAddress('type=C7,ri=pcssn,pc=5,ssn=6');
const MSC = parseSccpAddress('type=C7,ri=gt,digits=447700900108,ssn=8');
const Outcome = defineField({ name: 'Outcome', type: 'string', summary: 'What came of the invoke.' });
const Context = defineField({ name: 'Context', type: 'string', summary: 'The context of the dialogue.' });

const tell = (outcome) => (outcome.byProvider ? 'P-abort' : outcome.reason) ?? outcome.error?.name ?? outcome.type;
const feature = (name, run) =>
  defineFeature({ name, summary: name, services: { ss7: Ss7 }, writes: [Outcome, Context], timeoutMs: 20_000, run });

const Classify = feature('Classify', ({ session, fields }) => {
  fields.Context = session.event.leg.context.name;
});

const ProxyToHlr = feature('ProxyToHlr', ({ session, services }) => {
  const { event } = session;
  const { leg } = event;
  if (event.type === 'begin') {
    leg.link(services.ss7.open('hlr', leg.context.name, { to: HLR, version: leg.context.version, negotiate: false }));
  }
  leg.linked?.relay(event);
  const queued = queuedTcapResult(leg.linked, 'sendRoutingInfoForSM');
  if (queued) queued.result.imsi = '001019999999999';
});

const Deliver = feature('Deliver', ({ session, services, fields }) => {
  const { event } = session;
  const smsc = session.leg('callingParty');
  if (!isTcapEvent(event) || !isTcapLeg(smsc)) return;
  if (event.type === 'begin') smsc.accept();
  const invoke = tcapInvokeOf(event, 'mtForwardSM');
  if (invoke) {
    const msc =
      session.leg('msc') ??
      services.ss7.open('msc', 'shortMsgMTRelay', { to: MSC, from: { ...MSC, digits: '447700900147' } });
    msc.invoke('mtForwardSM', invoke.argument);
  }
  const outcome = tcapOutcomeOf(event, 'mtForwardSM');
  if (!outcome) return;
  const open = smsc.openInvoke('mtForwardSM');
  fields.Outcome = `${tell(outcome)} after ${event.leg.versionsTried.join(' ')}`;
  if (outcome.type === 'result') smsc.returnResult(open, outcome.result);
  else smsc.returnError(open, outcome.error ?? { name: 'systemFailure' });
  if (outcome.type !== 'result' || !open.argument.moreMessagesToSend) smsc.close();
});

const Report = feature('Report', async ({ session, services, fields }) => {
  const { leg } = session.event;
  const invoke = leg.openInvoke();
  const argument = { ...invoke.argument, smDeliveryOutcome: 'successfulTransfer' };
  fields.Outcome = tell(await services.ss7.query('reportSMDeliveryStatus', argument, { to: HLR }));
  leg.returnResult(invoke, {});
  leg.close();
});

const Route = feature('RouteCall', async ({ session, services, fields }) => {
  const { leg } = session.event;
  const msisdn = tcapInvokeOf(session.event, 'initialDP').argument.calledPartyBcdNumber;
  const subscriber = { subscriberIdentity: { msisdn }, gsmScfAddress: mapAddress('447700900147') };
  const ask = (operation, more) => services.ss7.query(operation, { ...subscriber, ...more }, { to: HLR });
  const where = await ask('anyTimeInterrogation', { requestedInfo: { subscriberState: true } });
  const held = await ask('anyTimeSubscriptionInterrogation', {
    requestedSubscriptionInfo: { requestedSsInfo: { ssCode: 0x21 } },
  });
  const number = held.result.callForwardingData?.forwardingFeatureList[0].forwardedToNumber;
  fields.Outcome = Object.keys(where.result.subscriberInfo.subscriberState)[0];
  if (number) leg.invoke('connect', { destinationRoutingAddress: [{ digits: number.digits, nature: 4, plan: 1 }] });
  else if (fields.Outcome === 'netDetNotReachable') leg.invoke('releaseCall', { cause: 20 });
  else return;
  leg.close();
});

const Fail = feature('Fail', () => {
  throw new Error('as asked');
});

const GiveUp = feature('GiveUp', ({ session }) => session.end());

const AnswerBadly = feature('AnswerBadly', ({ session }) => {
  const { leg } = session.event;
  leg.returnResult(leg.openInvoke(), { smRpUi: Buffer.alloc(300) });
  leg.close();
});

export const SERVICES = `
plan "::map" {
  at SipThirdPartyAccess_SessionStart { run Classify }
  at SipThirdPartyAccess_SubscriberCheck, SipThirdPartyAccess_PartyRequest, SipThirdPartyAccess_PartyResponse {
    if session.Context == "shortMsgGateway" { run ProxyToHlr }
    if session.Context == "shortMsgMTRelay" { run Deliver }
    if session.Context == "shortMsgAlert" { run Report }
  }
}
plan "::cap" { at DirectAccess_SubscriberCheck { run RouteCall } }`;

export const PLUGIN = { Outcome, Context, Classify, ProxyToHlr, Deliver, Report, Route, Fail, GiveUp, AnswerBadly };

/** A gateway that runs `script`, with small services on the SS7 API as its features. */
export function openServices(script = SERVICES, files = {}) {
  return openProject({ files: { 'main.featurescript': script, ...files }, plugins: [PLUGIN] });
}
