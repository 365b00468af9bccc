import { leadingNumber } from '../../formats/marxan/input-dat/entries.js';
import type { Scenario } from '../../formats/marxan/scenario.js';
import { Log, PHRASES, plainLine, type Line } from '../../formats/marxan/outputs/log.js';
import type { SyncFiles } from '../../formats/marxan/outputs/sync.js';
import type { Progress } from '../../planning/settings-and-solution.js';
import { figure, percent, quantity } from '../../base/figures.js';
import { shownPath } from '../../base/paths.js';
import { printAsGiven, warn } from '../common/print.js';
import { printsToFile } from '../process/streams.js';

const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MILLISECONDS = 100;
/** Some callers do not read our output until we end, so it has to fit in a pipe's buffer of 64 KB. */
const MOST_RUN_LINES = 1000;
/** For the same reason, a pipe gets this many progress lines at the usual pace. After that, each wait is twice the last. */
const MOST_PIPED_UPDATES = 200;
const UPDATE_MILLISECONDS = 8000;
const PROGRESS_VERBOSITY = 2;
/** From this many annealing steps over all runs, the effort allowance can last for minutes. */
const LONG_RUN_STEPS = 1e9;

/** Tells how a run is going: on the console, in the log and in the sync files. */
export class Reporter {
  private readonly log: Log | undefined;
  private readonly verbosity: number;
  private readonly terminal = process.stdout.isTTY && process.env.TERM !== 'dumb';
  private redrawing: NodeJS.Timeout | undefined;
  private updating: NodeJS.Timeout | undefined;
  private updates = 0;
  private latest: Progress | undefined;
  private runs = 0;
  private finishedRuns = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly quiet: boolean,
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
    printAsGiven(lines.map(shown));
  }

  startSolving(runs: number): void {
    this.runs = runs;
    this.noteLongRun();
    const started = performance.now();
    const status = (): string => statusLine(this.latest, runs, (performance.now() - started) / 1000);
    this.updating = setInterval(() => this.update(`  ${status()}`), UPDATE_MILLISECONDS);
    if (!this.terminal || this.verbosity <= 0) return;
    this.redrawing = setInterval(() => {
      process.stdout.write(CLEAR_LINE + status().slice(0, (process.stdout.columns || 80) - 1));
    }, REDRAW_MILLISECONDS);
  }

  private noteLongRun(): void {
    const entry = this.scenario.entries.get('NUMITNS');
    const steps = entry ? leadingNumber(entry) : 0;
    if (!(steps * this.runs >= LONG_RUN_STEPS)) return;
    this.say([
      `Note: NUMITNS ${figure(steps)} for ${quantity(this.runs, 'run')} allows a long run. Without --gap, the search ends once it stops gaining. Use --time-limit to end it sooner.`,
    ]);
  }

  /** Progress as a line of its own, for the log and for a console that cannot redraw. */
  private update(line: string): void {
    const beyond = ++this.updates - MOST_PIPED_UPDATES;
    const due = beyond <= 0 || Number.isInteger(Math.log2(beyond)) || printsToFile();
    if (due && !this.terminal) this.print([line]);
    this.log?.add([line]);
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
    clearInterval(this.updating);
    if (!this.redrawing) return;
    clearInterval(this.redrawing);
    process.stdout.write(CLEAR_LINE);
  }

  /** Only once every file exists. */
  ended(): void {
    this.say([PHRASES.end]);
    if (!this.log || this.log.isComplete || this.quiet) return;
    warn([
      `${shownPath(this.log.path, this.scenario.cwd)} could not be written in full. Close any program that holds it. The results are complete.`,
    ]);
  }

  failed(message: string): void {
    this.log?.add([...message.split('\n'), PHRASES.failed]);
  }
}

function statusLine(progress: Progress | undefined, runs: number, seconds: number): string {
  const known = (value: number | undefined, format: (value: number) => string): string =>
    value !== undefined && Number.isFinite(value) ? format(value) : '-';
  return [
    `objective ${known(progress?.objective, figure)}`,
    `bound ${known(progress?.bound, figure)}`,
    progress?.netGap === undefined || progress.netGap === progress.gap
      ? `gap ${known(progress?.gap, percent)}`
      : `net gap ${known(progress.netGap, percent)}`,
    `${seconds.toFixed(1)} s`,
    ...(progress?.stage === 'alternatives' ? [`run ${progress.finishedRuns} of ${runs}`] : []),
  ].join('  ');
}
