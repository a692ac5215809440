/** Phones, service centre and HLR that answer at once and keep nothing, so that the gateway is what is measured. */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { smsAddress } from '../../../runtime/protocols/sms/address.ts';
import { composeSms } from '../../../runtime/protocols/sms/compose.ts';
import { encodeTpdu } from '../../../runtime/protocols/sms/encode-tpdu.ts';
import { encodeRp, SMS_CONTENT_TYPE } from '../../../runtime/protocols/sms/rp.ts';
import { mapAddress } from '../../../runtime/protocols/ss7/operations/common-types.ts';
import { findContext } from '../../../runtime/protocols/ss7/operations/contexts.ts';
import { OPERATIONS } from '../../../runtime/protocols/ss7/operations/operations.ts';
import { Dialogue } from '../../../runtime/protocols/ss7/tcap/dialogue.ts';
import { TcapStack } from '../../../runtime/protocols/ss7/tcap/stack.ts';
import { tcpTransport } from '../../../runtime/protocols/ss7/transport/tcp.ts';

const SUBSCRIBERS = 1000;
const LOOPBACK = '127.0.0.1';
const CENTRE = mapAddress('447700900100');
const PEER = smsAddress('+447700900001');
const CONTENT = { protocolId: 0, ...composeSms('Running ten minutes late, start without me. See you there!')[0] };
const SUBMIT = encodeRp({
  type: 'RP-DATA',
  direction: 'mo',
  reference: 1,
  serviceCentre: smsAddress('+447700900100'),
  tpdu: encodeTpdu({ type: 'SMS-SUBMIT', reference: 1, recipient: PEER, ...CONTENT }),
});
const DELIVER = encodeTpdu({ type: 'SMS-DELIVER', sender: PEER, timestamp: '2026-01-01T00:00:00+00:00', ...CONTENT });
const ECHOED = /^(?:Via|From|To|Call-ID|CSeq):.*\r\n/gm;
const RP = { data: 1, ack: 3 };

const numberOf = (index) => `447700900${String(index % SUBSCRIBERS).padStart(3, '0')}`;
const headerOf = (head, name) => {
  const start = head.indexOf(`\r\n${name}: `) + name.length + 4;
  return head.slice(start, head.indexOf('\r', start));
};

export class SmsLoad {
  gatewayPort = 0;
  private readonly socket = createSocket({
    type: 'udp4',
    recvBufferSize: 1 << 22,
    lookup: (host, _, done) => done(null, host, 4),
  });
  private readonly waiting = new Map();
  private serial = 0;
  private readonly stack = new TcapStack(
    {
      pointCode: 2,
      networkIndicator: 0,
      links: [
        {
          ...{ name: 'gateway', role: 'listen', pointCode: 1, heartbeatMs: 0, reconnectMs: 0 },
          transport: tcpTransport(systemHost.network),
          endpoint: { address: LOOPBACK, port: 0 },
        },
      ],
      address: { ri: 'gt', digits: CENTRE.digits, ssn: 8 },
      nodeId: 1,
      ...{ invokeTimeoutMs: 10_000, answerTimeoutMs: 10_000, idleTimeoutMs: 10_000, maxDialogues: 100_000 },
    },
    systemHost,
    silentLogger,
    { admits: () => true, begun: (opening) => this.answer(opening) },
  );

  async start() {
    const listening = once(this.socket, 'listening');
    this.socket.on('message', (bytes) => this.receive(bytes)).bind(0, LOOPBACK);
    await Promise.all([listening, this.stack.start()]);
    this.sipPort = this.socket.address().port;
    return { sipPort: this.sipPort, ss7Port: this.stack.point.links[0].endpoint.port };
  }

  async stop() {
    this.socket.close();
    await this.stack.stop();
  }

  async registerAll() {
    for (let index = 0; index < SUBSCRIBERS; index++) {
      const number = numberOf(index);
      const own = this.head(
        'REGISTER',
        number,
        `device-${index}`,
        'Contact: <sip:192.0.2.1>;+g.3gpp.smsip;expires=3600\r\n',
      );
      const body = Buffer.from(`${own}Content-Length: 0\r\n\r\n`);
      const callId = this.request('REGISTER', number, 'Expires: 3600\r\nContent-Type: message/sip\r\n', body);
      await new Promise((resolve) => this.waiting.set(callId, resolve));
    }
  }

