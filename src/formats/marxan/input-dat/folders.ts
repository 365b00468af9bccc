import { resolve } from 'node:path';
import { dataFileName, type Entries } from './entries.js';
import {
  findDataFile,
  isAbsoluteAnywhere,
  isFolder,
  isForeign,
  pathParts,
  resolveLoosely,
  shownPath,
} from '../../../base/paths.js';

/** How the project was named. */
export interface Invocation {
  readonly cwd: string;
  /** The folder that holds input.dat. */
  readonly projectDir: string;
  /** Whether that folder was named, and not input.dat itself. */
  readonly folderNamed: boolean;
  /** Replaces OUTPUTDIR, and starts from the working directory. */
  readonly outputDir?: string;
}

interface InputFolder {
  readonly inputDir: string;
  /** Where a relative OUTPUTDIR starts. */
  readonly base: string;
  /** Whether INPUTDIR was a path from another computer. */
  readonly moved: boolean;
}

/** The absolute folders that INPUTDIR and OUTPUTDIR mean on this computer. */
export function findFolders(
  entries: Entries,
  invocation: Invocation,
  notices: string[],
): { inputDir: string; outputDir: string } {
  const input = findInputFolder(entries, invocation, notices);
  return { inputDir: input.inputDir, outputDir: findOutputFolder(entries, invocation, input, notices) };
}

function findInputFolder(entries: Entries, invocation: Invocation, notices: string[]): InputFolder {
  const { cwd, projectDir, folderNamed } = invocation;
  const entry = entries.get('INPUTDIR');
  const written = entry?.value ?? 'input';
  const holdsUnits = (folder: string): boolean => findDataFile(folder, dataFileName(entries, 'units')) !== undefined;
  const base = folderNamed ? projectDir : cwd;
  const asWritten = { inputDir: resolveLoosely(base, written), base, moved: false };

  if (!entry || !isAbsoluteAnywhere(written)) {
    const beside = resolveLoosely(projectDir, written);
    if (beside === asWritten.inputDir || !holdsUnits(beside)) return asWritten;
    if (!holdsUnits(asWritten.inputDir)) return { inputDir: beside, base: projectDir, moved: false };
    notices.push(
      `As in Marxan, the data are read from ${shownPath(asWritten.inputDir, cwd)} in the working directory. To read ${shownPath(beside, cwd)} instead, run in the project's folder.`,
    );
    return asWritten;
  }
  if (isFolder(asWritten.inputDir)) return asWritten;

  const tails = pathParts(written).map((_, first, parts) => parts.slice(first).join('/'));
  for (const candidate of [...tails.filter((tail) => !isAbsoluteAnywhere(tail)), 'input', '.']) {
    const inputDir = resolveLoosely(projectDir, candidate);
    if (!holdsUnits(inputDir)) continue;
    notices.push(
      `${entry.place}: INPUTDIR ${written} is not on this computer, so the data are read from ${shownPath(inputDir, cwd)}.`,
    );
    return { inputDir, base: projectDir, moved: true };
  }
  return asWritten;
}

function findOutputFolder(entries: Entries, invocation: Invocation, input: InputFolder, notices: string[]): string {
  const { cwd, projectDir } = invocation;
  if (invocation.outputDir !== undefined) return resolve(cwd, invocation.outputDir);
  const entry = entries.get('OUTPUTDIR');
  const asWritten = resolveLoosely(input.base, entry?.value ?? 'output');
  if (!entry) return asWritten;

  const movedWithInput = input.moved && entry.line > 0 && isAbsoluteAnywhere(entry.value) && !isFolder(asWritten);
  if (!movedWithInput && !isForeign(entry.value)) return asWritten;
  const beside = resolveLoosely(projectDir, 'output');
  notices.push(
    `${entry.place}: OUTPUTDIR ${entry.value} is not on this computer, so the results go to ${shownPath(beside, cwd)}.`,
  );
  return beside;
}
