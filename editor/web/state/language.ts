import { computed, effect, signal } from '@preact/signals';
import type { Catalogue } from '../../../dsl/catalogue.ts';
import type { Diagnostic } from '../../../dsl/diagnostic.ts';
import type { LanguageService } from '../../../dsl/service/language-service.ts';
import { compareFiles, type Files, files } from './draft.ts';
import { project } from './gateway.ts';
import type { Answer, Call } from './language-worker.ts';

/** Long enough that a word being typed is not marked letter by letter. */
const TYPING_PAUSE_MS = 200;

export const diagnostics = signal<readonly Diagnostic[]>([]);
export const isChecked = signal(false);
export const errorCount = computed(() => diagnostics.value.filter(({ severity }) => severity === 'error').length);

const worker = new Worker(new URL('./language-worker.ts', import.meta.url), { type: 'module' });
const waiting = new Map<number, (answer: Answer) => void>();
let lastId = 0;
let sent: { catalogue?: Catalogue; files: Files } = { files: new Map() };

worker.onmessage = ({ data }: MessageEvent<Answer>) => {
  waiting.get(data.id)?.(data);
  waiting.delete(data.id);
};

/** Asks the language service, which first hears of every edit made so far. */
export function language<Method extends keyof LanguageService>(
  method: Method,
  ...args: Parameters<LanguageService[Method]>
): Promise<ReturnType<LanguageService[Method]>> {
  sendEdits();
  return call(method, args) as Promise<never>;
}

function call(method: Call['method'], args: unknown[]): Promise<unknown> {
  const id = ++lastId;
  worker.postMessage({ id, method, args } satisfies Call);
  return new Promise((resolve, reject) =>
    waiting.set(id, ({ result, error }) => (error ? reject(new Error(error)) : resolve(result))),
  );
}

function sendEdits(): void {
  const { catalogue, omitted = [], testSchema } = project.peek() ?? {};
  if (catalogue !== sent.catalogue) {
    worker.postMessage({ catalogue, testSchema });
    // A list too large to edit still exists, and scripts may name it.
    for (const { path } of omitted) void call('setFile', [path, '']);
    sent = { catalogue, files: new Map() };
  }
  for (const { path, after } of compareFiles(sent.files, files.peek())) void call('setFile', [path, after]);
  sent.files = files.peek();
}

export function checkAsTheDraftChanges(): void {
  effect(() => {
    const checked = files.value;
    if (!project.value) return;
    const timer = setTimeout(async () => {
      const found = await language('diagnostics');
      if (checked === files.value) [diagnostics.value, isChecked.value] = [found, true];
    }, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  });
}