  /** MESSAGE, 202, MO-ForwardSM, its result, RP-ACK and 200. Calls back with whether it worked. */
  submit(done) {
    this.waiting.set(this.message(numberOf(this.serial), '', SUBMIT), done);
  }

  /** The routing query and its relay, MT-ForwardSM, MESSAGE, the report, the result and the HLR's status report. */
  deliver(done) {
    const msisdn = mapAddress(numberOf(this.serial++ * 7));
    this.invoke('sendRoutingInfoForSM', { msisdn, smRpPri: true, serviceCentreAddress: CENTRE }, ({ result }) => {
      if (!result) return done(false);
      const argument = { smRpDa: { imsi: result.imsi }, smRpOa: { serviceCentreAddress: CENTRE }, smRpUi: DELIVER };
      // Only a delivery over SIP brings the phone's report.
      this.invoke('mtForwardSM', argument, (outcome) => done(outcome.result?.smRpUi !== undefined));
    });
  }

  private invoke(operation, argument, answered) {
    const dialogue = new Dialogue(this.stack, findContext(OPERATIONS[operation].context), {
      to: { ri: 'pcssn', pc: 1, ssn: 147 },
    });
    dialogue.user = { indicate: ({ components: [outcome] }) => outcome && answered(outcome) };
    dialogue.invocations.add({ type: 'invoke', operation, argument });
    dialogue.send();
  }

  private answer({ dialogue, components: [invoke] }) {
    const { operation } = invoke;
    const route = { imsi: '001010000000001', locationInfoWithLmsi: { networkNodeNumber: CENTRE } };
    dialogue.invocations.add({
      type: 'result',
      operation,
      invoke,
      result: operation === 'sendRoutingInfoForSM' ? route : {},
    });
    dialogue.end();
  }

  private head(method, number, callId, headers) {
    return (
      `${method} sip:${LOOPBACK}:${this.gatewayPort} SIP/2.0\r\n` +
      `Via: SIP/2.0/UDP ${LOOPBACK}:${this.sipPort};branch=z9hG4bK${callId}\r\nMax-Forwards: 70\r\n` +
      `From: <tel:+${number}>;tag=1\r\nTo: <tel:+${number}>\r\nP-Asserted-Identity: <tel:+${number}>\r\n` +
      `Call-ID: ${callId}\r\nCSeq: 1 ${method}\r\n${headers}`
    );
  }

  private request(method, number, headers, body) {
    const callId = `load-${this.serial++}`;
    const head = `${this.head(method, number, callId, headers)}Content-Length: ${body.length}\r\n\r\n`;
    this.socket.send([head, body], this.gatewayPort, LOOPBACK);
    return callId;
  }

  private message(number, headers, body) {
    return this.request('MESSAGE', number, `${headers}Content-Type: ${SMS_CONTENT_TYPE}\r\n`, body);
  }

  private receive(bytes) {
    const bodyStart = bytes.indexOf('\r\n\r\n') + 4;
    const head = bytes.toString('latin1', 0, bodyStart);
    if (head.startsWith('SIP/2.0 202')) return;
    if (head.startsWith('SIP/2.0')) return this.finish(headerOf(head, 'Call-ID'), false);
    this.socket.send(
      `SIP/2.0 200 OK\r\n${head.match(ECHOED).join('')}Content-Length: 0\r\n\r\n`,
      this.gatewayPort,
      LOOPBACK,
    );
    const [type, reference] = bytes.subarray(bodyStart);
    if (type !== RP.data) return this.finish(headerOf(head, 'In-Reply-To'), type === RP.ack);
    const report = Buffer.of(2, reference, 0x41, 2, 0, 0);
    this.message(/\d+/.exec(head)[0], `In-Reply-To: ${headerOf(head, 'Call-ID')}\r\n`, report);
  }

  private finish(callId, worked) {
    const done = this.waiting.get(callId);
    this.waiting.delete(callId);
    done?.(worked);
  }
}
