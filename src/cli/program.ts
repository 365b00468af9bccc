import { Command } from 'commander';
import { InputError } from '../base/input-error.js';
import { PROGRAM } from '../base/version.js';
import type { SyncFiles } from '../formats/marxan/outputs/sync.js';
import { defineCommands } from './commands.js';
import { filled, WIDTH } from './common/wrap.js';
import { addExamples } from './examples.js';
import { defineSolve } from './solve/command.js';

/** Every command, with its options and its help. */
export function defineProgram(sync: SyncFiles | undefined): Command {
  const program = new Command(PROGRAM)
    .configureHelp({
      subcommandTerm: (command) => command.name(),
      helpWidth: WIDTH,
      boxWrap: (text, width) => filled(text, width).join('\n'),
    })
    .enablePositionalOptions()
    .exitOverride()
    .hook('preSubcommand', refuseLeadingOptions)
    .configureOutput({ outputError: () => undefined });
  defineCommands(program);
  defineSolve(program, sync);
  addExamples(program);
  return program;
}

/** Commander would accept these options and pass none of them on. */
function refuseLeadingOptions(program: Command, command: Command): void {
  const option = program.options.find((candidate) => program.getOptionValue(candidate.attributeName()) !== undefined);
  if (!option) return;
  throw new InputError(
    `${option.long ?? option.short} stands before "${command.name()}", where it has no effect. Put the command first.`,
  );
}
