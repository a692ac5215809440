import { smsAddress } from '../../../runtime/protocols/sms/address.ts';
import { composeSms } from '../../../runtime/protocols/sms/compose.ts';
import { encodeTpdu } from '../../../runtime/protocols/sms/encode-tpdu.ts';

/** Every peer takes this long, so that a fault always finds messages half-way. */
export const ANSWER_AFTER_MS = 50;
export const ACKNOWLEDGED = 'acknowledged';

const GIVE_UP_MS = 15_000;
const PARTY = smsAddress('+447700900999');

/** The text is eight digits, which pack into the last seven octets of whatever carries it. */
const markOf = (bytes: Buffer) => bytes.subarray(-7).toString('hex');

/** What became of every message, as its sender and its next hop saw it. */
export class Ledger {
  readonly messages = [];
  open = 0;
  private readonly arrivals = new Set<string>();

  add(kind: 'submission' | 'delivery', gateway: number) {
    const serial = this.messages.length;
    const content = { protocolId: 0, ...composeSms(String(serial).padStart(8, '0'))[0] };
    const tpdu = encodeTpdu(
      kind === 'submission'
        ? { type: 'SMS-SUBMIT', reference: 1, recipient: PARTY, ...content }
        : { type: 'SMS-DELIVER', sender: PARTY, timestamp: '2026-01-01T00:00:00+00:00', ...content },
    );
    const message = {
      id: `${kind}-${serial}`,
      kind,
      gateway,
      tpdu,
      sentAt: performance.now(),
      endedAt: undefined,
      outcome: undefined,
      end: (outcome: string) => {
        if (!message.outcome) this.open--;
        // A late answer still shows what the gateway did.
        if (!message.outcome || message.outcome === 'time-out')
          Object.assign(message, { outcome, endedAt: performance.now() });
      },
    };
    setTimeout(message.end, GIVE_UP_MS, 'time-out');
    this.messages.push(message);
    this.open++;
    return message;
  }

  arrived(bytes: Buffer) {
    this.arrivals.add(markOf(bytes));
  }

  get acknowledged() {
    return this.messages.filter(({ outcome }) => outcome === ACKNOWLEDGED);
  }

  /** Acknowledged, and yet never seen by the next hop. */
  get lost() {
    return this.acknowledged.filter(({ tpdu }) => !this.arrivals.has(markOf(tpdu)));
  }

  /** Told something after which a sender gives up. TS 24.011 table 8.4 has the temporary RP causes. */
  get refusedForGood() {
    const isRetried =
      /^(acknowledged|time-out|SIP (408|5\d\d)|RP-ERROR (27|38|41|42|47)|TCAP .*|MAP (systemFailure|absentSubscriber.*|subscriberBusy.*))$/;
    return this.messages.filter(({ outcome }) => !isRetried.test(outcome));
  }

  failuresInWords() {
    const outcomes = this.messages.map(({ outcome }) => outcome).filter((outcome) => outcome !== ACKNOWLEDGED);
    const counted = [...new Set(outcomes)]
      .sort()
      .map((outcome) => `${outcomes.filter((each) => each === outcome).length} ${outcome}`);
    return counted.join(', ') || 'none';
  }
}
