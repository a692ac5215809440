import { digitsOf } from '../../protocols/sip/message/uri.ts';
import type { RecordedMessage, TestDraft } from '../peer.ts';

/** A subscriber for whom the session found a registration is registered in the test. */
export function registrationsFromTrace(messages: readonly RecordedMessage[], draft: TestDraft): void {
  const own = messages.filter(({ protocol }) => protocol === 'store');
  own.forEach(({ summary }, index) => {
    const number = digitsOf(/^list assocuris (\S+)$/.exec(summary)?.[1] ?? '');
    if (number && /^[1-9]\d* rows?$/.test(own[index + 1]?.summary ?? ''))
      draft.subscriber(number, { registered: true });
  });
}
