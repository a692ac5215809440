import { isIP } from 'node:net';
import { addressUri } from '../../protocols/sip/message/address.ts';
import type { SipRequest } from '../../protocols/sip/message/message.ts';
import { parseSipUri, type SipUri } from '../../protocols/sip/message/uri.ts';
import { DEFAULT_PORTS, type LocalAddress } from '../../protocols/sip/transport/flow.ts';

/** Which URIs mean this gateway, and where a request goes next. */
export class Routing {
  private readonly names: ReadonlySet<string>;

  constructor(
    private readonly locals: readonly LocalAddress[],
    names: readonly string[],
    private readonly nextHop: string | undefined,
  ) {
    this.names = new Set(names.map((name) => name.toLowerCase()));
  }

  isOwn(uri: SipUri): boolean {
    const isName = this.names.has(uri.host);
    if (isName && uri.port === undefined) return true;
    const port = uri.port ?? DEFAULT_PORTS[uri.scheme === 'sips' ? 'tls' : 'udp'];
    return this.locals.some((local) => local.port === port && (isName || local.address === uri.host));
  }

  /** Takes the Route entries that brought the request here out of it (RFC 3261 §16.4), and gives the first. */
  takeOwnRoute(request: SipRequest): SipUri | undefined {
    if (!request.has('Route')) return undefined;
    const routes = request.list('Route');
    const uris = routes.map((route) => parseSipUri(addressUri(route) ?? ''));
    const foreign = uris.findIndex((uri, index) => !uri || !(this.isOwn(uri) || (index === 0 && this.mayBeOwn(uri))));
    const count = foreign < 0 ? routes.length : foreign;
    if (count > 0) request.set('Route', routes.slice(count));
    return count > 0 ? uris[0] : undefined;
  }

  nextHopFor(request: SipRequest): string | undefined {
    const route = request.first('Route');
    if (route) return addressUri(route);
    if (this.nextHop) return this.nextHop;
    const uri = parseSipUri(request.uri);
    return uri?.host && !this.isOwn(uri) ? request.uri : undefined;
  }

  /** An S-CSCF names an application server by a domain that the server need not know; the request did arrive here. */
  private mayBeOwn({ host, port }: SipUri): boolean {
    return !isIP(host) && (port === undefined || this.locals.some((local) => local.port === port));
  }
}
