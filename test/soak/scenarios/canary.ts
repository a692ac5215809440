/** Two workers carry messages, and a revision whose critical feature fails is deployed to a fifth of the subscribers. */
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../../support/namespace.ts';
import { atLeast, figure, none } from '../figures.ts';
import { Admin, copyOf, NEVER_OVERLOADED, signalbox } from '../gateways.ts';
import { ss7Section } from '../network/core.ts';
import { startNetwork } from '../network/network.ts';

const BAD_REVISION = {
  'bad.featurescript':
    'plan "::sipcall:MOFSM:" {\n    before SipTransaction_SubscriberCheck { runcritical Fails }\n}\n',
};

export default async function ({ isShort }) {
  const network = await startNetwork();
  const sections = {
    ...NEVER_OVERLOADED,
    sip: { nextHop: 'sip:127.0.0.1:5070' },
    ss7: ss7Section('${SIGNALBOX_WORKER:-0}'),
  };
  const gateway = signalbox(isShort, 'serve', copyOf('sms-gateway', sections), '--workers', '2');
  const admins = [new Admin(0), new Admin(1)];
  await Promise.all(admins.map((admin) => admin.ready()));
  await network.phones.registerAll();
  const statuses = () => Promise.all(admins.map((admin) => admin.api('status')));
  const [{ revision: good }] = await statuses();

  let deployedAt = 0;
  let withdrawnAt = 0;
  await network.carrying(isShort ? 10 : 100, async () => {
    await sleep(2000);
    deployedAt = performance.now();
    await admins[0].deploy(BAD_REVISION, { canary: { percent: 20 } });
    await until('the withdrawal', async () => (await statuses()).every(({ canary }) => canary?.state === 'withdrawn'));
    withdrawnAt = performance.now();
    await sleep(2000);
  });
  const strays = (await statuses()).filter(({ revision }) => revision !== good);
  await gateway.stop('SIGTERM');

  const failed = network.ledger.messages.filter(({ outcome }) => outcome === 'SIP 500');
  return [
    figure('time until both workers had withdrawn it', (withdrawnAt - deployedAt) / 1000, 's'),
    atLeast(`messages that it failed, of ${network.ledger.messages.length}`, failed.length, 5),
    none(
      'failures after that',
      failed.filter(({ sentAt }) => sentAt > withdrawnAt),
    ),
    none('workers not on the good revision', strays),
    ...network.figures().filter(({ target }) => target === '0'),
  ];
}
