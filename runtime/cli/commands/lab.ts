import { setTimeout as sleep } from 'node:timers/promises';
import { YamlFile } from '../../../dsl/text/yaml-file.ts';
import { UserError } from '../../host/errors.ts';
import { merge } from '../../lab/data.ts';
import type { Data } from '../../lab/peer.ts';
import type { PeerMessage, PeerStatus } from '../../lab/peer-message.ts';
import { show } from '../../testing/compare.ts';
import { drawLadder, rungOf } from '../../tracing/ladder.ts';
import { printable } from '../colour.ts';
import { ExitStatus, print, UsageError } from '../command.ts';
import { AdminClient, RefusalError, type RemoteOptions } from '../remote/admin-client.ts';
import { POLL_INTERVAL_MS, pollUntilInterrupted } from '../remote/polling.ts';

/** What follows from an action is over when this many polls in a row bring nothing. */
const QUIET_POLLS = 2;
const MOST_POLLS = 25;

interface Reading {
  readonly messages: PeerMessage[];
  readonly cursor: number;
}

class RemoteLab {
  private constructor(
    private readonly gateway: AdminClient,
    readonly peers: readonly PeerStatus[],
    private cursor: number,
  ) {}

  static async open(options: RemoteOptions): Promise<RemoteLab> {
    const gateway = await AdminClient.for('.', options);
    const { peers, cursor } = await gateway
      .request<{ peers: PeerStatus[]; cursor: number }>('/api/lab')
      .catch((error) => {
        const isAbsent = error instanceof RefusalError && error.status === 404;
        throw isAbsent
          ? new UserError(`the gateway at ${gateway.url} has no lab; start it with "signalbox serve --lab"`)
          : error;
      });
    return new RemoteLab(gateway, peers, cursor);
  }

  numberOf(nameOrNumber: string): unknown {
    return this.peers.find(({ name }) => name === nameOrNumber)?.config.number ?? nameOrNumber;
  }

  send(peer: string, name: string, details: Data = {}): Promise<number> {
    return this.act(peer, '/send', { name, details });
  }

  /** Acts, then draws what follows. */
  async act(peer: string, action: string, body: Data, method?: 'PATCH'): Promise<number> {
    await this.gateway.request(`/api/lab/peers/${encodeURIComponent(peer)}${action}`, body, method);
    const messages: PeerMessage[] = [];
    for (let polls = 0, quiet = 0; quiet < QUIET_POLLS && polls < MOST_POLLS; polls++) {
      await sleep(POLL_INTERVAL_MS);
      const more = await this.newMessages();
      messages.push(...more);
      quiet = more.length > 0 ? 0 : quiet + 1;
    }
    const startMs = messages[0]?.atMs ?? 0;
    const ladder = drawLadder(messages.map((message) => rungOf({ ...message, atMs: message.atMs - startMs })));
    const texts = messages.filter(textOf).map((message) => `\n${lineOf(message)}`);
    print(messages.length > 0 ? [...ladder, ...texts].join('\n') : 'Done; no message followed.');
    return ExitStatus.Fine;
  }

  async newMessages(): Promise<PeerMessage[]> {
    const { messages, cursor } = await this.gateway.request<Reading>(`/api/lab/messages?after=${this.cursor}`);
    this.cursor = cursor;
    return messages;
  }
}

function action(perform: (lab: RemoteLab, peer: string, words: string[]) => Promise<number>) {
  return async ([peer = '', ...words]: string[], options: RemoteOptions) =>
    perform(await RemoteLab.open(options), peer, words);
}

export const text = action((lab, phone, [to = '', ...words]) =>
  lab.send(phone, 'text', { to: lab.numberOf(to), text: words.join(' ') }),
);
export const call = action((lab, phone, [to = '']) => lab.send(phone, 'INVITE', { to: lab.numberOf(to) }));
export const answer = action((lab, phone) => lab.send(phone, '200', { method: 'INVITE' }));
export const reject = action((lab, phone) => lab.send(phone, '486', { method: 'INVITE' }));
export const hangup = action((lab, phone) => lab.act(phone, '/hang-up', {}));
export const register = action((lab, phone) => lab.send(phone, 'register'));
export const deregister = action((lab, phone) => lab.send(phone, 'deregister'));
export const off = action((lab, phone) => lab.act(phone, '', { switchedOff: true }, 'PATCH'));
export const on = action((lab, phone) => lab.act(phone, '', { switchedOff: false }, 'PATCH'));
export const set = action((lab, peer, words) => lab.act(peer, '', dataOf(words), 'PATCH'));
export const send = action((lab, peer, [name = '', ...words]) => {
  const details = dataOf(words);
  return lab.send(peer, name, typeof details.to === 'string' ? { ...details, to: lab.numberOf(details.to) } : details);
});

export const status = action(async ({ peers }) => {
  const width = Math.max(...peers.map(({ name }) => name.length));
  for (const { name, kind, config, state } of peers) {
    const facts = Object.entries({ ...config, ...state }).filter(
      ([, value]) => !Array.isArray(value) || value.length > 0,
    );
    print(
      printable(`${name.padEnd(width)}  ${kind}  ${facts.map(([key, value]) => `${key}: ${show(value)}`).join(', ')}`),
    );
  }
  return ExitStatus.Fine;
});

export const watch = action(async (lab) => {
  await pollUntilInterrupted(Number.POSITIVE_INFINITY, async () => {
    for (const message of await lab.newMessages()) print(lineOf(message));
  });
  return ExitStatus.Fine;
});

function textOf({ action, data }: PeerMessage): unknown {
  return action === 'received' ? (data.text ?? (data.contentType === 'text/plain' ? data.body : undefined)) : undefined;
}

function lineOf(message: PeerMessage): string {
  const content = textOf(message);
  return printable(
    `${message.peer} ${message.action} ${message.summary}${content === undefined ? '' : `: ${show(content)}`}`,
  );
}

/** Each word is `path.to.name=value`, with the value in YAML. */
function dataOf(words: readonly string[]): Data {
  const entries = words.map((word) => {
    const [, path, written] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (!path) throw new UsageError(`"${word}" is not of the form name=value`);
    const value = new YamlFile('', `value: ${written}`).value({}, ['value']);
    return path
      .split('.')
      .reduceRight((inner, name) => ({ [name]: inner }), value === undefined ? written : value) as Data;
  });
  return entries.reduce(merge, {});
}
