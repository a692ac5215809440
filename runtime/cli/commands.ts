import type { CommandSpec } from './command.ts';
import { LAYERS } from './layers.ts';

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
    name: 'decode',
    operands: '<hex...>',
    summary: 'Print a message as JSON, with every layer inside it. "-" reads the hex from standard input.',
    options: [
      { flags: '--layer <layer>', description: 'the outermost layer', choices: Object.keys(LAYERS), required: true },
    ],
    load: () => import('./commands/decode.ts'),
  },
];
