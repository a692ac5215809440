import { signal } from '@preact/signals';
import { Bird } from 'lucide-preact';
import type { CanaryStatus } from '../../../runtime/admin/cluster-wire.ts';
import { api } from '../state/api.ts';
import { project, refresh, status } from '../state/gateway.ts';
import { Banner, Button } from '../ui/controls.tsx';
import { confirmed, notify } from '../ui/dialogs.tsx';
import { count } from '../ui/format.ts';

/** When the withdrawn canary that the reader has dismissed was started. */
const dismissed = signal<string>();

export function CanaryBanner() {
  const canary = status.value?.canary;
  if (canary?.state === 'running') return <Running canary={canary} />;
  if (canary?.state !== 'withdrawn' || dismissed.value === canary.startedAt) return null;
  const dismiss = () => {
    dismissed.value = canary.startedAt;
  };
  return (
    <Banner icon={Bird} tone="warning" action={<Button onClick={dismiss}>Dismiss</Button>}>
      The canary {canary.revision} was withdrawn{canary.reason ? `: ${canary.reason}` : ''}.
    </Banner>
  );
}

function Running({ canary: { revision, percent, numbers, sessions } }: { canary: CanaryStatus }) {
  const audience = [percent && `${percent}% of subscribers`, numbers.length && count(numbers.length, 'number')];
  const promote = async () => {
    const question = { title: `Promote ${revision}?`, text: "Its files replace the project's, and everyone gets it." };
    if (await confirmed({ ...question, action: 'Promote to everyone' })) await send('promote', { revision });
  };
  // Naming the live revision makes this harmless if the canary has just ended by itself.
  const withdraw = () => send('rollback', { to: status.value?.revision });
  const actions = project.value?.access === 'deploy' && (
    <>
      <Button onClick={withdraw}>Withdraw</Button>
      <Button onClick={promote}>Promote</Button>
    </>
  );
  return (
    <Banner icon={Bird} tone="warning" action={actions}>
      The canary {revision} runs for {audience.filter(Boolean).join(' and ')}. {sessions.canary.failed} of its{' '}
      {count(sessions.canary.started, 'session')} failed, against {sessions.live.failed} of {sessions.live.started} on
      the live revision.
    </Banner>
  );
}

async function send(path: string, body: object): Promise<void> {
  await api(path, body).catch(notify);
  await refresh();
}
