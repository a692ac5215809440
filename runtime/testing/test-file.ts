import type { Location } from '../../dsl/program.ts';
import { type Files, kindOf } from '../../dsl/text/file-kinds.ts';
import { type Path, valueAt } from '../../dsl/text/schema-walk.ts';
import { YamlFile } from '../../dsl/text/yaml-file.ts';
import { checked, Mistake } from '../lab/checks.ts';
import { isMap, merge } from '../lab/data.ts';
import type { Data } from '../lab/peer.ts';
import { completeRows, substitute } from './cases.ts';
import { show } from './compare.ts';
import { OUTLINE, SETUP_KEYS } from './outline.ts';
import type { TestProblem } from './results.ts';

/** A test with its defaults and one row of its cases filled in, not yet checked against the project. */
export interface WrittenTest {
  readonly name: string;
  readonly location: Location;
  readonly setup: Data;
  readonly steps: readonly WrittenStep[];
  /** Where a part of `setup` was written: in the test, or in defaults. */
  locate(path: Path, atKey: boolean): Location;
}

export interface WrittenStep {
  readonly text: string;
  readonly details: unknown;
  /** `path` leads into the details. */
  locate(path?: Path, atKey?: boolean): Location;
}

/** A test, or a `defaults`, and where it stands. */
interface Layer {
  readonly yaml: YamlFile;
  readonly path: Path;
  readonly value: Data;
}

class LocatedMistake extends Error {
  constructor(
    message: string,
    readonly location: Location,
  ) {
    super(message);
  }
}

const DEFAULTS_FILE = /(?<=^|\/)defaults\.test\.ya?ml$/;

export function readTests(files: Files, isWanted: (file: string) => boolean) {
  const tests: WrittenTest[] = [];
  const problems: TestProblem[] = [];
  const attempt = (action: () => void) => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof LocatedMistake)) throw error;
      problems.push({ message: error.message, location: error.location });
    }
  };
  const paths = Object.keys(files)
    .filter((file) => kindOf(file) === 'test')
    .sort();
  const inherited: [folder: string, layer: Layer][] = [];
  for (const file of paths.filter((one) => DEFAULTS_FILE.test(one)).sort((a, b) => a.length - b.length)) {
    attempt(() => inherited.push([file.replace(DEFAULTS_FILE, ''), parse(file, files[file] as string).defaults]));
  }
  // Without their defaults, the other files would be full of mistakes that are none.
  if (problems.length > 0) return { tests, problems };
  for (const file of paths.filter(isWanted)) {
    attempt(() => {
      const { defaults, own } = parse(file, files[file] as string);
      const above = inherited.filter(([folder, { yaml }]) => file.startsWith(folder) && yaml.file !== file);
      for (const test of own)
        attempt(() => tests.push(...expand([...above.map(([, layer]) => layer), defaults], test)));
    });
  }
  return { tests, problems };
}

function parse(file: string, text: string): { defaults: Layer; own: Layer[] } {
  const yaml = new YamlFile(file, text);
  const content = yaml.value({});
  const [problem] = yaml.diagnostics;
  if (problem) throw new LocatedMistake(problem.message, problem);
  const { defaults = {}, tests = [] } = within({ yaml, path: [] }, () =>
    checked<{ defaults?: Data; tests?: Data[] }>(OUTLINE, content),
  );
  if (tests.length === 0 && !DEFAULTS_FILE.test(file))
    throw new LocatedMistake('this file has no "tests"', yaml.locate([]));
  return {
    defaults: { yaml, path: ['defaults'], value: defaults },
    own: tests.map((value, index) => ({ yaml, path: ['tests', index], value })),
  };
}

function within<Result>({ yaml, path }: Omit<Layer, 'value'>, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    throw new LocatedMistake(error.message, yaml.locate([...path, ...error.path], error.atKey));
  }
}

function expand(defaults: readonly Layer[], test: Layer): WrittenTest[] {
  const { cases, name } = test.value as { cases?: Data[]; name: string };
  const layers = [...defaults, test];
  return (cases ? completeRows(cases) : [undefined]).map((row, index) => {
    const setupOf = (layer: Layer) =>
      within(
        layer,
        () =>
          substitute(
            Object.fromEntries(SETUP_KEYS.flatMap((key) => (key in layer.value ? [[key, layer.value[key]]] : []))),
            row,
          ) as Data,
      );
    const filledName = String(within(test, () => substitute(name, row, ['name'])));
    const stepsUnder = (key: string, among: Layer[]) =>
      among.flatMap((layer) => stepsOf({ ...layer, path: [...layer.path, key] }, layer.value[key], row));
    return {
      name: row && filledName === name ? `${name} ${show(cases?.[index])}` : filledName,
      location: test.yaml.locate([...test.path, 'name']),
      setup: layers.map(setupOf).reduce(merge),
      steps: [...stepsUnder('steps', layers), ...stepsUnder('finally', layers.toReversed())],
      locate(path, atKey) {
        const depth = ({ value }: Layer) =>
          path.findLastIndex((_step, end) => valueAt(value, path.slice(0, end + 1)) !== undefined);
        const layer = layers.reduce((best, next) => (depth(next) >= depth(best) ? next : best));
        return layer.yaml.locate([...layer.path, ...(depth(layer) < 0 ? ['name'] : path)], atKey);
      },
    };
  });
}

function stepsOf(place: Omit<Layer, 'value'>, written: unknown, row: Data | undefined): WrittenStep[] {
  const { yaml, path } = place;
  if (Array.isArray(written))
    return written.flatMap((item, index) => stepsOf({ yaml, path: [...path, index] }, item, row));
  const step = within(place, () => substitute(written, row));
  if (step === null || step === undefined) return [];
  if (Array.isArray(step)) return stepsOf(place, step, undefined);
  if (!isMap(step)) return [{ text: String(step), details: undefined, locate: () => yaml.locate(path) }];
  const [[text, details] = [], extra] = Object.entries(step);
  if (text === undefined || extra) {
    const message = `a step has one key; ${extra ? `indent "${extra[0]}" further, or start a new step with "- "` : 'this has none'}`;
    throw new LocatedMistake(message, yaml.locate([...path, ...(extra ? [extra[0]] : [])], true));
  }
  const key = isMap(written) ? Object.keys(written).slice(0, 1) : [];
  return [
    {
      text,
      details,
      locate: (inner = [], atKey = false) => yaml.locate([...path, ...key, ...inner], atKey || inner.length === 0),
    },
  ];
}
