import { FileCode, FlaskConical, List, SlidersHorizontal } from 'lucide-preact';

export function FileIcon({ path }: { path: string }) {
  if (path.endsWith('.featurescript')) return <FileCode class="script-icon" />;
  if (path.endsWith('.test.yaml')) return <FlaskConical class="test-icon" />;
  return path.startsWith('lists/') ? <List class="list-icon" /> : <SlidersHorizontal class="muted" />;
}
