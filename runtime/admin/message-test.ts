import { merge } from '../lab/data.ts';
import { labSetup } from '../lab/lab.ts';
import type { Data, Sections } from '../lab/peer.ts';
import type { ValidProject } from '../project/load-project.ts';
import type { TriedMessage } from './editor-wire.ts';

const ANSWERING = { on: { INVITE: [180, { status: 200, after: '1s' }] } };

const digitsOf = (number: unknown) => String(number).replace(/^\+/, '');

/** One call or text as a test file that expects nothing, among the peers of `serve --lab`. */
export async function messageTest(
  { directory, setup }: ValidProject,
  { kind, from, to, text, headers }: TriedMessage,
): Promise<string> {
  const sections = structuredClone(setup.config.sections) as Sections;
  const lab = await labSetup(directory, sections);
  const peers = Object.entries(lab.peers as Record<string, Data>);
  const [sender, own = { number: from }] = peers.find(([, { number }]) => digitsOf(number) === digitsOf(from)) ?? [
    'caller',
  ];
  const phones = peers.filter(([, { number, on }]) => number && on).map(([name]) => [name, ANSWERING]);
  // Without an SS7 side there is no service centre, and a text is a plain MESSAGE.
  const [name, content] =
    kind === 'call' ? ['INVITE'] : sections.ss7 ? ['text', { text }] : ['MESSAGE', { body: text }];
  const test = merge(lab, {
    name: `${kind} to ${to}`,
    peers: { ...Object.fromEntries(phones), [sender]: own },
    steps: [{ [`${sender} sends ${name}`]: { to, headers, ...content } }, 'wait 5s', 'everyone hangs up', 'wait 2m'],
  });
  return JSON.stringify({ tests: [test] });
}
