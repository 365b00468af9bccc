import { Command, CommanderError, Option } from 'commander';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/input-error.js';
import { SyncFiles } from '../formats/marxan/outputs/sync.js';
import { tuneEngine } from '../solver/threads/engine.js';
import { warmUp } from '../solver/threads/workers.js';
import { PROGRAM, VERSION } from '../base/version.js';
import { defineAnalyses } from './analyse.js';
import { defineBatch } from './batch/command.js';
import { defineCheck } from './check/command.js';
import { defineExport } from './export/command.js';
import { describeFailure } from './process/failure.js';
import { defineGenerate } from './generate/command.js';
import { addPlanningOptions, addProjectOptions, addSettingOptions, moreHelp, PROJECT_HELP } from './common/options.js';
import type { RunOptions } from './solve/action.js';
import { defineSpatial } from './spatial.js';
import { printError, promptAsMarxan243, watchStreams } from './process/streams.js';
import { defineSweep } from './sweep/command.js';

/** Marxan's ways of spelling `-s`. */
const SYNC_FLAG = /^[-/][sc]$/i;

/** Each command's file declares its options, and imports the code that does the work only when it is run. */
function defineProgram(sync: SyncFiles | undefined): Command {
  const program = new Command(PROGRAM)
    .description(
      "Solves a Marxan project and writes Marxan's output files, with a proof of how close to optimal the best plan is.",
    )
    .argument('[project]', PROJECT_HELP)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .enablePositionalOptions()
    .exitOverride()
    .hook('preSubcommand', refuseLeadingOptions)
    .configureOutput({ outputError: () => undefined });
  addSettingOptions(program);
  addProjectOptions(program);
  addPlanningOptions(program);
  defineCheck(program);
  defineAnalyses(program);
  defineSweep(program);
  defineBatch(program);
  defineSpatial(program);
  defineExport(program);
  defineGenerate(program);
  return program
    .option('-q, --quiet', 'print nothing but errors')
    .option('-s', 'write sync files in the working directory, as Marxan does')
    .version(VERSION)
    .addOption(new Option('--help-more').hideHelp())
    .action(async (project: string | undefined, options: RunOptions & { helpMore?: boolean }) => {
      if (options.helpMore) return console.log(moreHelp());
      const { run } = await import('./solve/action.js');
      await run(project, options, sync);
    });
}

/** Commander would accept these options and pass none of them on. */
function refuseLeadingOptions(program: Command, command: Command): void {
  const option = program.options.find((candidate) => program.getOptionValue(candidate.attributeName()) !== undefined);
  if (!option) return;
  throw new InputError(
    `${option.long ?? option.short} stands before "${command.name()}", where it has no effect. Put the command first.`,
  );
}

/** A project folder that has a command's name is still solved when nothing but `-s` comes with it. */
function preferProject(program: Command, args: readonly string[]): string[] {
  const [name, ...others] = args.filter((arg) => arg !== '-s');
  const shadowed = others.length === 0 && program.commands.some((command) => command.name() === name);
  return args.map((arg) => (shadowed && arg === name && existsSync(join(name, 'input.dat')) ? `./${name}` : arg));
}

async function main(args: readonly string[]): Promise<void> {
  const spelt = args.map((arg) => (SYNC_FLAG.test(arg) ? '-s' : arg));
  const sync = spelt.includes('-s') ? new SyncFiles(process.cwd()) : undefined;
  try {
    const program = defineProgram(sync);
    const solves = !args.some(
      (arg) => /^(-[hV]|--help|--version)/.test(arg) || program.commands.some((command) => command.name() === arg),
    );
    if (solves) warmUp(1);
    await program.parseAsync(preferProject(program, spelt), { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const message = describeFailure(error instanceof CommanderError ? usageError(error) : error);
    printError(message);
    if (!sync) promptAsMarxan243();
    sync?.failed(message);
  }
}

function usageError({ message }: CommanderError): InputError {
  return new InputError(`${message.replace(/^error/, PROGRAM)}\nRun "${PROGRAM} --help" for the options.`);
}

tuneEngine();
watchStreams();

main(process.argv.slice(2)).catch((error: unknown) => printError(describeFailure(error)));
