import { cohonWeight, sweep, weightsAround, type Point } from '../../analysis/sweep.js';
import { InputError } from '../../base/input-error.js';
import { shownPath } from '../../base/paths.js';
import { writeOrKeep } from '../../formats/marxan/outputs/keep-results.js';
import { lines, type Content } from '../../formats/writing/write-files.js';
import { outputPath } from '../../formats/marxan/outputs/output-path.js';
import type { Project } from '../../project/project.js';
import { describeTradeOff, tradeOffPage, tradeOffRows } from '../../report/trade-off.js';
import { warmUp } from '../../planning/solve.js';
import { outFile } from '../common/out-file.js';
import { aligned, print, printJson, showProgress } from '../common/print.js';
import { openStudy, type StudyOptions } from '../common/study.js';
import { CRITERIA } from '../../criteria/list.js';
import type { Sweepable } from '../../criteria/criterion.js';
import { needWholeUnits } from '../../criteria/constraints/proportional.js';
import { countTargets } from '../../analysis/coverage.js';

export interface SweepOptions extends StudyOptions {
  readonly blm?: string;
}

/** BLM comes first, and is varied where no flag holds a list. */
const SWEEPABLE = CRITERIA.flatMap((criterion) => criterion.sweep ?? []);

export async function runSweep(path = 'input.dat', options: SweepOptions): Promise<void> {
  const written = ({ name }: Sweepable): string | undefined => (options as Record<string, string | undefined>)[name];
  const lists = SWEEPABLE.filter((own) => written(own)?.includes(','));
  if (lists.length > 1)
    throw new InputError(
      `--${lists[0].name} and --${lists[1].name} both hold a list, but a sweep varies one thing. Give the other a single value.`,
    );
  const [swept = SWEEPABLE[0]] = lists;
  const varied = swept.name;
  const texts = written(swept)
    ?.split(',')
    .map((text) => text.trim());
  const fixedWeight: Record<string, string> = varied !== 'blm' && options.blm !== undefined ? { BLM: options.blm } : {};
  const { project, settings } = openStudy(path, {
    ...options,
    [varied]: texts?.[0],
    set: { ...options.set, ...fixedWeight },
  });
  needWholeUnits(project, 'A sweep compares whole plans');
  if (project.zones && varied !== 'blm')
    throw new InputError(
      `A project with zones can only be swept over BLM, and not over --${varied}. Give a list to --blm, or write a scenario for each value and use batch.`,
    );
  const { scenario } = project;
  const files = ['sweep.csv', 'sweep_plans.csv', 'sweep.html'].map((name) =>
    outFile(project, outputPath(scenario, name)),
  );
  warmUp(settings.threads);

  const cohon = texts ? undefined : await cohonWeight(project, settings);
  const values = texts?.map((text) => valueOf(project, swept, text)) ?? weightsAround(cohon?.weight ?? 1);
  const steps = [...new Set(values)]
    .sort((a, b) => a - b)
    .map((value) => ({ value, project: swept.apply(project, value) }));
  const points = await sweep(steps, settings, showProgress('Solved'), cohon?.ends);
  const tradeOff = {
    name: scenario.name,
    varied: swept,
    points,
    recommended: cohon?.weight,
    soft: points.some(({ result }) => result?.targets === 'soft'),
  };
  const records = points.map((point) => recordOf(varied, point));
  const contents = [
    (): Content => [Object.keys(records[0]), ...records.map(Object.values)].map((row) => `${row.join()}\n`),
    (): Content => planTable(project, varied, points),
    (): Content => [tradeOffPage(tradeOff)],
  ];
  writeOrKeep(
    scenario,
    files.map((file, at) => ({ path: file, content: contents[at] })),
  );

  if (points.every(({ result }) => !result)) process.exitCode = 1;
  if (options.json) return printJson({ varied, recommended: cohon?.weight ?? null, points: records, files });
  const [table, plans, plot] = files.map((file) => shownPath(file, scenario.cwd));
  print([
    ...aligned(tradeOffRows(tradeOff), 0),
    '',
    ...describeTradeOff(tradeOff),
    `The plot is ${plot}, the table ${table}, and the plans ${plans}.`,
  ]);
}

function valueOf(project: Project, { name, parse, example }: Sweepable, text: string): number {
  const value = parse(text, project);
  if (!Number.isNaN(value)) return value;
  throw new InputError(`--${name} holds "${text}", which is not a possible value. Write it like ${example}.`);
}

function recordOf(varied: string, { value, project, result }: Point): Record<string, number | string | null> {
  const { zones } = project;
  const finite = (number: number | undefined): number | null =>
    number !== undefined && Number.isFinite(number) ? number : null;
  return {
    [varied]: value,
    status: result?.status ?? 'no-plan',
    objective: finite(result?.objective),
    bound: finite(result?.bound),
    gap: finite(result?.gap),
    cost: finite(result?.evaluation.cost),
    boundary: finite(result?.evaluation.connectivity),
    ...(zones
      ? Object.fromEntries(
          Array.from(zones.ids, (id, zone) => [`units_in_${id}`, finite(result?.evaluation.zones?.unitCounts[zone])]),
        )
      : { units: finite(result?.evaluation.selectedUnits) }),
    targets_met: result ? countTargets(project, result.evaluation).met : null,
    targets: result?.targets ?? null,
    ...(zones && {
      constant: finite(result?.constant),
      net_gap: finite(result?.netGap),
      share_missed: result?.targets === 'hard' ? (result.conflict?.shareMissed ?? 0) : null,
    }),
  };
}

/** With zones, a cell holds the zone's id. */
function* planTable({ units, zones }: Project, varied: string, points: readonly Point[]): Content {
  const cell = (entry: number): number => zones?.ids[entry] ?? entry;
  yield `id,${points.map(({ value }) => `${varied}_${value}`).join()}\n`;
  yield* lines(units.count, (unit) =>
    [units.ids[unit], ...points.map(({ result }) => result && cell(result.plan[unit]))].join(),
  );
}
