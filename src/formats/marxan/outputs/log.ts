import { isOwnLog } from '../stored-results/authorship.js';
import { plainNotice } from '../../../base/messages.js';
import { isFile } from '../../../base/paths.js';
import { textIn } from '../stored-results/result-files.js';
import type { Scenario } from '../scenario.js';
import { prepareFolder, writeText } from '../../writing/write-files.js';
import { outputPath } from './output-path.js';
import { protectInputs } from './protect-inputs.js';

/** A line of the log or the console. `phrase` is one that callers match, and is written as it stands. */
export type Line = string | { readonly phrase: string };

/** The lines by which callers follow a run. */
export const PHRASES = {
  featuresRead: (count: number): Line => ({ phrase: `  ${count} species read in ` }),
  runFinished: (run: number, runs: number): Line => ({ phrase: `Run ${run} is finished (out of ${runs}).` }),
  /** QMarxan ends a run that logs this before its files exist. */
  unreachable: (count: number): Line => ({
    phrase: `${count} species cannot meet ${count === 1 ? 'its target' : 'their targets'}, even with every available unit. The plans hold all there is:`,
  }),
  /** Only once every file exists. */
  end: { phrase: 'The End' },
  failed: { phrase: 'Aborting Program.' },
  /** Marxan 2.43's last line, which Marxan Connect waits for. */
  prompt: { phrase: 'Press return to exit.' },
} as const;

/** A line in ASCII, in which nothing from the user's files can pass for one of the phrases. */
export function plainLine(line: Line): string {
  return typeof line === 'string' ? plainNotice(line) : line.phrase;
}

/**
 * `_log.dat`. Callers read it during the run, so each addition replaces the whole file. While another program's log
 * has its name, the lines wait until that has been moved aside.
 */
export class Log {
  private readonly path: string;
  private text = '';

  constructor(scenario: Scenario) {
    this.path = outputPath(scenario, 'log.dat');
    protectInputs({ scenario }, [this.path]);
    prepareFolder(scenario.outputDir);
  }

  add(lines: readonly Line[]): void {
    const free = !isFile(this.path) || isOwnLog(this.path) || textIn(this.path) === this.text;
    this.text += lines.map((line) => `${plainLine(line)}\n`).join('');
    if (free) writeText(this.path, this.text);
  }
}
