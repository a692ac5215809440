import { fileURLToPath } from 'node:url';

const scenario = (name) => ['-sf', fileURLToPath(new URL(`scenarios/${name}.xml`, import.meta.url))];

export const TRAFFIC = {
  call: { client: ['-sn', 'uac'], server: ['-sn', 'uas'] },
  message: { client: scenario('message-sender'), server: scenario('message-receiver') },
};

/** SIPp on `port`, with its media and control sockets on loopback too. */
export function sipp(port: number, options: (string | number)[], address = '127.0.0.1') {
  const sockets = ['-i', address, '-p', port, '-mi', address, '-mp', 6000 + (port % 100) * 10, '-ci', '127.0.0.1'];
  return ['sipp', ...sockets, '-nostdin', '-buff_size', 4_000_000, ...options].map(String);
}

export async function resultOf(program) {
  await program.exited;
  const total = (row) =>
    Number([...program.output.matchAll(new RegExp(`${row} call\\s*\\|\\s*\\d+\\s*\\|\\s*(\\d+)`, 'g'))].at(-1)?.[1]);
  return { successful: total('Successful'), failed: total('Failed') };
}
