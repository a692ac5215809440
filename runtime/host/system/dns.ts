import { lookup, resolveNaptr, resolveSrv } from 'node:dns/promises';
import type { Dns } from '../network.ts';

function noneIfAbsent(error: NodeJS.ErrnoException): never[] {
  if (error.code === 'ENOTFOUND' || error.code === 'ENODATA') return [];
  throw error;
}

export const systemDns: Dns = {
  naptr: (name) => resolveNaptr(name).catch(noneIfAbsent),
  srv: (name) => resolveSrv(name).catch(noneIfAbsent),
  addresses: (name) => lookup(name, { all: true }).then((found) => found.map(({ address }) => address), noneIfAbsent),
};
