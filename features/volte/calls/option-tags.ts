import type { SipMessage } from 'signalbox';

export function removeOptionTag(message: SipMessage, header: string, tag: string): void {
  if (!message.lists(header, tag)) return;
  const others = message.list(header).filter((other) => other.toLowerCase() !== tag);
  message.set(header, others.length > 0 ? others.join(', ') : []);
}
