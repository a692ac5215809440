import type { Signal } from '@preact/signals';

const [MIN_WIDTH, MAX_WIDTH] = [10, 60];
const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -24, ArrowRight: 24 };

/** Sets the width of the pane on its `side`, as a percentage of the window's. */
export function Splitter({ label, width, side }: { label: string; width: Signal<number>; side: 'left' | 'right' }) {
  const move = (distance: number) => {
    const wanted = width.value + (100 * (side === 'left' ? distance : -distance)) / innerWidth;
    width.value = Math.max(MIN_WIDTH, Math.min(wanted, MAX_WIDTH));
  };
  return (
    <hr
      class="splitter"
      tabIndex={0}
      aria-label={label}
      aria-orientation="vertical"
      aria-valuenow={Math.round(width.value)}
      onKeyDown={(event) => move(KEY_STEPS[event.key] ?? 0)}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && move(event.movementX)}
    />
  );
}
