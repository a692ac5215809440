import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { isLoopback, parseEndpoint } from '../host/endpoint.ts';
import type { AdminConfig } from './config.ts';
import { type Caller, HttpError } from './route.ts';
import type { Access } from './wire.ts';

/** Decides who may ask what of the admin listener. */
export class Guard {
  private readonly tokens: readonly { digest: Buffer; access: Access; name?: string }[];
  private readonly proxyHosts: ReadonlySet<string>;
  private readonly ownHosts: readonly string[];
  private readonly isExposed: boolean;

  constructor({ listen, token, tokens, allowedHosts }: AdminConfig) {
    const address = parseEndpoint(listen)?.address ?? '';
    this.isExposed = !isLoopback(address);
    this.ownHosts = [address, ...(this.isExposed ? [hostname()] : [])].map((name) => name.toLowerCase());
    this.proxyHosts = new Set(
      allowedHosts.map((host) => hostOf(host.includes('://') ? host : `http://${host}`)?.name ?? host),
    );
    this.tokens = [...(token ? [{ token, access: 'deploy' as const }] : []), ...tokens].map(
      ({ token: secret, ...holder }) => ({
        ...holder,
        digest: digestOf(secret),
      }),
    );
  }

  /** Throws the `HttpError` to answer with, unless the request may go ahead. */
  admit(headers: IncomingHttpHeaders, address: string, needed: Access): Caller {
    this.checkHostAndOrigin(headers, needed);
    if (this.tokens.length === 0) return { access: 'deploy', address };
    if (needed === 'public') return { access: 'public', address };

    const offered = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
    if (!offered) throw new HttpError(401, 'this needs a token: send "Authorization: Bearer TOKEN"');
    const digest = digestOf(offered);
    const holder = this.tokens.find((token) => timingSafeEqual(token.digest, digest));
    if (!holder) throw new HttpError(401, 'the token is not valid');
    if (needed === 'deploy' && holder.access !== 'deploy') throw new HttpError(403, 'this token may only read');
    return { access: holder.access, author: holder.name, address };
  }

  /** A web page must not reach the gateway through its visitor's browser, directly or by rebinding a DNS name. */
  private checkHostAndOrigin(headers: IncomingHttpHeaders, needed: Access): void {
    const host = /^[\w.:[\]-]+$/.test(headers.host ?? '') ? hostOf(`http://${headers.host}`) : undefined;
    if (!host || !this.isOwnName(host.name)) {
      throw new HttpError(403, 'the Host header does not name this gateway; add the name to admin.allowedHosts');
    }
    const isForeignOrigin = headers.origin !== undefined && !this.isOwnOrigin(headers.origin, host.authority);
    const isForeignSite = needed !== 'public' && /^(cross|same)-site$/.test(String(headers['sec-fetch-site']));
    if (isForeignOrigin || isForeignSite)
      throw new HttpError(403, 'requests from the pages of another origin are refused');
  }

  private isOwnName(name: string): boolean {
    return (
      isLoopback(name) ||
      this.ownHosts.includes(name) ||
      this.proxyHosts.has(name) ||
      (this.isExposed && isIP(name) !== 0)
    );
  }

  /** A proxy may replace the Host header, so its names count as origins too. */
  private isOwnOrigin(text: string, authority: string): boolean {
    const origin = hostOf(text);
    return origin !== undefined && (origin.authority === authority || this.proxyHosts.has(origin.name));
  }
}

function hostOf(url: string): { name: string; authority: string } | undefined {
  if (!URL.canParse(url)) return undefined;
  const { hostname: name, host: authority } = new URL(url);
  return { name: name.replace(/^\[|\]$/g, ''), authority };
}

/** Digests have one length, which comparing in constant time needs. */
function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}
