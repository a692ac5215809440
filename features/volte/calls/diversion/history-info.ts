import { addressUri, parseSipAddress, type SipRequest } from 'signalbox';
import { isSameIdentity } from '../../numbers.ts';
import type { Home } from '../../settings.ts';

/** RFC 4458 §2.2, as TS 24.604 §4.5.2.6.2.2 uses it. */
const DIVERSION_CAUSE = /^[^?]*;cause=(?:302|404|408|480|486|487|503)\b/i;

/** The History-Info of a request (RFC 7044), ending in an entry for the user that the request is now for. */
export class History {
  private readonly earlier: string[];
  private readonly last: { readonly uri: string; readonly parameters: string; readonly index: string };

  constructor(request: SipRequest, home: Home) {
    this.earlier = request.list('History-Info');
    const entry = this.earlier.at(-1) ?? '';
    const address = parseSipAddress(entry);
    const lastIndex = address?.parameters.get('index');
    if (address && lastIndex && isSameIdentity(address.uri.replace(/\?.*/, ''), request.uri, home)) {
      this.earlier.pop();
      this.last = { uri: address.uri, parameters: entry.slice(entry.lastIndexOf('>') + 1), index: lastIndex };
    } else {
      const index = lastIndex ? `${lastIndex}.1` : '1';
      this.last = { uri: request.uri, parameters: `;index=${index}`, index };
    }
  }

  /** The entries, with one more for the `branch`th new target. `headers` go in the URI of the present user's entry. */
  retargeted(target: string, { branch = 1, isMapped = true, headers = [] as readonly string[] } = {}): string[] {
    const { uri, parameters, index } = this.last;
    const added = headers.filter((header) => !uri.includes(header));
    return [
      ...this.earlier,
      `<${withUriHeaders(uri, added)}>${parameters}`,
      `<${target}>;index=${index}.${branch}${isMapped ? `;mp=${index}` : ''}`,
    ];
  }
}

export function withUriHeaders(uri: string, headers: readonly string[]): string {
  if (headers.length === 0) return uri;
  // A tel URI cannot carry headers (RFC 7044 §5).
  const sipUri = asSipUri(uri, 'unknown.invalid');
  return `${sipUri}${sipUri.includes('?') ? '&' : '?'}${headers.join('&')}`;
}

/** RFC 3261 §19.1.6. */
export function asSipUri(uri: string, domain: string): string {
  return /^tel:/i.test(uri) ? `sip:${uri.slice(4)}@${domain};user=phone` : uri;
}

/** How often a request has been diverted, by History-Info or by the older Diversion header (RFC 5806). */
export function diversionsOf(request: SipRequest): number {
  const entries = request.list('History-Info').filter((entry) => DIVERSION_CAUSE.test(addressUri(entry) ?? ''));
  const counters = request
    .list('Diversion')
    .map((entry) => Number(parseSipAddress(entry)?.parameters.get('counter')) || 1);
  return Math.max(
    entries.length,
    counters.reduce((sum, counter) => sum + counter, 0),
  );
}
