import { figure, percent, quantity } from '../src/base/figures.js';
import { beats, below, geometricMean, highsAttempt, ourAttempt, ratio, type Attempt } from './comparisons.js';
import { proves, type CaseResults, type Measurement, type Results } from './results.js';
import {
  GROWTH_CASES,
  PREPARE_PREFIX,
  runsOf,
  SCALE_GAP,
  SUITES,
  ZONES_PREFIX,
  type GapName,
  type RunName,
  type Suite,
} from './suites.js';

interface Column {
  readonly title: string;
  readonly cell: (one: CaseResults) => string;
  /** For a column of ratios, which ends in their geometric mean. */
  readonly value?: (one: CaseResults) => number | undefined;
}

/** A table of the results page. */
export interface Section {
  readonly suite: Suite;
  readonly heading: string;
  /** What stands under the heading, as Markdown. Empty if the suite has no results. */
  readonly body: string;
}

const NONE = '–';
/** Marxan runs longer than this have a mean of their own, because starting Node.js weighs on the short ones. */
const LONG_SECONDS = 5;

const show = (value: number | undefined, format: (value: number) => string): string =>
  value === undefined ? NONE : format(value);
const rounded = (value: number): string => figure(Number(value.toPrecision(3)));
const times = (value: number): string => `${rounded(value)}×`;
const markIf = (lost: boolean, text: string): string => (lost ? `**${text}** ▼` : text);

const FIGURES = {
  seconds: (run: Measurement) => (run.failure ? 'failed' : show(run.seconds, rounded)),
  megabytes: (run: Measurement) => show(run.megabytes, (value) => figure(Math.round(value))),
  objective: (run: Measurement) => show(run.objective, figure),
  score: (run: Measurement) => show(run.score, figure),
  features: (run: Measurement) => show(run.features, figure),
  missed: (run: Measurement) => show(run.missed, figure),
  gap: (run: Measurement) => (run.infeasible ? 'no plan' : proves(run.gap, 0) ? '0%' : show(run.gap, percent)),
  excess: (run: Measurement) => show(run.excess, (value) => `${Number((100 * value).toFixed(2))}%`),
  distinct: (run: Measurement) => show(run.distinctPlans, (count) => `${count} of ${run.plans}`),
  median: (run: Measurement) => show(run.median, figure),
  distance: (run: Measurement) => show(run.distance, (value) => value.toFixed(2)),
};

/** One figure of one run. `lost` says where the other solver does better. */
function column(
  title: string,
  name: RunName,
  kind: keyof typeof FIGURES,
  lost?: (one: CaseResults) => boolean,
): Column {
  return {
    title,
    cell: (one) => (one.runs[name] ? markIf(lost?.(one) ?? false, FIGURES[kind](one.runs[name])) : NONE),
  };
}

function ratios(title: string, value: (one: CaseResults) => number | undefined): Column {
  return { title, value, cell: (one) => show(value(one), times) };
}

function timeAgainstMarxan(name: RunName): Column[] {
  return [
    column('Seconds', name, 'seconds', ({ runs }) => below(runs.marxan?.seconds, runs[name]?.seconds)),
    column('Marxan: seconds', 'marxan', 'seconds'),
    ratios('Speed-up', ({ runs }) => ratio(runs.marxan?.seconds, runs[name]?.seconds)),
  ];
}

function memoryAgainstMarxan(name: RunName): Column[] {
  return [column('MB', name, 'megabytes'), column('Marxan: MB', 'marxan', 'megabytes')];
}

function qualityAgainstMarxan(name: RunName): Column[] {
  return [
    column('Objective', name, 'objective', ({ runs }) => below(runs.marxan?.feasibleObjective, runs[name]?.objective)),
    column('Proven gap', name, 'gap'),
    column('Missed', name, 'missed'),
    column('Marxan: objective', 'marxan', 'objective'),
    column('Marxan: missed', 'marxan', 'missed'),
    ratios('Marxan ÷ ours, targets met', ({ runs }) => ratio(runs.marxan?.feasibleObjective, runs[name]?.objective)),
  ];
}

function attemptCell(attempt: Attempt | undefined): string {
  if (!attempt) return NONE;
  const { run, seconds } = attempt;
  if (seconds !== undefined) return rounded(seconds);
  if (run.failure) return 'failed';
  return `${run.gap === undefined ? 'no gap' : FIGURES.gap(run)} at ${run.cap} s`;
}

/** One figure of the presolve setting that came closer to the optimum. */
function ofHighs(title: string, kind: keyof typeof FIGURES): Column {
  return { title: `HiGHS at its end: ${title}`, cell: (one) => FIGURES[kind](highsAttempt(one, '0%')?.run ?? {}) };
}

