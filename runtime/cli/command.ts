import { UserError } from '../host/errors.ts';

export const ExitStatus = { Fine: 0, Failed: 1, WrongUsage: 2 } as const;

/** The command line itself is wrong. */
export class UsageError extends UserError {}

export interface OptionSpec {
  /** As commander takes them: `--format <format>`. */
  readonly flags: string;
  readonly description: string;
  readonly choices?: readonly string[];
  readonly fallback?: string;
  readonly required?: boolean;
  /** It may be given several times, and its value is a list. */
  readonly repeatable?: boolean;
  /** The environment variable that gives the value when the option is left out. */
  readonly variable?: string;
}

export interface CommandSpec {
  readonly name: string;
  /** For a command of two words, such as `cdr list`: the first. */
  readonly group?: { readonly name: string; readonly summary: string };
  /** As commander takes them: `<key> [dir]`. */
  readonly operands?: string;
  readonly summary: string;
  readonly options?: readonly OptionSpec[];
  /** A command's code is loaded only when it runs. `run` gives the exit status. */
  load(): Promise<{ run(operands: string[], options: never): Promise<number> }>;
}

/** For a command that talks to a running gateway. */
export const REMOTE_OPTIONS: readonly OptionSpec[] = [
  {
    flags: '--url <url>',
    description: "the gateway's admin listener, instead of the one in signalbox.yaml",
    variable: 'SIGNALBOX_URL',
  },
  { flags: '--token <token>', description: 'the bearer token', variable: 'SIGNALBOX_TOKEN' },
];

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, (_name, item) => (typeof item === 'bigint' ? item.toString() : item), 2));
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
