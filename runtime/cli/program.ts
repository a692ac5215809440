import { Command, CommanderError, Option } from 'commander';
import { UserError } from '../host/errors.ts';
import { packageVersion } from '../project/installation.ts';
import { type CommandSpec, ExitStatus, UsageError } from './command.ts';
import { COMMANDS } from './commands.ts';

export async function runCli(argv: readonly string[]): Promise<number> {
  let status: number = ExitStatus.Fine;
  const program = new Command('signalbox')
    .description('A telecom service gateway whose behaviour is written in featurescripts.')
    .version(packageVersion())
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  for (const spec of COMMANDS) {
    const command = declare(program, spec);
    command.action(async () => {
      status = await (await spec.load()).run(command.args, command.opts() as never);
    });
  }

  try {
    await program.parseAsync(argv, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? ExitStatus.Fine : ExitStatus.WrongUsage;
    const isSystemError = error instanceof Error && 'syscall' in error;
    if (!(error instanceof UserError) && !isSystemError) throw error;
    process.stderr.write(`error: ${error.message}\n`);
    return error instanceof UsageError ? ExitStatus.WrongUsage : ExitStatus.Failed;
  }
}

function declare(program: Command, { name, group, operands, summary, options = [] }: CommandSpec): Command {
  const parent = group
    ? (program.commands.find((known) => known.name() === group.name) ??
      program.command(group.name).description(group.summary))
    : program;
  const command = parent.command(name).description(summary);
  if (operands) command.arguments(operands);
  for (const { flags, description, choices, fallback, required = false, repeatable, variable } of options) {
    const option = new Option(flags, description).makeOptionMandatory(required);
    if (choices) option.choices(choices);
    if (fallback !== undefined) option.default(fallback);
    if (repeatable) option.argParser((value, earlier: string[] = []) => [...earlier, value]);
    if (variable) option.env(variable);
    command.addOption(option);
  }
  return command;
}
