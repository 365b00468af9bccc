import type { Command } from 'commander';
import { basename, dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError } from '../../base/input-error.js';
import { isFolder } from '../../base/paths.js';
import { PROGRAM } from '../../base/version.js';
import { onWindows } from '../../base/windows.js';
import { readScenario } from '../../formats/marxan/input-dat/read-scenario.js';
import { print } from '../common/print.js';
import { calledAs, calledDialect } from '../process/called-as.js';
import { holdsProject } from '../process/double-click.js';
import { describeFailure } from '../process/failure.js';
import { endAtSignals, windowClosed } from '../process/signals.js';
import { printError } from '../process/streams.js';
import { run } from './action.js';

/** What a double click does. Its window would close with the process, so this waits until the user has read it. */
export async function solveClicked(project: string, program: Command): Promise<void> {
  try {
    if (isFolder(project) && !holdsProject(project)) throw new InputError(adviceFor(project));
    process.chdir(isFolder(project) ? project : dirname(project));
    const file = isFolder(project) ? 'input.dat' : `./${basename(project)}`;
    const { penaltiesOnly, save } = readScenario(file, { dialect: calledDialect() });
    await run(file, { watched: true }, undefined);
    if (windowClosed()) return;
    endAtSignals();
    if (!penaltiesOnly) {
      print(['']);
      if (save.best || save.run || save.matrix) await writeReport(file, program);
      else print(['No plan was saved, so there is no report. Set SAVEBEST 3 in input.dat.']);
    }
  } catch (error) {
    printError(describeFailure(error));
  }
  if (windowClosed()) return;
  endAtSignals();
  print(['', 'Press Enter to close.']);
  await enterPressed();
}

async function writeReport(file: string, program: Command): Promise<void> {
  program.commands.find((command) => command.name() === 'report')?.setOptionValue('shapesIfPossible', true);
  await program.parseAsync(['report', file], { from: 'user' });
}

function adviceFor(folder: string): string {
  return [
    `There is no input.dat in ${folder}, so there is nothing to solve.`,
    `Copy ${calledAs()} into the folder that holds your Marxan project's input.dat, and double-click it there.`,
    ...(onWindows() ? ['Or drag that folder onto it. If you are looking inside a zip file, extract it first.'] : []),
    `For everything else that ${PROGRAM} does, run it in a terminal with --help.`,
  ].join('\n');
}

async function enterPressed(): Promise<void> {
  const keyboard = createInterface({ input: process.stdin });
  await new Promise((done) => keyboard.once('line', done).once('close', done).once('error', done));
  keyboard.close();
}
