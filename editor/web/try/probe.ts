import type { TriedMessage } from '../../../runtime/admin/editor-wire.ts';
import { storedSignal } from '../state/stored.ts';

/** What the form holds. `headers` has one `Name: value` a line. */
export type Probe = Required<Omit<TriedMessage, 'headers'>> & { readonly headers: string };

export const probe = storedSignal<Probe>('message', {
  kind: 'text',
  from: '+447700900001',
  to: '+447700900002',
  text: 'Hello',
  headers: '',
});

export function probeMessage(): TriedMessage {
  const { from, to, headers, ...rest } = probe.value;
  const pairs = [...headers.matchAll(/^\s*([^:\s]+)\s*:(.*)$/gm)].map(([, name, value = '']) => [name, value.trim()]);
  return { ...rest, from: from.replaceAll(' ', ''), to: to.replaceAll(' ', ''), headers: Object.fromEntries(pairs) };
}
