/** A client and a server on either side of the relay at port 3868. It prints what each of them saw. */
import { systemHost } from '../../../../runtime/host/system/system-host.ts';
import { summariseDiameter } from '../../../../runtime/protocols/diameter/codec/describe.ts';
import { Link } from '../../../../runtime/protocols/diameter/peer/link.ts';
import { DiameterNode } from '../../../../runtime/protocols/diameter/peer/node.ts';
import { until } from '../../../support/namespace.ts';
import { SMS_DEBIT } from '../../protocols/diameter/samples.ts';

const heard = { initiator: new Set(), responder: new Set() };
const { receive } = Link.prototype;
Link.prototype.receive = function (message) {
  heard[this.role].add(summariseDiameter(message));
  receive.call(this, message);
};

const server = new DiameterNode(systemHost, {
  originHost: 'ocs.example.org',
  originRealm: 'example.org',
  applications: [4],
  peers: [{ host: 'relay.example.com' }],
});
let routeRecord;
server.handle(4, 272, ({ message, answer }) => {
  routeRecord = message.avps.get('Route-Record');
  answer({ 'Result-Code': 2001 });
});
await server.listen({ address: '192.0.2.1', port: 3869 });
const gateway = new DiameterNode(systemHost, {
  originHost: 'gateway.example.net',
  originRealm: 'example.net',
  applications: [3, 4, 16777217],
  peers: [{ remote: { address: '192.0.2.1', port: 3868 }, host: 'relay.example.com' }],
  watchdogMs: 2000,
  reconnectMs: 200,
});
await until('both links', () => gateway.peers[0].isOpen && server.peers[0]?.isOpen);
const links = [gateway, server].map(({ peers }) => peers[0].link);
await until('both watchdogs', () => heard.responder.has('DWR') && heard.initiator.has('DWA 2001'));

const debit = (realm) =>
  gateway.request(
    {
      application: 4,
      command: 272,
      avps: { ...SMS_DEBIT, 'Origin-Host': 'gateway.example.net', 'Destination-Realm': realm },
    },
    { timeoutMs: 10_000 },
  );
const answer = await debit('example.org');
const otherRealm = await debit('example.invalid').catch(({ message }) => message);
const keptLinks = links.map(({ state }) => state === 'open');
await Promise.all([gateway.stop(), server.stop()]);
console.log(
  JSON.stringify({
    answer: { result: answer.resultCode, from: answer.avps.get('Origin-Host') },
    routeRecord,
    otherRealm,
    keptLinks,
    gatewayHeard: [...heard.initiator].sort(),
    serverHeard: [...heard.responder].sort(),
  }),
);
