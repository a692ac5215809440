import { FileCode, FlaskConical, List, SlidersHorizontal } from 'lucide-preact';
import { kindOf } from '../../../dsl/text/file-kinds.ts';

const ICONS = { script: FileCode, settings: SlidersHorizontal, list: List, test: FlaskConical };

export function FileIcon({ path }: { path: string }) {
  const kind = kindOf(path) ?? 'script';
  const Icon = ICONS[kind];
  return <Icon class={`${kind}-icon`} />;
}
