import { appendFileSync } from 'node:fs';
import { isOwnLog } from '../stored-results/authorship.js';
import { plainNotice } from '../../../base/messages.js';
import { isFile } from '../../../base/paths.js';
import { textIn } from '../stored-results/result-files.js';
import type { Scenario } from '../scenario.js';
import { patiently, withFile } from '../../writing/in-use.js';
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
 * `_log.dat`. Callers read it during the run, so lines are added at its end. They wait while another program's log has
 * its name, or while it cannot be written. That never fails a run.
 */
export class Log {
  readonly path: string;
  private written = '';
  private waiting = '';

  constructor(scenario: Scenario) {
    this.path = outputPath(scenario, 'log.dat');
    protectInputs({ scenario }, [this.path]);
    prepareFolder(scenario.outputDir);
  }

  get isComplete(): boolean {
    return this.waiting === '';
  }

  add(lines: readonly Line[]): void {
    const wasComplete = this.isComplete;
    this.waiting += lines.map((line) => `${plainLine(line)}\n`).join('');
    try {
      // A log that was locked before is not waited for again.
      if (!wasComplete && isFile(this.path)) withFile(this.path, 'r+', () => undefined);
      patiently(() => this.write());
    } catch {
      // The lines go in with the next ones.
    }
  }

  private write(): void {
    if (this.written !== '' && textIn(this.path) === this.written) appendFileSync(this.path, this.waiting);
    else if (!isFile(this.path) || isOwnLog(this.path)) writeText(this.path, this.written + this.waiting);
    else return;
    this.written += this.waiting;
    this.waiting = '';
  }
}
