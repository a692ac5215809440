import './theme.css';
import './ui/ui.css';
import './app.css';
import { render } from 'preact';
import { App } from './app.tsx';
import { registerGrammars } from './monaco/grammars.ts';
import { showMarkers } from './monaco/markers.ts';
import { followDraft } from './monaco/models.ts';
import { registerProviders } from './monaco/providers.ts';
import { followTheme } from './monaco/themes.ts';
import { listenForShortcuts } from './shortcuts.ts';
import { watchGateway } from './state/gateway.ts';
import { checkAsTheDraftChanges } from './state/language.ts';
import { showTrialInEditor } from './try/decorations.ts';

registerGrammars();
registerProviders();
followTheme();
followDraft();
checkAsTheDraftChanges();
showMarkers();
showTrialInEditor();
listenForShortcuts();
void watchGateway();
// Monaco measures its font once.
await Promise.allSettled([document.fonts.load('13px "JetBrains Mono"')]);
render(<App />, document.body);
