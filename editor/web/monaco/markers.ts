import { effect } from '@preact/signals';
import { files } from '../state/draft.ts';
import { diagnostics } from '../state/language.ts';
import { modelOf, rangeOf } from './models.ts';
import { editor, MarkerSeverity } from './monaco.ts';

const SEVERITIES = { error: MarkerSeverity.Error, warning: MarkerSeverity.Warning };

export function showMarkers(): void {
  effect(() => {
    const all = diagnostics.value;
    for (const path of files.peek().keys()) {
      const markers = all
        .filter(({ file }) => file === path)
        .map((found) => ({
          ...rangeOf(found),
          message: found.message,
          code: found.code,
          severity: SEVERITIES[found.severity],
        }));
      const model = modelOf(path);
      if (model) editor.setModelMarkers(model, 'signalbox', markers);
    }
  });
}
