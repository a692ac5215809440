import { type Signal, useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';

/** The latest result of `load`, which runs again when `inputs` change and, if given, after each `everyMs`. */
export function useLoaded<Value>(
  load: () => Promise<Value>,
  inputs: readonly unknown[],
  everyMs?: number,
): { value: Signal<Value | undefined>; error: Signal<Error | undefined> } {
  const value = useSignal<Value>();
  const error = useSignal<Error>();
  useEffect(() => {
    let current = true;
    let timer: number | undefined;
    const run = async () => {
      try {
        const loaded = await load();
        if (current) [value.value, error.value] = [loaded, undefined];
      } catch (failure) {
        if (current) error.value = failure as Error;
      }
      if (current && everyMs) timer = window.setTimeout(run, everyMs);
    };
    void run();
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, inputs);
  return { value, error };
}
