import { silentLogger } from '../../../../runtime/host/logger.ts';
import { VirtualHost } from '../../../../runtime/host/virtual/virtual-host.ts';
import { describeM3ua } from '../../../../runtime/protocols/ss7/describe.ts';
import { encodeM3ua, encodeProtocolData, Kind } from '../../../../runtime/protocols/ss7/m3ua/message.ts';
import { encodeSccp } from '../../../../runtime/protocols/ss7/sccp/message.ts';
import { TcapStack } from '../../../../runtime/protocols/ss7/tcap/stack.ts';
import { tcpTransport } from '../../../../runtime/protocols/ss7/transport/tcp.ts';

export const GATEWAY = { ri: 'gt', digits: '447700900147', ssn: 8 };
export const PEER = { ri: 'gt', digits: '44770090010', ssn: 6 };
export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const inM3ua = (data) =>
  encodeM3ua(Kind.DATA, { protocolData: encodeProtocolData({ opc: 2, dpc: 1, si: 3, ni: 2, sls: 0, data }) });

export function link(transport, options = {}) {
  const endpoint = { address: '127.0.0.1', port: options.port ?? 2905 };
  const times = { heartbeatMs: 0, reconnectMs: 2000 };
  return { name: 'stp', role: 'connect', pointCode: 2, transport, endpoint, ...times, ...options };
}

export function newStack(host, links, begun = (_opening) => {}, options = {}) {
  const times = { invokeTimeoutMs: 5000, answerTimeoutMs: 600_000, idleTimeoutMs: 60_000 };
  const all = { pointCode: 1, networkIndicator: 2, address: GATEWAY, nodeId: 7, maxDialogues: 1e6, ...times };
  return new TcapStack({ ...all, links, ...options }, host, silentLogger, { admits: () => true, begun });
}

/** Begins a dialogue with one invoke, and collects what its user is told. */
export function ask(stack, context, operation, argument, options = {}) {
  const dialogue = stack.open(context, { to: PEER, ...options });
  const told = [];
  dialogue.user = { indicate: (indication) => told.push(indication) };
  dialogue.invocations.add({ type: 'invoke', operation, argument });
  dialogue.send();
  return { dialogue, told };
}

/** The far end of a link, played by hand. */
export class RawPeer {
  frames: Buffer[] = [];
  history: Buffer[] = [];
  connections = 0;
  closed = false;
  pipe;

  constructor(readonly host) {}

  async listen(port = 2905) {
    this.listener = await tcpTransport(this.host.network).listen({ address: '127.0.0.1', port }, (pipe) =>
      this.use(pipe),
    );
    return this;
  }

  use(pipe) {
    this.pipe = pipe;
    this.connections++;
    this.closed = false;
    pipe.read({
      message: (bytes) => this.frames.push(bytes) && this.history.push(bytes),
      closed: () => {
        this.closed = true;
      },
    });
  }

  /** What has come since the last look, decoded. */
  take() {
    return this.frames.splice(0).map(describeM3ua);
  }

  takeTcap() {
    return this.take().map(({ protocolData }) => protocolData.sccp.tcap);
  }

  async send(bytes) {
    this.pipe.send(bytes);
    await this.host.clock.advance();
  }

  async activate() {
    await this.host.clock.advance();
    await this.send(encodeM3ua(Kind.ASPUP_ACK));
    await this.send(encodeM3ua(Kind.ASPAC_ACK));
    return this.take();
  }

  sendSccp(message) {
    const data = Buffer.isBuffer(message)
      ? message
      : encodeSccp({ type: 'UDT', called: GATEWAY, calling: PEER, ...message });
    return this.send(inM3ua(data));
  }
}

/** A stack with one active link to a raw peer. */
export async function stackAndPeer(linkOptions = {}, options = {}) {
  const host = new VirtualHost();
  const peer = await new RawPeer(host).listen();
  const openings = [];
  const stack = newStack(host, [link(tcpTransport(host.network), linkOptions)], (each) => openings.push(each), options);
  await stack.start();
  const greeting = await peer.activate();
  return { host, peer, stack, openings, greeting, wait: (ms = 0) => host.clock.advance(ms) };
}
