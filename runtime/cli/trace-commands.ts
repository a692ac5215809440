import { type CommandSpec, type OptionSpec, REMOTE_OPTIONS } from './command.ts';

type Actions = typeof import('./commands/trace.ts');

const RULE: readonly OptionSpec[] = [
  { flags: '--number <number>', description: 'sessions from or to this number; with * at its end, a prefix' },
  { flags: '--plan <plan>', description: 'sessions on this plan ID or selection key' },
  { flags: '--sample <share>', description: 'this share of sessions, such as 0.01 or 1%' },
  { flags: '--for <time>', description: 'how long to trace, such as 30s or 2h', fallback: '1h' },
  { flags: '--with-text', description: 'keep message text' },
];
const SHOWING: readonly OptionSpec[] = [
  { flags: '--messages', description: 'show each message in full' },
  { flags: '--format <format>', description: 'the form of the output', choices: ['text', 'json'], fallback: 'text' },
];

function command(
  name: keyof Actions,
  operands: string,
  summary: string,
  options: readonly OptionSpec[] = [],
): CommandSpec {
  return {
    name,
    group: { name: 'trace', summary: 'See why the sessions of a running gateway did what they did.' },
    operands,
    summary,
    options: [...options, ...REMOTE_OPTIONS],
    load: async () => ({ run: (await import('./commands/trace.ts'))[name] }),
  };
}

export const TRACE_COMMANDS: readonly CommandSpec[] = [
  command('follow', '', 'Trace sessions until Ctrl-C, and draw each as it ends.', [...RULE, ...SHOWING]),
  command('on', '', 'Start tracing sessions: all, or those that meet every condition given.', RULE),
  command('off', '', 'Stop tracing. Traces that are held stay.'),
  command('list', '', 'List the traces that are held, and the rules.', SHOWING.slice(1)),
  command('show', '[id]', 'Draw one trace, or the last.', SHOWING),
  command('pcap', '<file> [ids...]', 'Write the messages of these traces, or of all, as a capture for Wireshark.'),
  command('save', '<id> [file]', 'Write a script test that plays a session again; "last" names the last.', [
    { flags: '--keep-numbers', description: "leave subscribers' numbers as they are" },
  ]),
];
