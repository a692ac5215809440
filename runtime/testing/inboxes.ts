import { nearest } from '../../dsl/text/nearest.ts';
import { unknownName } from '../lab/checks.ts';
import type { Data } from '../lab/peer.ts';
import type { PeerMessage } from '../lab/peer-message.ts';
import { compare, matches } from './compare.ts';
import { Unmet } from './unmet.ts';

/** Remembers how far the steps have read in what each peer has received. */
export class Inboxes {
  private readonly readUpTo = new Map<string, number>();

  constructor(private readonly messages: readonly PeerMessage[]) {}

  take(peer: string, name: string, details: Data): boolean {
    const found = this.unread(peer, name).find(({ data }) => matches(details, data));
    if (!found) return false;
    rejectMisspelt(details, found);
    this.readUpTo.set(peer, found.sequence);
    return true;
  }

  /** Why `take` found nothing. */
  explain(peer: string, name: string, details: Data): Unmet {
    const [closest] = this.unread(peer, name)
      .map(({ data }) => compare(details, data))
      .sort((one, other) => one.length - other.length);
    if (closest) return new Unmet(`the ${name} that ${peer} received is different`, closest);
    const actual =
      this.unread(peer)
        .map(({ summary }) => summary)
        .join(', ') || 'nothing';
    return new Unmet(`${peer} did not receive ${name}`, [{ path: '', expected: name, actual }]);
  }

  refuse(peer: string, name: string | undefined, details: Data): void {
    const unread = this.unread(peer, name);
    for (const message of unread) rejectMisspelt(details, message);
    const found = unread.filter(({ data }) => matches(details, data));
    if (found.length === 0) return;
    const actual = found.map(({ summary }) => summary).join(', ');
    throw new Unmet(`${peer} received ${found[0]?.name}`, [
      { path: '', expected: name ? `no ${name}` : 'nothing', actual },
    ]);
  }

  private unread(peer: string, name?: string): PeerMessage[] {
    return this.messages
      .slice(this.readUpTo.get(peer) ?? 0)
      .filter(
        (message) => message.peer === peer && message.action === 'received' && message.name === (name ?? message.name),
      );
  }
}

/** A detail that is misspelt is always absent, so a step that wants it absent would pass for the wrong reason. */
function rejectMisspelt(details: Data, { data }: PeerMessage): void {
  const known = Object.keys(data);
  for (const key of Object.keys(details)) {
    const meant = key in data ? undefined : nearest(key, known);
    if (
      meant &&
      key.length > 4 &&
      Math.abs(meant.length - key.length) <= 1 &&
      meant.toLowerCase() !== key.toLowerCase()
    ) {
      throw unknownName('detail', key, known, [key]);
    }
  }
}
