import { computed, effect, signal } from '@preact/signals';
import { storedSignal } from './stored.ts';

type Theme = 'light' | 'dark';

const darkSystem = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = signal<Theme>(darkSystem.matches ? 'dark' : 'light');
const chosenTheme = storedSignal<Theme | 'system'>('theme', 'system');

export const theme = computed(() => (chosenTheme.value === 'system' ? systemTheme.value : chosenTheme.value));

/** Switching back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const other = theme.value === 'dark' ? 'light' : 'dark';
  chosenTheme.value = other === systemTheme.value ? 'system' : other;
}

darkSystem.addEventListener('change', ({ matches }) => {
  systemTheme.value = matches ? 'dark' : 'light';
});
effect(() => {
  document.documentElement.dataset.theme = theme.value;
});
