import type { RunStep, Step } from '../check/routine.ts';
import type { BlockResult, Outcome, Site, Subject } from '../program.ts';
import { type Form, type Frame, generate, type Symbols } from './generate.ts';

type Code<S> = (subject: S, frame?: Frame, outcome?: Outcome) => BlockResult;

/** What the routines of one program share. */
export interface Environment<S extends Subject> extends Pick<Symbols, 'field' | 'list'> {
  feature(step: RunStep, site: Site): (subject: S) => Outcome;
  predicate(name: string): (subject: S) => boolean;
  script(name: string): LinkedRoutine<S>;
}

/** A script or a plan's block, as JavaScript. The forms that resume and observe are generated when first needed. */
export class LinkedRoutine<S extends Subject> {
  private readonly links: unknown[] = [];
  private readonly positions = new Map<Step | string, number>();
  private readonly plain: Code<S>;
  private resuming: Code<S> | undefined = undefined;
  private observed: Code<S> | undefined = undefined;

  constructor(
    private readonly steps: readonly Step[],
    private readonly sites: readonly Site[],
    private readonly environment: Environment<S>,
  ) {
    this.plain = this.compile('plain');
  }

  run(subject: S): BlockResult {
    return subject.observer ? this.resume(subject) : this.plain(subject);
  }

  /** Without a frame, it starts at the top. */
  resume(subject: S, frame?: Frame, outcome?: Outcome): BlockResult {
    const form = subject.observer ? 'observed' : 'resuming';
    this[form] ??= this.compile(form);
    return this[form](subject, frame, outcome);
  }

  private compile(form: Form): Code<S> {
    const { environment, sites } = this;
    const code = generate(this.steps, form, {
      field: environment.field,
      list: environment.list,
      feature: (step) => this.positionOf(step, () => environment.feature(step, sites[step.site] as Site)),
      script: (step) => this.positionOf(step, () => environment.script(step.script)),
      predicate: (name) => this.positionOf(name, () => environment.predicate(name)),
    });
    return new Function('links', 'sites', code)(this.links, sites);
  }

  /** Links each thing once, for all forms. */
  private positionOf(user: Step | string, link: () => unknown): number {
    let position = this.positions.get(user);
    if (position === undefined) {
      position = this.links.push(link()) - 1;
      this.positions.set(user, position);
    }
    return position;
  }
}
