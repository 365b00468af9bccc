import Papa from 'papaparse';
import { cohonWeight, sweep, weightsAround, type Point } from '../../analysis/sweep.js';
import { figure } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { shownPath } from '../../base/paths.js';
import { writeOrKeep } from '../../formats/marxan/outputs/keep-results.js';
import { lines, type Content } from '../../formats/writing/write-files.js';
import { outputPath } from '../../formats/marxan/outputs/output-path.js';
import type { Project } from '../../project/project.js';
import { sweepPage } from '../../report/sweep/sweep-page.js';
import { tradeOffRows } from '../../report/sweep/table.js';
import { remarksOn } from '../../report/sweep/trade-off.js';
import { describeOuterEdges } from '../../report/sweep/words.js';
import type { Decisions } from '../../planning/assess-fractions.js';
import { warmUp } from '../../planning/solve.js';
import { outFile } from '../common/out-file.js';
import { aligned, print, printJson, showProgress } from '../common/print.js';
import { openStudy, type StudyOptions } from '../common/study.js';
import { penaltiesOf } from '../../criteria/asked.js';
import { flagFor } from '../../formats/marxan/input-dat/keys.js';
import { CRITERIA } from '../../criteria/list.js';
import type { Sweepable, SweptList } from '../../criteria/criterion.js';
import { countTargets } from '../../analysis/coverage.js';
import type { PageFlags } from '../report/page-options.js';
import { mapAdvice, placesFor } from '../report/places.js';

export interface SweepOptions extends StudyOptions, PageFlags {
  readonly blm?: string;
}

/** BLM comes first, and is varied where no flag holds a list. */
const SWEEPABLE = CRITERIA.flatMap((criterion) => criterion.sweep ?? []);

export async function runSweep(path = 'input.dat', options: SweepOptions): Promise<void> {
  const flags = options as Record<string, string | undefined>;
  const { swept, texts, single } = listIn(flags);
  const varied = swept.column ?? swept.name;
  const fixedWeight: Record<string, string> = varied !== 'blm' && options.blm !== undefined ? { BLM: options.blm } : {};
  const { project, settings } = openStudy(path, {
    ...options,
    [swept.name]: single,
    set: { ...options.set, ...fixedWeight },
  });
  if (project.zones && varied !== 'blm')
    throw new InputError(
      `A project with zones can only be swept over BLM, and not over --${varied}. Give a list to --blm, or write a scenario for each value and use batch.`,
    );
  const { scenario } = project;
  const files = ['sweep.csv', 'sweep_plans.csv', 'sweep.html'].map((name) =>
    outFile(project, outputPath(scenario, name), [options.map]),
  );
  const places = await placesFor(project, options);
  warmUp(settings.threads);

  const cohon = texts ? undefined : await cohonWeight(project, settings);
  const values = texts?.map((text) => valueOf(project, swept, text)) ?? weightsAround(cohon?.weight ?? 1);
  const steps = [...new Set(values)]
    .sort((a, b) => a - b)
    .map((value) => ({ value, project: swept.apply(project, value) }));
  const points = await sweep(
    steps,
    settings,
    showProgress('Solved'),
    cohon?.extremes.map(({ plan }) => plan),
  );
  const tradeOff = {
    name: scenario.name,
    varied: swept,
    points,
    recommended: cohon?.weight,
    extremes: cohon?.extremes,
    soft: points.some(({ result }) => result?.targets === 'soft'),
  };
  const records = points.map((point) => recordOf(varied, point));
  const contents = [
    (): Content => [`${Papa.unparse(records, { newline: '\n' })}\n`],
    (): Content => planTable(project, varied, points),
    (): Content => [sweepPage(tradeOff, places, options)],
  ];
  writeOrKeep(
    scenario,
    files.map((file, at) => ({ path: file, content: contents[at] })),
  );

  if (points.every(({ result }) => !result)) process.exitCode = 1;
  if (options.json) return printJson({ varied, recommended: cohon?.weight ?? null, points: records, files });
  const [table, plans, page] = files.map((file) => shownPath(file, scenario.cwd));
  print([
    ...aligned(tradeOffRows(tradeOff, options, figure), 0),
    '',
    ...describeOuterEdges(tradeOff, options),
    ...remarksOn(tradeOff),
    ...(cohon ? [`Cohon's method recommends BLM ${cohon.weight}, as a balance of cost and boundary.`] : []),
    ...mapAdvice(places),
    `The page is ${page}, the table ${table}, and the plans ${plans}.`,
  ]);
}

/** The one flag that holds a list, or else BLM with any value that it has. */
function listIn(flags: Readonly<Record<string, string | undefined>>): Pick<SweptList, 'swept'> & Partial<SweptList> {
  const wholeFlag = (swept: Sweepable): ReturnType<typeof listIn> => {
    const texts = flags[swept.name]?.split(',').map((text) => text.trim());
    return { swept, texts, single: texts?.[0] };
  };
  const lists = [
    ...SWEEPABLE.filter(({ name }) => flags[name]?.includes(',')).map(wholeFlag),
    ...CRITERIA.flatMap((criterion) => criterion.listsIn?.(flags) ?? []),
  ];
  if (lists.length < 2) return lists.at(0) ?? wholeFlag(SWEEPABLE[0]);
  const [one, other] = lists.map(({ swept }) => flagFor(swept.name));
  const holders = one === other ? `${one} holds two lists` : `${one} and ${other} both hold a list`;
  throw new InputError(`${holders}, but a sweep varies one thing. Give the other a single value.`);
}

function valueOf(project: Project, { name, parse, example }: Sweepable, text: string): number {
  const value = parse(text, project);
  if (!Number.isNaN(value)) return value;
  throw new InputError(`${flagFor(name)} holds "${text}", which is not a possible value. Write it like ${example}.`);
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
    ...Object.fromEntries(
      penaltiesOf(project)
        .flatMap(({ given }) => given ?? [])
        .map(({ option, source }, at) => [`${option}:${source}`, finite(result?.terms[at].amount)]),
    ),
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

/** With zones, a cell holds the zone's id, and with proportional decisions the unit's fraction. */
function* planTable({ units, zones }: Project, varied: string, points: readonly Point[]): Content {
  const cell = ({ plan, fractions }: Decisions, unit: number): number =>
    fractions ? Number(fractions[unit].toPrecision(12)) : (zones?.ids[plan[unit]] ?? plan[unit]);
  yield `id,${points.map(({ value }) => `${varied}_${value}`).join()}\n`;
  yield* lines(units.count, (unit) =>
    [units.ids[unit], ...points.map(({ result }) => result && cell(result, unit))].join(),
  );
}
