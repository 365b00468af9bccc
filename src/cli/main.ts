import { Command, CommanderError } from 'commander';
import { InputError } from '../marxan/input-error.js';
import { SyncFiles } from '../marxan/write/sync.js';
import { PROGRAM, VERSION } from '../version.js';
import { describeFailure } from './failure.js';
import { addProjectOptions, addSettingOptions, SETTINGS_HELP } from './options.js';
import type { RunOptions } from './run.js';

/** Marxan's ways of spelling `-s`. */
const SYNC_FLAG = /^[-/][sc]$/i;

/** Commands are declared here, and each is loaded from its own file only when it is used. */
function defineProgram(sync: SyncFiles | undefined): Command {
  const program = new Command(PROGRAM)
    .description(
      "Solves a Marxan project and writes Marxan's output files, with a proof of how close to optimal the best plan is.",
    )
    .argument('[project]', 'input.dat, or the folder that holds it (default: input.dat here)')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => undefined });
  addSettingOptions(program);
  addProjectOptions(program);
  return program
    .option('-q, --quiet', 'print nothing but errors')
    .option('-s', 'write sync files in the working directory, as Marxan does')
    .version(VERSION)
    .addHelpText('after', SETTINGS_HELP)
    .action(async (project: string | undefined, options: RunOptions) => {
      const { run } = await import('./run.js');
      await run(project, options, sync);
    });
}

async function main(args: readonly string[]): Promise<void> {
  const spelt = args.map((arg) => (SYNC_FLAG.test(arg) ? '-s' : arg));
  const sync = spelt.includes('-s') ? new SyncFiles(process.cwd()) : undefined;
  try {
    await defineProgram(sync).parseAsync(spelt, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const message = describeFailure(error instanceof CommanderError ? usageError(error) : error);
    process.stderr.write(`${message}\n`);
    process.exitCode = 1;
    sync?.failed(message);
  }
}

function usageError({ message }: CommanderError): InputError {
  return new InputError(`${message.replace(/^error/, PROGRAM)}\nRun "${PROGRAM} --help" for the options.`);
}

// Some callers close our output at once. The files still have to be written.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

main(process.argv.slice(2)).catch((error: unknown) => process.stderr.write(`${describeFailure(error)}\n`));
