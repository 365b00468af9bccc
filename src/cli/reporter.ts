import type { Scenario } from '../marxan/scenario.js';
import { Log, PHRASES, plainLine, type Line } from '../marxan/write/log.js';
import type { SyncFiles } from '../marxan/write/sync.js';
import type { Progress } from '../solve/types.js';
import { figure, percent } from '../figures.js';

const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MILLISECONDS = 100;
/** Some callers do not read our output until we end, so it has to fit in a pipe's buffer of 64 KB. */
const MOST_RUN_LINES = 1000;
const PROGRESS_VERBOSITY = 2;

/** Tells how a run is going: on the console, in the log and in the sync files. */
export class Reporter {
  private readonly log: Log | undefined;
  private readonly verbosity: number;
  private readonly terminal = process.stdout.isTTY && process.env.TERM !== 'dumb';
  private redrawing: NodeJS.Timeout | undefined;
  private latest: Progress | undefined;
  private runs = 0;
  private finishedRuns = 0;

  constructor(
    scenario: Scenario,
    quiet: boolean,
    private readonly sync: SyncFiles | undefined,
  ) {
    this.log = scenario.save.log ? new Log(scenario) : undefined;
    this.verbosity = quiet ? 0 : scenario.verbosity;
  }

  say(lines: readonly Line[]): void {
    this.print(lines);
    this.log?.add(lines);
  }

  /** To the console only. */
  print(lines: readonly Line[]): void {
    if (this.verbosity <= 0) return;
    // A terminal can show any alphabet, but must not obey control characters from the user's files.
    const shown = (line: Line): string =>
      this.terminal && typeof line === 'string' ? line.replace(/\p{Cc}/gu, '?') : plainLine(line);
    process.stdout.write(lines.map((line) => `${shown(line)}\n`).join(''));
  }

  startSolving(runs: number): void {
    this.runs = runs;
    if (!this.terminal || this.verbosity <= 0) return;
    const started = performance.now();
    this.redrawing = setInterval(() => {
      const status = statusLine(this.latest, runs, (performance.now() - started) / 1000);
      process.stdout.write(CLEAR_LINE + status.slice(0, (process.stdout.columns || 80) - 1));
    }, REDRAW_MILLISECONDS);
  }

  progress(progress: Progress): void {
    this.latest = progress;
    this.runsFinished(progress.finishedRuns);
  }

  runsFinished(count: number): void {
    const every = Math.ceil(this.runs / MOST_RUN_LINES);
    const lines: Line[] = [];
    while (this.finishedRuns < Math.min(count, this.runs)) {
      const run = ++this.finishedRuns;
      this.sync?.runFinished(run);
      if ((this.runs - run) % every === 0) lines.push(PHRASES.runFinished(run, this.runs));
    }
    if (lines.length > 0 && !this.terminal && this.verbosity >= PROGRESS_VERBOSITY) this.print(lines);
  }

  stopSolving(): void {
    if (!this.redrawing) return;
    clearInterval(this.redrawing);
    process.stdout.write(CLEAR_LINE);
  }

  /** Records a fatal error in the log, unless the log is what cannot be written. */
  failed(message: string): void {
    try {
      this.log?.add([...message.split('\n'), PHRASES.failed]);
    } catch {
      // The first error is the one to report.
    }
  }
}

function statusLine(progress: Progress | undefined, runs: number, seconds: number): string {
  const known = (value: number | undefined, format: (value: number) => string): string =>
    value !== undefined && Number.isFinite(value) ? format(value) : '-';
  return [
    `best ${known(progress?.objective, figure)}`,
    `bound ${known(progress?.bound, figure)}`,
    `gap ${known(progress?.gap, percent)}`,
    `${seconds.toFixed(1)} s`,
    ...(progress?.stage === 'alternatives' ? [`run ${progress.finishedRuns} of ${runs}`] : []),
  ].join('  ');
}
