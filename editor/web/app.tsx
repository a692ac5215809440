import { CircleX, GitMerge, HardDrive, KeyRound, Moon, Rocket, Sun, Unplug } from 'lucide-preact';
import { CanaryBanner } from './cluster/canary-banner.tsx';
import { NodesView } from './cluster/nodes-view.tsx';
import { DeployView } from './deploy/deploy-view.tsx';
import { HistoryView } from './deploy/history-view.tsx';
import { LiveView } from './live/live-view.tsx';
import logo from './logo.svg';
import { PhonesView } from './phones/phones-view.tsx';
import { connection, setToken } from './state/api.ts';
import { changes, draftIsStored, newer } from './state/draft.ts';
import { project, refresh, status } from './state/gateway.ts';
import { showView, type View, view } from './state/navigation.ts';
import { theme, toggleTheme } from './state/theme.ts';
import { Banner, Button, Empty, IconButton, Tabs } from './ui/controls.tsx';
import { notify, Overlays } from './ui/dialogs.tsx';
import { Workbench } from './workbench/workbench.tsx';

const VIEWS = {
  Scripts: () => null,
  Live: LiveView,
  Phones: PhonesView,
  History: HistoryView,
  Nodes: NodesView,
  Deploy: DeployView,
};

export function App() {
  const Current = VIEWS[view.value];
  const signingIn = connection.value === 'needs token';
  return (
    <div class="app">
      <Header />
      {signingIn ? <SignIn /> : <Banners />}
      {project.value && (
        <div class="pane" hidden={signingIn}>
          <Workbench />
          {!signingIn && <Current />}
        </div>
      )}
      <Overlays />
    </div>
  );
}

function Header() {
  const names: View[] = status.value?.lab ? ['Scripts', 'Live', 'Phones', 'History'] : ['Scripts', 'Live', 'History'];
  if (status.value?.nodes) names.push('Nodes');
  const connected = connection.value === 'connected';
  const dark = theme.value === 'dark';
  return (
    <header class="bar top">
      <img src={logo} alt="" width={22} height={22} />
      <h1>Signalbox</h1>
      <span class="muted clip">{project.value?.name}</span>
      {project.value && <Tabs label="Views" names={names} selected={view} />}
      <span class="spacer" />
      {project.value?.access === 'read' && (
        <span class="chip warning" title="Your token cannot try or deploy a draft">
          read only
        </span>
      )}
      {status.value && (
        <span class="live-revision" title="The revision that new sessions start on">
          <i class={connected ? 'dot good' : 'dot error'} />
          {connected ? 'Live' : 'Last seen'} <code>{status.value.revision}</code>
        </span>
      )}
      <IconButton icon={dark ? Sun : Moon} label={dark ? 'Light theme' : 'Dark theme'} onClick={toggleTheme} />
      {project.value && (
        <Button
          icon={Rocket}
          tone={changes.value.length > 0 && view.value !== 'Deploy' ? 'primary' : undefined}
          title="Ctrl+S"
          onClick={() => showView('Deploy')}
        >
          Review and deploy
          {changes.value.length > 0 && <span class="chip">{changes.value.length}</span>}
        </Button>
      )}
    </header>
  );
}

function Banners() {
  const refused = status.value?.refused?.[0];
  return (
    <>
      {connection.value === 'lost' && (
        <Banner icon={Unplug} tone="error">
          The gateway is not answering. Your draft is kept in this browser, and the page reconnects by itself.
        </Banner>
      )}
      {!draftIsStored.value && (
        <Banner icon={HardDrive} tone="error">
          This browser has no room for the draft. Deploy it or copy it before you close the page.
        </Banner>
      )}
      {refused && (
        <Banner icon={CircleX} tone="warning">
          The files on disk have errors, so the last good revision stays live. {refused.file}:{refused.line}:{' '}
          {refused.message}
        </Banner>
      )}
      <CanaryBanner />
      {newer.value && view.value !== 'Deploy' && (
        <Banner icon={GitMerge} tone="warning" action={<Button onClick={() => showView('Deploy')}>See what</Button>}>
          The project has changed on the gateway since you began this draft.
        </Banner>
      )}
    </>
  );
}

function SignIn() {
  const submit = async (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    setToken(String(new FormData(event.currentTarget).get('token')).trim());
    await refresh();
    if (connection.value === 'needs token') notify(new Error('The gateway refused that token.'));
  };
  return (
    <Empty icon={KeyRound} title="This gateway needs its admin token">
      <p>
        It is <code>admin.token</code> in <code>signalbox.yaml</code>.
      </p>
      <form class="sign-in" onSubmit={submit}>
        <input class="field" type="password" name="token" aria-label="Token" autocomplete="off" required />
        <Button tone="primary">Sign in</Button>
      </form>
    </Empty>
  );
}
