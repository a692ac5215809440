import type { SessionObserver } from '../../engine/observer.ts';
import type { ApplicationContext } from '../../protocols/ss7/operations/contexts.ts';
import { summariseTcap } from '../../protocols/ss7/tcap/describe.ts';
import type { DialogueUser } from '../../protocols/ss7/tcap/dialogue.ts';

export type Observation = Parameters<NonNullable<DialogueUser['observe']>>;

export function report(
  observer: SessionObserver,
  party: string,
  context: ApplicationContext,
  [direction, message, frames, route]: Observation,
): void {
  const { local, remote } = route.association.pipe;
  const whole = summariseTcap(message, context);
  frames.forEach((bytes, index) => {
    const summary = frames.length > 1 ? `${whole} (segment ${index + 1} of ${frames.length})` : whole;
    observer.message({ direction, protocol: 'm3ua', party, summary, bytes, local, remote });
  });
}
