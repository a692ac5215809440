import type { Change } from '../../../dsl/diff/diff.ts';
import { files, origin } from '../state/draft.ts';
import { project } from '../state/gateway.ts';
import { language } from '../state/language.ts';
import { useLoaded } from '../ui/hooks.ts';

const MAX_NAMES = 3;

const some = (names: readonly string[]) =>
  names.slice(0, MAX_NAMES).join(', ') + (names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '');

function describe(change: Change): string {
  if (change.kind === 'settings') return `Settings of ${change.name}: ${some(change.values.map(({ path }) => path))}`;
  if (change.kind === 'list') {
    const counts = (['added', 'removed', 'changed'] as const).flatMap((how) =>
      change[how].count > 0 ? `${change[how].count} ${how}` : [],
    );
    return `List ${change.name}: ${counts.join(', ') || 'bound differently'}`;
  }
  const verb = !change.before ? 'New' : change.after ? 'Changed' : 'Removed';
  return `${verb} ${some(change.places.map(({ phase, point }) => `${phase} ${point}`))}`;
}

/** What the draft does to sessions, as against what it does to files. */
export function Effects() {
  const compare = () => {
    const unseen = (project.value?.omitted ?? []).map(({ path }) => [path, '']);
    return language('effects', Object.fromEntries([...unseen, ...origin.value.files]));
  };
  const effects = useLoaded(compare, [files.value, origin.value]).value.value;
  if (!effects) return null;
  return (
    <section aria-label="Effect on sessions" class="effects">
      <h2 class="caption list-heading">Effect on sessions</h2>
      {effects.length === 0 && <p class="muted">None: every session will be handled as before.</p>}
      {effects.map((change, index) => (
        <p key={index}>
          {describe(change)}
          <small class="muted">
            under <code>{some(change.plans)}</code>
          </small>
        </p>
      ))}
    </section>
  );
}
