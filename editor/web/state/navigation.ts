import { batch, computed, signal } from '@preact/signals';
import type { Location } from '../../../dsl/program.ts';
import { files } from './draft.ts';
import { storedSignal } from './stored.ts';

export type View = 'Scripts' | 'Live' | 'Phones' | 'History' | 'Nodes' | 'Deploy';
export type Tool = 'Plan' | 'Try it' | 'Features';

export const view = signal<View>('Scripts');
export const tool = storedSignal<Tool>('tool', 'Plan');
export const toolsShown = storedSignal('tools-shown', true);

export const linesWrapped = storedSignal('lines-wrapped', false);
export const cursorLine = signal(1);

const rememberedTabs = storedSignal<readonly string[]>('tabs', []);
const rememberedFile = storedSignal('file', '');

export const openTabs = computed(() => rememberedTabs.value.filter((path) => files.value.has(path)));
export const activeFile = computed(() =>
  openTabs.value.includes(rememberedFile.value) ? rememberedFile.value : openTabs.value.at(-1),
);

/** Where the editor should go next. */
export const destination = signal<{ readonly location?: Location; readonly focus: boolean }>();

export function openFile(target: string | Location, { focus = true } = {}): void {
  const [path, location] = typeof target === 'string' ? [target] : [target.file, target];
  if (!files.value.has(path)) return;
  batch(() => {
    if (!openTabs.value.includes(path)) rememberedTabs.value = [...openTabs.value, path];
    rememberedFile.value = path;
    view.value = 'Scripts';
    destination.value = { location, focus };
  });
}

export function closeTab(path: string): void {
  rememberedTabs.value = openTabs.value.filter((open) => open !== path);
}

export function showTool(name: Tool): void {
  batch(() => {
    view.value = 'Scripts';
    toolsShown.value = true;
    tool.value = name;
  });
}

export function showView(name: View): void {
  view.value = name;
}
