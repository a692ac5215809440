import { type CommandSpec, REMOTE_OPTIONS } from './command.ts';

type Actions = typeof import('./commands/lab.ts');

function command(name: keyof Actions, operands: string, summary: string): CommandSpec {
  return {
    name,
    group: { name: 'lab', summary: 'Drive the simulated network of "serve --lab".' },
    operands,
    summary,
    options: REMOTE_OPTIONS,
    load: async () => ({ run: (await import('./commands/lab.ts'))[name] }),
  };
}

export const LAB_COMMANDS: readonly CommandSpec[] = [
  command('status', '', 'List the simulated peers, with their state.'),
  command('text', '<phone> <to> <text...>', 'Send a text to a number, or to a phone by its name.'),
  command('call', '<phone> <to>', 'Call a number, or a phone by its name.'),
  command('answer', '<phone>', 'Answer the call that rings.'),
  command('reject', '<phone>', 'Refuse the call that rings, as busy.'),
  command('hangup', '<phone>', "End a phone's calls."),
  command('register', '<phone>', 'Register a phone.'),
  command('deregister', '<phone>', "End a phone's registration."),
  command('off', '<phone>', 'Switch a phone off.'),
  command('on', '<phone>', 'Switch a phone on.'),
  command('set', '<peer> <settings...>', 'Change how a peer behaves, such as on.INVITE=486.'),
  command('send', '<peer> <message> [details...]', 'Have a peer send any message, such as INVITE to=112.'),
  command('watch', '', 'Print every message until Ctrl-C.'),
];
