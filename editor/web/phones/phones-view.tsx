import { Smartphone } from 'lucide-preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { PeerMessage, PeerStatus } from '../../../runtime/lab/peer-message.ts';
import { api } from '../state/api.ts';
import { status } from '../state/gateway.ts';
import { TraceView } from '../trace/trace-view.tsx';
import { stepOfMessage } from '../try/result-view.tsx';
import { Empty } from '../ui/controls.tsx';
import { useLoaded } from '../ui/hooks.ts';
import { Phone } from './phone.tsx';
import './phones.css';

const POLL_MS = 500;
const MAX_MESSAGES = 300;

export function PhonesView() {
  return <Lab key={status.value?.startedAt} />;
}

function Lab() {
  const heard = useRef({ cursor: 0, messages: [] as readonly PeerMessage[] });
  const poll = async () => {
    const { peers } = await api<{ peers: PeerStatus[] }>('lab');
    const { cursor, messages } = await api<typeof heard.current>(`lab/messages?after=${heard.current.cursor}`);
    if (messages.length > 0)
      heard.current = { cursor, messages: [...heard.current.messages, ...messages].slice(-MAX_MESSAGES) };
    return peers.filter(({ kind, config }) => kind === 'sip' && config.number && !config.playsFor);
  };
  const { value, error } = useLoaded(poll, [], POLL_MS);
  const { messages } = heard.current;
  const steps = useMemo(() => messages.map(stepOfMessage), [messages]);
  const [leftName, chooseLeft] = useState<string>();
  const [rightName, chooseRight] = useState<string>();
  const phones = value.value ?? [];
  const without = (phone: PeerStatus | undefined) => phones.filter((each) => each !== phone);
  const left = phones.find(({ name }) => name === leftName) ?? phones[0];
  const right = without(left).find(({ name }) => name === rightName) ?? without(left)[0];
  if (!left || !right)
    return <Empty icon={Smartphone} title={error.value?.message ?? 'Looking for two phones in the lab'} />;
  return (
    <main class="view phones">
      <Phone
        phone={left}
        other={right}
        messages={messages}
        choices={without(right)}
        onChoose={(name) => {
          chooseLeft(name);
          chooseRight(right.name);
        }}
      />
      <div class="pane surface network">
        {steps.length > 0 ? (
          <TraceView steps={steps} followsEnd />
        ) : (
          <Empty icon={Smartphone} title="Send a text, or make a call">
            <p>
              These phones talk through the live gateway, so they show what you have deployed. Their messages appear
              here.
            </p>
          </Empty>
        )}
      </div>
      <Phone phone={right} other={left} messages={messages} choices={without(left)} onChoose={chooseRight} />
    </main>
  );
}
