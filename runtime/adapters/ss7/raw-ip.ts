import { createRequire } from 'node:module';
import { isIPv6 } from 'node:net';
import { join } from 'node:path';
import { messageOf, UserError } from '../../host/errors.ts';
import type { Network } from '../../host/network.ts';

const SCTP_PROTOCOL = 132;
const MAX_IP_PACKET = 65_535;
const ALTERNATIVE = 'or give the link a udpPort, if the peer takes SCTP in UDP';

interface RawSocket {
  on(event: 'message', listener: (packet: Buffer, source: string) => void): void;
  on(event: 'error', listener: () => void): void;
  send(bytes: Buffer, offset: number, length: number, address: string, sent: () => void): void;
  close(): void;
}

interface RawSockets {
  createSocket(options: { protocol: number; bufferSize: number }): RawSocket;
}

/** SCTP straight over IPv4. The native package that this takes is the operator's to install, in the project folder. */
export function rawIp(directory: string): Network['bindDatagram'] {
  let sockets: RawSockets;
  try {
    sockets = createRequire(join(directory, 'signalbox.yaml'))('raw-socket');
  } catch {
    throw new UserError(`SCTP over IP needs a package: run "npm install raw-socket" in ${directory}, ${ALTERNATIVE}`);
  }
  return async (local, receive) => {
    if (isIPv6(local.address)) throw new UserError(`SCTP over IP is for IPv4: use an IPv4 address, ${ALTERNATIVE}`);
    let socket: RawSocket | undefined;
    try {
      socket = sockets.createSocket({ protocol: SCTP_PROTOCOL, bufferSize: MAX_IP_PACKET });
    } catch (error) {
      throw new UserError(`SCTP over IP needs CAP_NET_RAW (${messageOf(error)}): grant it, ${ALTERNATIVE}`);
    }
    // A packet that cannot be sent or read is a lost packet, which SCTP repairs.
    socket.on('error', () => {});
    socket.on('message', (packet, address) => {
      // The socket cannot be bound, so it hears every address of the machine; and it reuses its buffer.
      if (local.address !== '0.0.0.0' && packet.subarray(16, 20).join('.') !== local.address) return;
      receive(Buffer.from(packet.subarray(((packet[0] ?? 0) & 0xf) * 4)), { address, port: 0 });
    });
    return {
      local,
      send: (bytes, to) => socket?.send(bytes, 0, bytes.length, to.address, () => {}),
      async close() {
        socket?.close();
        socket = undefined;
      },
    };
  };
}
