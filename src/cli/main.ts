import { type Command, CommanderError } from 'commander';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/input-error.js';
import { notingSpaces } from '../base/spaced-names.js';
import { SyncFiles } from '../formats/marxan/outputs/sync.js';
import { tuneEngine } from '../solver/threads/engine.js';
import { warmUp } from '../solver/threads/workers.js';
import { PROGRAM } from '../base/version.js';
import { onWindows } from '../base/windows.js';
import { mendWindowsArguments } from './process/arguments.js';
import { doubleClickedProject } from './process/double-click.js';
import { describeFailure } from './process/failure.js';
import { printError, promptAsVersion2, watchStreams } from './process/streams.js';
import { defineProgram } from './program.js';

/** Marxan's ways of spelling `-s`. */
const SYNC_FLAG = /^[-/][sc]$/i;

/** A project folder that has a command's name is still solved when nothing but `-s` comes with it. */
function preferProject(program: Command, args: readonly string[]): string[] {
  const [name, ...others] = args.filter((arg) => arg !== '-s');
  const shadowed = others.length === 0 && program.commands.some((command) => command.name() === name);
  return args.map((arg) => (shadowed && arg === name && existsSync(join(name, 'input.dat')) ? `./${name}` : arg));
}

async function main(given: readonly string[]): Promise<void> {
  given.forEach(notingSpaces);
  const clicked = doubleClickedProject(given);
  if (clicked === undefined) return runCommand(given);
  const { solveClicked } = await import('./solve/clicked.js');
  await solveClicked(notingSpaces(clicked), defineProgram(undefined));
}

async function runCommand(given: readonly string[]): Promise<void> {
  const spelt = given.map((arg) => (SYNC_FLAG.test(arg) ? '-s' : arg));
  const sync = spelt.includes('-s') ? new SyncFiles(process.cwd()) : undefined;
  try {
    const args = onWindows() ? mendWindowsArguments(spelt) : spelt;
    const program = defineProgram(sync);
    const solves = !args.some(
      (arg) => /^(-[hV]|--help|--version)/.test(arg) || program.commands.some((command) => command.name() === arg),
    );
    if (solves) warmUp(1);
    await program.parseAsync(preferProject(program, args), { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const message = describeFailure(error instanceof CommanderError ? usageError(error) : error);
    printError(message);
    if (!sync) promptAsVersion2();
    sync?.failed(message);
  }
}

function usageError({ message }: CommanderError): InputError {
  return new InputError(`${message.replace(/^error/, PROGRAM)}\nRun "${PROGRAM} --help" for the options.`);
}

tuneEngine();
watchStreams();

main(process.argv.slice(2)).catch((error: unknown) => printError(describeFailure(error)));
