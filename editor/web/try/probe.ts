import { stringify } from 'yaml';
import { storedSignal } from '../state/stored.ts';

export const PROBE_KINDS = ['Call', 'SIP MESSAGE', 'SMS'] as const;

export interface Probe {
  readonly kind: (typeof PROBE_KINDS)[number];
  readonly from: string;
  readonly to: string;
  readonly text: string;
  /** One `Name: value` a line. */
  readonly headers: string;
}

export const probe = storedSignal<Probe>('probe', {
  kind: 'Call',
  from: '+447700900001',
  to: '+447700900002',
  text: 'Hello',
  headers: '',
});

/** The message as a script test that expects nothing. Whoever is called rings, then answers. */
export function probeTest(): string {
  const { kind, from, to, text, headers: lines } = probe.value;
  const pairs = [...lines.matchAll(/^\s*([^:\s]+)\s*:(.*)$/gm)].map(([, name, value = '']) => [name, value.trim()]);
  const details = { to: to.trim(), headers: pairs.length > 0 ? Object.fromEntries(pairs) : undefined };
  const steps = {
    Call: [{ 'caller sends INVITE': details }, 'wait 5s'],
    'SIP MESSAGE': [{ 'caller sends MESSAGE': { ...details, body: text } }],
    SMS: [{ 'caller sends text': { ...details, text } }],
  }[kind];
  const network = { on: { INVITE: [180, { status: 200, after: '1s' }] } };
  const peers = { caller: { number: from.trim() }, network, ...(kind === 'SMS' && { hlr: {}, smsc: {} }) };
  return stringify({ tests: [{ name: `${kind} to ${to}`, peers, steps: [...steps, 'everyone hangs up', 'wait 2m'] }] });
}
