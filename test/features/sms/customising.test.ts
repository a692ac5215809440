import { defineFeature, provideService, RpCause } from 'signalbox';
import {
  DeliveryMapper,
  SubmissionMapper,
  standardDeliveryMapping,
  standardSubmissionMapping,
} from 'signalbox/features';
import { expect, test } from 'vitest';
import { BOB, smsGateway, smsNetwork } from '../../support/sms-gateway.ts';

const Break = defineFeature({
  name: 'Break',
  summary: 'Fails.',
  run() {
    throw new Error('broken');
  },
});

test('a firewall rule tests sender, recipient and class, both ways', async () => {
  const project = await smsGateway({
    'firewall.featurescript': `
      featurescript ScreenSubmission {
        if session.SmsMessageClass == 0 and session.SmsSender == "447700900001" { run SmsReject }
      }
      featurescript ScreenDelivery {
        if session.SmsMessageClass == 2 or session.SmsSender == "Bank" and session.SmsRecipient endsWith "002" {
          run SmsReject error "illegalSubscriber"
        }
      }`,
  });
  await project.simulate(smsNetwork(), async ({ step }) => {
    await step('alice sends text', { to: BOB, messageClass: 0 });
    await step('alice receives RP-ERROR', { cause: 'SHORT_MESSAGE_TRANSFER_REJECTED' });
    await step('alice sends text', { to: BOB, messageClass: 1 });
    await step('alice receives RP-ACK');
    for (const details of [{ class: 2 }, { from: 'Bank' }]) {
      await step('smsc sends text', { to: BOB, ...details });
      await step('smsc receives error', { error: 'illegalSubscriber' });
    }
    await step('smsc sends text', { to: BOB, from: 'Shop' });
    await step('bob receives text', { from: 'Shop' });
    await step('bob has', { inbox: [{ from: 'Shop' }] });
  });
});

test('a plugin replaces the mappers', async () => {
  const mappers = [
    provideService(SubmissionMapper, () => ({
      toForwardSm: (message) =>
        standardSubmissionMapping.toForwardSm({ ...message, serviceCentre: { address: '447700900777', type: 0x91 } }),
      toRpCause: () => RpCause.FACILITY_REJECTED,
    })),
    provideService(DeliveryMapper, () => ({
      ...standardDeliveryMapping,
      toMapError: () => ({ name: 'illegalEquipment' }),
    })),
  ];
  const project = await smsGateway({}, [{ mappers }]);
  const peers = { smsc: { on: { moForwardSM: 'systemFailure' } }, bob: { switchedOff: true } };
  await project.simulate(smsNetwork(peers, { IPSMGWSharedConfig: { deliveryOrder: 'PS_ONLY' } }), async ({ step }) => {
    await step('alice sends text', { to: BOB });
    await step('smsc receives moForwardSM', { ownAddress: { digits: '447700900777' } });
    await step('alice receives RP-ERROR', { cause: 'FACILITY_REJECTED' });
    await step('smsc sends text', { to: BOB });
    await step('smsc receives error', { error: 'illegalEquipment' });
  });
});

test.each([
  ['after SipTransaction_SubscriberCheck', '500', 0],
  ['before SipTransaction_Response', 'RP-ERROR', 1],
  ['after SipTransaction_Response', 'RP-ACK', 1],
])('a critical failure %s gives the phone one %s', async (point, answer, submitted) => {
  const broken = `plan "signalbox::sipcall:MOFSM:" { ${point} { runcritical Break } }`;
  const project = await smsGateway({ 'broken.featurescript': broken }, [{ Break }]);
  await project.simulate(smsNetwork(), async ({ step, messages }) => {
    await step('alice sends text', { to: BOB });
    await step('wait 40s');
    await step('smsc has', { submitted });
    const answers = messages().filter(({ peer, name }) => peer === 'alice' && /^(RP-|500)/.test(name));
    expect(answers.map(({ name }) => name)).toEqual([answer]);
  });
});

test('a routing script may tell a lone answer from one with InformServiceCentre', async () => {
  const project = await smsGateway({
    'routing.featurescript': `plan "::map:SRI4SM:" {
      at SipThirdPartyAccess_SubscriberCheck, SipThirdPartyAccess_PartyRequest, SipThirdPartyAccess_PartyResponse {
        run DetermineTcapMessageComponents
        run IPSMGWMapProxy
      } }`,
  });
  const hlr = { on: { sendRoutingInfoForSM: ['accept', { inform: {} }] } };
  await project.simulate(smsNetwork({ hlr }), async ({ step }) => {
    for (const [index, type] of ['SINGLE_COMPONENT_TYPE', 'MULTIPLE_COMPONENT_TYPES'].entries()) {
      await step('smsc sends sendRoutingInfoForSM', { to: BOB });
      await step('expect', { session: index + 1, fields: { TcapMessageComponents: type } });
    }
  });
});

test('the called global title selects the network operator', async () => {
  const project = await smsGateway({ 'lists/titles.csv': 'Address,NetworkOperator\n447700900501,Rocket\n' });
  const settings = {
    '::::': { IPSMGWDetermineNetworkOperator: { list: 'titles' } },
    ':Rocket:::': { IPSMGWSharedConfig: { gatewayAddress: '447700900501' } },
  };
  await project.simulate(smsNetwork({}, settings), async ({ step }) => {
    for (const digits of ['447700900500', '447700900501']) {
      await step('smsc sends sendRoutingInfoForSM', { to: BOB, address: `type=C7,ri=gt,ssn=6,digits=${digits}` });
      await step('smsc receives result', { locationInfoWithLmsi: { networkNodeNumber: digits } });
    }
  });
});