function longRunAgainstHighs(): Column[] {
  const lostAt = (kind: 'objective' | 'gap') => (one: CaseResults) => {
    const theirs = highsAttempt(one, '0%')?.run;
    return !theirs?.missed && !proves(one.runs.long?.gap, 0) && below(theirs?.[kind], one.runs.long?.[kind]);
  };
  return [
    column('Objective', 'long', 'objective', lostAt('objective')),
    column('Proven gap', 'long', 'gap', lostAt('gap')),
    column('Seconds', 'long', 'seconds'),
    column('MB', 'long', 'megabytes'),
    ofHighs('objective', 'objective'),
    ofHighs('proven gap', 'gap'),
    ofHighs('seconds', 'seconds'),
    ofHighs('MB', 'megabytes'),
  ];
}

function againstHighs(gap: GapName): Column[] {
  const ours = (one: CaseResults): string => {
    const [mine, theirs] = [ourAttempt(one, gap), highsAttempt(one, gap)];
    return markIf(Boolean(mine && theirs && beats(theirs, mine)), attemptCell(mine));
  };
  return [
    { title: 'Seconds', cell: ours },
    { title: 'HiGHS: seconds', cell: (one) => attemptCell(highsAttempt(one, gap)) },
    ratios('Speed-up', (one) => ratio(highsAttempt(one, gap)?.seconds, ourAttempt(one, gap)?.seconds)),
    column('Objective', gap, 'objective'),
    column('MB', gap, 'megabytes'),
    ...(gap === '0%'
      ? [ofHighs('objective', 'objective'), ofHighs('missed', 'missed'), ofHighs('MB', 'megabytes')]
      : []),
  ];
}

/** Beside MarZone, with the measure by which plans are compared. */
function againstMarZone(name: RunName, title: string, kind: 'excess' | 'objective'): Column[] {
  const isBeaten = ({ runs }: CaseResults): boolean =>
    runs.marzone?.missed === 0 && below(runs.marzone.objective, runs[name]?.objective);
  return [
    column('Seconds', name, 'seconds', ({ runs }) => below(runs.marzone?.seconds, runs[name]?.seconds)),
    column('Missed', name, 'missed', ({ runs }) => below(runs.marzone?.missed, runs[name]?.missed)),
    column(title, name, kind, isBeaten),
    column('Proven net gap', name, 'gap'),
    column('MarZone: seconds', 'marzone', 'seconds'),
    column('MarZone: missed', 'marzone', 'missed'),
    column(`MarZone: ${title.toLowerCase()}`, 'marzone', kind),
  ];
}

/** A row for each of the suite's cases that has the run. */
function table({ cases }: Results, suite: Suite, title: string, run: RunName, columns: readonly Column[]): Section {
  const heading = `### ${title}`;
  const rows = Object.entries(cases).filter(([name, { runs }]) => runs[run] && runsOf(suite, name).includes(run));
  if (rows.length === 0) return { suite, heading, body: '' };
  rows.sort(([a], [b]) => a.localeCompare(b));
  const means = columns.map(({ value }) => {
    const values = rows.flatMap(([, one]) => value?.(one) ?? []).filter((each) => each > 0);
    return values.length > 0 ? `${times(geometricMean(values))} (${quantity(values.length, 'case')})` : '';
  });
  const cells = [
    ['Case', ...columns.map((each) => each.title)],
    [':--', ...columns.map(() => '--:')],
    ...rows.map(([name, one]) => [
      literal(name.replace(ZONES_PREFIX, '').replace(PREPARE_PREFIX, '')),
      ...columns.map(({ cell }) => cell(one)),
    ]),
    ...(means.some(Boolean) ? [['Geometric mean', ...means]] : []),
  ];
  return { suite, heading, body: cells.map((row) => `| ${row.join(' | ')} |`).join('\n') };
}

