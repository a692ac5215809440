import { randomUUID } from 'node:crypto';
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';

async function bindUdp() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  return socket;
}

/** For a gateway in another process, whose port must be known beforehand. */
export async function freeUdpPort() {
  const socket = await bindUdp();
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

/** Sends a MESSAGE to a real gateway on loopback, to see what its scripts answer. */
export class UdpPhone {
  private readonly waiting = new Map();

  private constructor(
    private readonly socket: Socket,
    private readonly gatewayPort: number,
  ) {
    socket.on('message', (bytes) => {
      const [, status, callId] = /^SIP\/2.0 ([2-6]\d\d).*?Call-ID: (\S+)/s.exec(String(bytes)) ?? [];
      this.waiting.get(callId)?.(Number(status));
      this.waiting.delete(callId);
    });
  }

  static async open(gatewayPort: number) {
    return new UdpPhone(await bindUdp(), gatewayPort);
  }

  /** Gives the final status. */
  message(number = '447700900002') {
    const id = randomUUID();
    const lines = [
      `MESSAGE sip:${number}@example.com SIP/2.0`,
      `Via: SIP/2.0/UDP 127.0.0.1:${this.socket.address().port};branch=z9hG4bK${id}`,
      `From: <sip:447700900001@example.com>;tag=1`,
      `To: <sip:${number}@example.com>`,
      `Call-ID: ${id}`,
      'CSeq: 1 MESSAGE',
      'Max-Forwards: 70',
      'Content-Length: 0',
    ];
    this.socket.send(`${lines.join('\r\n')}\r\n\r\n`, this.gatewayPort, '127.0.0.1');
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  close() {
    this.socket.close();
  }
}
