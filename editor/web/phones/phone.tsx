import { Phone as Handset, Pause, PhoneOff, Play, Power, SendHorizontal } from 'lucide-preact';
import { useEffect, useRef } from 'preact/hooks';
import type { PeerMessage, PeerStatus } from '../../../runtime/lab/peer-message.ts';
import { api } from '../state/api.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { notify } from '../ui/dialogs.tsx';

interface PhoneProps {
  readonly phone: PeerStatus;
  readonly other: PeerStatus;
  readonly messages: readonly PeerMessage[];
  /** The phones that could take this one's place, itself included. */
  readonly choices: readonly PeerStatus[];
  readonly onChoose: (name: string) => void;
}

interface Call {
  readonly state: string;
  readonly with: string;
  readonly holding?: boolean;
}

/** What the screen shows of a message: a text, a refusal, news of a call, or nothing. */
function bubbleOf({ name, action, summary, data }: PeerMessage): { kind: string; text: string } | undefined {
  const text = name === 'text' ? data.text : name === 'MESSAGE' ? data.body : undefined;
  if (typeof text === 'string') return { kind: action, text };
  const isEarlyMedia = name === '183' && data.sdp !== undefined;
  if (action === 'received' && (name === '181' || isEarlyMedia)) {
    return { kind: 'notice', text: isEarlyMedia ? 'Playing an announcement' : 'The call is being diverted' };
  }
  const isRefusal = action === 'received' && (/^[4-6]\d\d$/.test(name) || name === 'RP-ERROR');
  return isRefusal ? { kind: 'refused', text: summary } : undefined;
}

export function Phone({ phone, other, messages, choices, onChoose }: PhoneProps) {
  const screen = useRef<HTMLDivElement>(null);
  const path = `lab/peers/${encodeURIComponent(phone.name)}`;
  const isOff = phone.config.switchedOff === true;
  const call = (phone.state.calls as Call[] | undefined)?.at(-1);
  const own = messages.filter(({ peer }) => peer === phone.name);
  const send = (name: string, details = {}) => api(`${path}/send`, { name, details }).catch(notify);
  const submit = (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const [to, text] = [other.config.number, new FormData(event.currentTarget).get('text')];
    event.currentTarget.reset();
    void send('text', { to, text });
  };
  useEffect(() => void screen.current?.scrollTo(0, screen.current.scrollHeight), [own.length]);
  return (
    <section class={isOff ? 'phone off' : 'phone'} aria-label={`Phone of ${phone.name}`}>
      <header>
        <IconButton
          icon={Power}
          label={isOff ? 'Switch on' : 'Switch off'}
          onClick={() => api(path, { switchedOff: !isOff }, { method: 'PATCH' }).catch(notify)}
        />
        <h2>
          {choices.length > 1 ? (
            <select aria-label="Phone" value={phone.name} onChange={(event) => onChoose(event.currentTarget.value)}>
              {choices.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          ) : (
            phone.name
          )}
          <small class="muted">{isOff ? 'switched off' : String(phone.config.number)}</small>
        </h2>
        <IconButton
          icon={Handset}
          label={`Call ${other.name}`}
          disabled={isOff || !!call}
          onClick={() => send('INVITE', { to: other.config.number })}
        />
      </header>
      {call && (
        <div class="call">
          <span class="spacer">{call.holding ? 'holding' : call.state}</span>
          {call.state === 'connected' && (
            <IconButton
              icon={call.holding ? Play : Pause}
              label={call.holding ? 'Resume' : 'Hold'}
              onClick={() => send('INVITE', { sdp: call.holding ? 'sendrecv' : 'sendonly' })}
            />
          )}
          {call.state === 'ringing' && (
            <Button icon={Handset} tone="primary" onClick={() => send('200')}>
              Answer
            </Button>
          )}
          <Button icon={PhoneOff} tone="danger" onClick={() => api(`${path}/hang-up`, {}).catch(notify)}>
            End
          </Button>
        </div>
      )}
      <div ref={screen} class="scroll" role="log">
        {own.map((message) => {
          const bubble = bubbleOf(message);
          return (
            bubble && (
              <p key={message.sequence} class={`bubble ${bubble.kind}`}>
                {bubble.text}
              </p>
            )
          );
        })}
      </div>
      <form onSubmit={submit}>
        <input
          class="field spacer"
          name="text"
          aria-label="Text"
          placeholder={`Text ${other.name}`}
          autocomplete="off"
          disabled={isOff}
          required
        />
        <button type="submit" class="button primary" aria-label="Send" disabled={isOff}>
          <SendHorizontal />
        </button>
      </form>
    </section>
  );
}