function literal(text: string): string {
  return text.replace(/\s/g, ' ').replace(/[\\`*_|<>[\]&~]/g, '\\$&');
}

function growth({ cases }: Results): string[] {
  const [small, large] = GROWTH_CASES.map((name) => cases[name]?.runs.scale);
  if (![small, large].every((run) => proves(run?.gap, SCALE_GAP))) return [];
  const [time, memory] = [ratio(large?.seconds, small?.seconds), ratio(large?.megabytes, small?.megabytes)];
  return time ? [`Ten times the units take ${times(time)} the time and ${show(memory, times)} the memory.`] : [];
}

/** Those of the suites that have results, as Markdown. */
export function tables(results: Results, suites: readonly Suite[] = SUITES): string {
  return sections(results)
    .flatMap(({ suite, heading, body }) => (body && suites.includes(suite) ? [heading, body] : []))
    .join('\n\n');
}

/** In the order of the page. */
export function sections(results: Results): Section[] {
  const units: Column = { title: 'Units', cell: (one) => figure(one.units) };
  const scale = table(results, 'scale', `Scale: proving ${percent(SCALE_GAP)}`, 'scale', [
    units,
    ...timeAgainstMarxan('scale'),
    ...memoryAgainstMarxan('scale'),
    ...qualityAgainstMarxan('scale'),
  ]);
  return [
    table(results, 'default', 'Default settings: the best plan', 'default', [
      units,
      ...qualityAgainstMarxan('default'),
    ]),
    table(results, 'default', 'Default settings: time and memory', 'default', [
      ...timeAgainstMarxan('default'),
      ratios(`Where Marxan takes over ${LONG_SECONDS} s`, ({ runs }) =>
        (runs.marxan?.seconds ?? 0) > LONG_SECONDS ? ratio(runs.marxan?.seconds, runs.default?.seconds) : undefined,
      ),
      ...memoryAgainstMarxan('default'),
    ]),
    table(results, 'default', 'Default settings: alternatives', 'default', [
      column('Distinct plans', 'default', 'distinct'),
      column('Distance', 'default', 'distance'),
      column('Median run', 'default', 'median', ({ runs }) => below(runs.marxan?.median, runs.default?.median)),
      column('Marxan: distinct plans', 'marxan', 'distinct'),
      column('Marxan: distance', 'marxan', 'distance'),
      column('Marxan: median run', 'marxan', 'median'),
    ]),
    table(results, 'soft', 'Soft targets', 'soft', [
      column('Score', 'soft', 'score', ({ runs }) => below(runs.marxan?.score, runs.soft?.score)),
      column('Proven gap', 'soft', 'gap'),
      column('Missed', 'soft', 'missed'),
      column('Marxan: score', 'marxan', 'score'),
      ratios('Marxan ÷ ours', ({ runs }) => ratio(runs.marxan?.score, runs.soft?.score)),
      ...timeAgainstMarxan('soft'),
    ]),
    table(results, 'gap-1', 'Proving 1%', '1%', [
      ...againstHighs('1%'),
      ratios("Speed-up over Marxan's runs", (one) => ratio(one.runs.marxan?.seconds, ourAttempt(one, '1%')?.seconds)),
    ]),
    table(results, 'gap-0.1', 'Proving 0.1%', '0.1%', againstHighs('0.1%')),
    table(results, 'gap-0', 'Proving the optimum', '0%', againstHighs('0%')),
    table(results, 'compact', 'Compact plans: default settings', 'default', [
      units,
      ...qualityAgainstMarxan('default'),
    ]),
    table(results, 'compact', 'Compact plans: time and memory', 'default', [
      ...timeAgainstMarxan('default'),
      ...memoryAgainstMarxan('default'),
    ]),
    table(results, 'compact', 'Compact plans: a long run', 'long', longRunAgainstHighs()),
    table(results, 'corridors', 'Corridors and neighbours', 'contiguous', [
      units,
      column('One patch: proven gap', 'contiguous', 'gap'),
      column('Seconds', 'contiguous', 'seconds'),
      column('A long run: proven gap', 'contiguous-long', 'gap'),
      column('Seconds', 'contiguous-long', 'seconds'),
      column('A patch for each feature: proven gap', 'features', 'gap'),
      column('Seconds', 'features', 'seconds'),
      column('Four neighbours: proven gap', 'neighbours', 'gap'),
      column('Seconds', 'neighbours', 'seconds'),
    ]),
    { ...scale, body: [scale.body, ...growth(results)].join('\n\n') },
    table(results, 'zones', 'Zones: default settings', 'zones', [
      units,
      ...againstMarZone('zones', 'Over best known', 'excess'),
      ofHighs('seconds', 'seconds'),
      ofHighs('over best known', 'excess'),
      ofHighs('proven net gap', 'gap'),
    ]),
    table(results, 'zones', 'Zones: proving the optimum', '0%', [
      units,
      ...againstMarZone('0%', 'Objective', 'objective'),
      ofHighs('seconds', 'seconds'),
      ofHighs('proven net gap', 'gap'),
    ]),
    table(results, 'zones', 'Zones at scale: proving 1%', '1%', [
      units,
      ...againstMarZone('1%', 'Objective', 'objective'),
      column('MB', '1%', 'megabytes'),
      column('MarZone: MB', 'marzone', 'megabytes'),
    ]),
    table(results, 'prepare', 'Preparing a project from GIS layers', 'prepare', [
      units,
      column('Features', 'prepare', 'features'),
      column('Seconds', 'prepare', 'seconds'),
      column('MB', 'prepare', 'megabytes'),
    ]),
  ];
}
