import { MAX_CALL_DEPTH } from '../limits.ts';
import type { CheckedFile } from './check-file.ts';
import type { CheckedRoutine, CheckedScript } from './check-section.ts';
import { reportUnknown } from './names.ts';
import type { ProjectReporter } from './project-reporter.ts';
import type { CallStep } from './routine.ts';

const WORD_NOT_CALLED = /(?<=(?<!call)\s)\w[\w-]*/g;

/** The project's named scripts, and which routine calls which. */
export class CallGraph {
  readonly scripts = new Map<string, CheckedScript>();
  /** Every routine, each after those that it calls. */
  readonly calleesFirst: CheckedRoutine[] = [];
  /** The longest chain of calls from a routine; 0 while that is being found out. */
  private readonly depths = new Map<CheckedRoutine, number>();

  constructor(
    files: readonly CheckedFile[],
    private readonly reports: ProjectReporter,
  ) {
    for (const file of files) for (const script of file.scripts) this.declare(script);
    // A script whose heading has a syntax error is missing, and calls to it are not a second mistake.
    const unread = new Set(
      files
        .flatMap(({ sections }) => sections)
        .filter(({ syntax }) => syntax.diagnostics.length > 0)
        .flatMap(({ syntax }) => syntax.source.text.match(WORD_NOT_CALLED) ?? []),
    );
    for (const file of files) {
      for (const routine of file.routines) {
        for (const { script: text, name } of routine.calls) {
          if (this.scripts.has(text) || unread.has(text)) continue;
          reportUnknown(reports.in(routine.source), 'script', { ...name, text }, this.scripts.keys());
        }
        if (!this.depths.has(routine)) this.visit(routine);
      }
    }
  }

  calleeOf({ script }: CallStep): CheckedRoutine | undefined {
    return this.scripts.get(script)?.routine;
  }

  private declare(script: CheckedScript): void {
    const { name, routine } = script;
    const earlier = this.scripts.get(name.text);
    if (!earlier) this.scripts.set(name.text, script);
    else {
      const place = this.reports.placeOf(earlier.routine.source, earlier.name);
      this.reports
        .in(routine.source)
        .error(name, 'duplicate-script', `the script ${name.text} is already defined at ${place}`);
    }
  }

  /** Depth first, on a stack of its own, since a chain of calls can be longer than JavaScript's. */
  private visit(root: CheckedRoutine): void {
    const path = [{ routine: root, name: '', next: 0, depth: 1 }];
    this.depths.set(root, 0);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const call = top.routine.calls[top.next];
      if (!call) {
        this.depths.set(top.routine, top.depth);
        this.calleesFirst.push(top.routine);
        path.pop();
        continue;
      }
      const callee = this.calleeOf(call);
      const depth = callee && this.depths.get(callee);
      if (callee && depth === undefined) {
        this.depths.set(callee, 0);
        path.push({ routine: callee, name: call.script, next: 0, depth: 1 });
        continue;
      }
      const report = this.reports.in(top.routine.source);
      if (depth === 0) {
        const circle = path.slice(path.findIndex(({ routine }) => routine === callee) + 1).map(({ name }) => name);
        const shown = circle.length > 8 ? [...circle.slice(0, 4), '…', ...circle.slice(-3)] : circle;
        report.error(
          call.name,
          'recursion',
          `recursion is not allowed: ${[call.script, ...shown, call.script].join(' calls ')}`,
        );
      } else if (depth === MAX_CALL_DEPTH + 1) {
        report.error(call.name, 'too-deep', `this starts a chain of more than ${MAX_CALL_DEPTH} calls`);
      }
      top.depth = Math.max(top.depth, (depth ?? 0) + 1);
      top.next++;
    }
  }
}
