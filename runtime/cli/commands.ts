import { CDR_LIST } from './cdr/spec.ts';
import { type CommandSpec, type OptionSpec, REMOTE_OPTIONS } from './command.ts';
import { LAB_COMMANDS } from './lab-commands.ts';
import { LAYERS } from './layers.ts';
import { TRACE_COMMANDS } from './trace-commands.ts';

function format(...choices: string[]): OptionSpec {
  return { flags: '--format <format>', description: 'the form of the output', choices, fallback: choices[0] };
}

const MESSAGE = { flags: '-m, --message <text>', description: 'why, for the history and the audit log' };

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
    name: 'explain',
    operands: '<key> [dir]',
    summary: 'Show the effective plan of a selection key, with the origin of each block and setting.',
    options: [format('text', 'json')],
    load: () => import('./commands/explain.ts'),
  },
  {
    name: 'diff',
    operands: '<old> <new>',
    summary: 'Show what a change to a project does to each plan.',
    options: [format('text', 'json')],
    load: () => import('./commands/diff.ts'),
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
    options: [
      { flags: '--lab', description: 'add a simulated network on loopback' },
      { flags: '--no-watch', description: 'reload only on SIGHUP and through the admin API' },
      { flags: '--workers <count>', description: 'run this many nodes, each with its ports 100 above the last' },
    ],
    load: () => import('./commands/serve.ts'),
  },
  {
    name: 'deploy',
    operands: '[dir]',
    summary: "Send a project's scripts, settings, lists and tests to a running gateway, and make them live.",
    options: [
      ...REMOTE_OPTIONS,
      MESSAGE,
      {
        flags: '--base <base>',
        description: 'the state of the gateway that this folder builds on, as "status" shows it',
      },
      { flags: '--force', description: 'overwrite whatever has changed on the gateway' },
      { flags: '--dry-run', description: 'show the difference, and change nothing' },
      { flags: '--canary <percent>', description: 'only for this share of subscribers, until it is promoted' },
      {
        flags: '--canary-numbers <numbers>',
        description: 'only for sessions from or to these numbers, with commas between them',
        repeatable: true,
      },
      {
        flags: '--canary-threshold <percent>',
        description:
          'withdraw it when its share of failed sessions is this many points above the live one (default: 2)',
      },
      { flags: '--canary-min-failures <count>', description: 'but not for fewer failures than this (default: 5)' },
    ],
    load: () => import('./commands/deploy.ts'),
  },
  {
    name: 'promote',
    operands: '[revision]',
    summary: 'Deploy the canary to everyone.',
    options: [...REMOTE_OPTIONS, MESSAGE],
    load: () => import('./commands/promote.ts'),
  },
  {
    name: 'rollback',
    operands: '[revision]',
    summary: 'Withdraw the canary; or make the previous revision live again, or the one that is named.',
    options: [
      ...REMOTE_OPTIONS,
      MESSAGE,
      { flags: '--force', description: "overwrite changes in the gateway's folder that never went live" },
    ],
    load: () => import('./commands/rollback.ts'),
  },
  {
    name: 'status',
    operands: '[dir]',
    summary: 'Show what a running gateway is doing, and its latest revisions.',
    options: [...REMOTE_OPTIONS, format('text', 'json')],
    load: () => import('./commands/status.ts'),
  },
  ...TRACE_COMMANDS,
  ...LAB_COMMANDS,
  {
    name: 'decode',
    operands: '<hex...>',
    summary: 'Print a message as JSON, with every layer inside it. "-" reads the hex from standard input.',
    options: [
      { flags: '--layer <layer>', description: 'the outermost layer', choices: Object.keys(LAYERS), required: true },
    ],
    load: () => import('./commands/decode.ts'),
  },
  CDR_LIST,
  {
    name: 'create-schema',
    group: { name: 'store', summary: 'Work with the store.' },
    operands: '[dir]',
    summary: 'Create the keyspaces and tables that are missing in Cassandra.',
    options: [
      {
        flags: '--replicas <counts>',
        description: 'replicas in the local data centre, or a list such as london=3,leeds=3',
        fallback: '3',
      },
      { flags: '--print', description: 'print the CQL instead of running it' },
    ],
    load: () => import('./commands/create-schema.ts'),
  },
  {
    name: 'lsp',
    summary: 'Run the language server, for an IDE.',
    options: [{ flags: '--stdio', description: 'speak on standard input and output (the only transport)' }],
    load: () => import('./commands/lsp.ts'),
  },
];
