import { type Signal, signal } from '@preact/signals';

/** The number is the version of the format of everything kept in the browser. */
export const storageKey = (name: string) => `signalbox.1.${name}`;

export function readStored<Value>(name: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(storageKey(name)) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

/** False if the browser's storage is full or switched off. */
export function writeStored(name: string, value: unknown): boolean {
  try {
    localStorage.setItem(storageKey(name), JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** A signal that survives a page reload. */
export function storedSignal<Value>(name: string, initial: Value): Signal<Value> {
  const stored = signal(readStored<Value>(name) ?? initial);
  stored.subscribe((value) => value !== (readStored(name) ?? initial) && writeStored(name, value));
  return stored;
}
