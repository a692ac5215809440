import type { Host } from '../host.ts';
import { systemClock } from './clock.ts';
import { systemDns } from './dns.ts';
import { request, serveHttp } from './http.ts';
import { systemRandom } from './random.ts';
import { bindDatagram, connect, listen } from './sockets.ts';

export const systemHost: Host = {
  clock: systemClock,
  random: systemRandom,
  network: { bindDatagram, listen, connect, request, serveHttp, dns: systemDns },
};
