import type { Endpoint } from '../../../host/network.ts';

/** What a transaction needs of a Via value (RFC 3261 §20.42). */
export interface Via {
  readonly host: string;
  readonly port: number | undefined;
  readonly branch: string | undefined;
  /** The sender asks for the response at the port that it sent from (RFC 3581). */
  readonly wantsSourcePort: boolean;
}

export const BRANCH_COOKIE = 'z9hG4bK';

const SENT_BY = /^SIP\s*\/\s*2\.0\s*\/\s*[\w-]+\s+(?:\[([\da-f:.]+)\]|([\w.-]+))(?:\s*:\s*(\d{1,5}))?\s*(?:;|$)/i;
const BRANCH = /;\s*branch\s*=\s*([^;,\s]+)/i;
const RPORT = /;\s*rport\s*(?:=[\s\d]*)?(?=;|$)/i;
const RECEIVED = /;\s*received\s*=[^;]*/i;

export function parseVia(text: string): Via | undefined {
  const match = SENT_BY.exec(text);
  if (!match) return undefined;
  const port = match[3] === undefined ? undefined : Number(match[3]);
  if (port !== undefined && (port === 0 || port > 0xffff)) return undefined;
  return { host: match[1] ?? match[2] ?? '', port, branch: branchOf(text), wantsSourcePort: RPORT.test(text) };
}

export function branchOf(text: string): string | undefined {
  return BRANCH.exec(text)?.[1];
}

/** Records where a request really came from, unless its Via says so already (RFC 3261 §18.2.1, RFC 3581 §4). */
export function withSource(text: string, via: Via, { address, port }: Endpoint): string {
  if (!via.wantsSourcePort && via.host === address) return text;
  return `${text.replace(RECEIVED, '').replace(RPORT, `;rport=${port}`)};received=${address}`;
}
