import type { CommandSpec, OptionSpec } from './command.ts';
import { LAYERS } from './layers.ts';

function format(...choices: string[]): OptionSpec {
  return { flags: '--format <format>', description: 'the form of the output', choices, fallback: choices[0] };
}

/** In the order of `--help`. */
export const COMMANDS: readonly CommandSpec[] = [
  {
    name: 'init',
    operands: '<dir>',
    summary: 'Start a working project, with tests and a CI workflow.',
    options: [
      {
        flags: '--template <name>',
        description: 'the service to start from',
        choices: ['relay', 'sms-gateway', 'volte'],
        fallback: 'relay',
      },
    ],
    load: () => import('./commands/init.ts'),
  },
  {
    name: 'check',
    operands: '[paths...]',
    summary: 'Give the verdict that a reload would give, on a project or on files.',
    options: [format('text', 'json', 'sarif', 'github'), { flags: '--strict', description: 'fail on warnings too' }],
    load: () => import('./commands/check.ts'),
  },
  {
    name: 'fmt',
    operands: '[paths...]',
    summary: 'Format scripts, keeping their comments.',
    options: [
      { flags: '--check', description: 'change nothing; list the files that would change, and fail if any would' },
    ],
    load: () => import('./commands/fmt.ts'),
  },
  {
    name: 'test',
    operands: '[path]',
    summary: "Run a project's script tests, or those in one of its folders or files.",
    options: [
      { flags: '--filter <text>', description: 'only the tests with this in their name' },
      {
        flags: '--reporter <reporter>',
        description: 'the form of the report',
        choices: ['text', 'junit'],
        fallback: 'text',
      },
      { flags: '--verbose', description: 'draw the ladder of every test' },
      { flags: '--watch', description: 'run again when a file changes' },
      { flags: '--coverage', description: 'show the statements and branches that the tests cover' },
      { flags: '--min-coverage <percent>', description: 'fail if less of either is covered' },
      { flags: '--lcov <file>', description: 'write the coverage as lcov' },
      { flags: '--schema', description: 'print the JSON Schema of test files instead' },
    ],
    load: () => import('./commands/test.ts'),
  },
  {
    name: 'features',
    operands: '[dir]',
    summary: "List the features, with those of the project's plugins.",
    options: [format('text', 'json', 'markdown')],
    load: () => import('./commands/features.ts'),
  },
  {
    name: 'serve',
    operands: '[dir]',
    summary: 'Run the gateway, and reload its scripts, settings and lists when they change.',
    options: [{ flags: '--no-watch', description: 'reload only on SIGHUP and through the admin API' }],
    load: () => import('./commands/serve.ts'),
  },
  {
    name: 'decode',
    operands: '<hex...>',
    summary: 'Print a message as JSON, with every layer inside it. "-" reads the hex from standard input.',
    options: [
      { flags: '--layer <layer>', description: 'the outermost layer', choices: Object.keys(LAYERS), required: true },
    ],
    load: () => import('./commands/decode.ts'),
  },
];
