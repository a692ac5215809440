import { MAX_SCRIPT_CHARACTERS, MAX_SYNTAX_ERRORS } from '../limits.ts';
import { parseScript } from '../syntax/parse.ts';
import { splitSections } from '../syntax/sections.ts';
import { type Checked, type CheckedRoutine, type CheckedSection, checkSection } from './check-section.ts';
import type { Names } from './names.ts';

/** All that can be known of a file without reading the other scripts. */
export interface CheckedFile extends Checked {
  readonly text: string;
  readonly names: Names;
  /** In order. The offsets in each count from its own start, so that an edit above it changes only its first line. */
  readonly sections: readonly CheckedSection[];
}

/** Takes over from `before`, an earlier state of the file, whatever an edit has not touched. */
export function checkFile(file: string, text: string, names: Names, before?: CheckedFile): CheckedFile {
  if (before?.text === text && before.names === names) return before;
  const known = new Map(before?.sections.map((section) => [section.syntax.source.text, section]));
  const sections: CheckedSection[] = [];
  let line = 1;
  let allowedErrors = MAX_SYNTAX_ERRORS;
  for (const part of text.length > MAX_SCRIPT_CHARACTERS ? [text] : splitSections(text)) {
    const old = known.get(part);
    let section = old && movedTo(line, old);
    if (!section) section = checkSection(parseScript(file, part, line, allowedErrors), names);
    else if (before?.names !== names) section = checkSection(section.syntax, names);
    sections.push(section);
    line = section.syntax.source.lineAt(part.length);
    allowedErrors -= section.syntax.diagnostics.length;
    if (allowedErrors <= 0) break;
  }
  return {
    text,
    names,
    sections,
    routines: sections.flatMap((section) => section.routines),
    scripts: sections.flatMap((section) => section.scripts),
    plans: sections.flatMap((section) => section.plans),
    blocks: sections.flatMap((section) => section.blocks),
    diagnostics: sections.flatMap((section) => section.diagnostics),
  };
}

/** Undefined if it must be read again: diagnostics hold line numbers, and syntax errors count towards a limit. */
function movedTo(line: number, section: CheckedSection): CheckedSection | undefined {
  const { syntax } = section;
  if (syntax.source.firstLine === line && syntax.diagnostics.length === 0) return section;
  if (section.diagnostics.length > 0) return undefined;
  const source = syntax.source.movedTo(line);
  const routines = new Map(section.routines.map((routine) => [routine, { ...routine, source }]));
  const plans = new Map(section.plans.map((plan) => [plan, { ...plan, source }]));
  const moved = (routine: CheckedRoutine) => routines.get(routine) ?? routine;
  return {
    syntax: { ...syntax, source },
    routines: [...routines.values()],
    scripts: section.scripts.map(({ name, routine }) => ({ name, routine: moved(routine) })),
    plans: [...plans.values()],
    blocks: section.blocks.map((block) => ({
      ...block,
      plan: plans.get(block.plan) ?? block.plan,
      routine: moved(block.routine),
    })),
    diagnostics: [],
  };
}
