import { importanceOf, NO_IMPORTANCE_WITH_ZONES, type Importance } from '../../analysis/importance.js';
import { METHODS, type Method } from '../../analysis/methods.js';
import { figure } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { parseNumber } from '../../base/numbers.js';
import { shownPath } from '../../base/paths.js';
import { textCell } from '../../formats/marxan/output-tables/cells.js';
import { writeOrKeep } from '../../formats/marxan/outputs/keep-results.js';
import { lines, type Content } from '../../formats/writing/write-files.js';
import { outputPath } from '../../formats/marxan/outputs/output-path.js';
import { selectedIn } from '../../project/lookups.js';
import type { Project } from '../../project/project.js';
import { readScenario } from '../../formats/marxan/input-dat/read-scenario.js';
import { overridesOf } from '../common/options.js';
import { outFile } from '../common/out-file.js';
import { aligned, print, printJson, showProgress, warn } from '../common/print.js';
import { openPlan, type StudyOptions } from '../common/study.js';
import { calledDialect } from '../process/called-as.js';

export interface ImportanceFlags extends StudyOptions {
  readonly method: Method;
  readonly out?: string;
  readonly rescale: boolean;
  readonly steps?: string;
  readonly budgets?: string;
}

const MOST_PRINTED = 15;

export async function importance(path: string, written: string | undefined, flags: ImportanceFlags): Promise<void> {
  const { method, rescale } = flags;
  const rankOptions = readRankOptions(flags);
  // Before the plan is looked for, so that nobody solves the project only to be refused.
  if (readScenario(path, { set: overridesOf(flags), dialect: calledDialect() }).dialect === 'marzone')
    throw new InputError(NO_IMPORTANCE_WITH_ZONES);
  const { project, settings, plan } = openPlan(path, flags, written);
  const { units, scenario } = project;
  const out = outFile(project, flags.out ?? outputPath(scenario, `importance_${method}.csv`), [written]);
  const found = await importanceOf(project, plan, method, {
    ...settings,
    ...rankOptions,
    rescale,
    onProgress: showProgress('Solved'),
  });
  const { scores, steps, notices } = found;
  const { column, title, meaning } = METHODS[method];
  writeOrKeep(scenario, [{ path: out, content: () => importanceTable(project, found, column) }]);
  warn(notices);

  const ranked = selectedIn(plan).sort((a, b) => scores[b] - scores[a] || 0);
  if (flags.json)
    return printJson({
      method,
      file: out,
      steps,
      units: ranked.map((unit) => ({ id: units.ids[unit], [column]: scores[unit] })),
    });
  const stepRows = steps?.map((step) => [step.budget, step.units, step.objective].map(figure));
  print([
    `${title}. ${meaning}`,
    '',
    ...(stepRows ? [...aligned([['Budget', 'Units', 'Objective'], ...stepRows], 0), ''] : []),
    ...aligned([
      ['Unit', 'Cost', 'Importance'],
      ...ranked
        .slice(0, MOST_PRINTED)
        .map((unit) => [String(units.ids[unit]), figure(units.costs[unit]), figure(scores[unit])]),
    ]),
    '',
    `Every unit is in ${shownPath(out, scenario.cwd)}.`,
  ]);
}

function readRankOptions({ method, steps, budgets }: ImportanceFlags): { steps?: number; budgets?: number[] } {
  if (steps === undefined && budgets === undefined) return {};
  if (method !== 'rank' || (steps !== undefined && budgets !== undefined))
    throw new InputError('--steps and --budgets belong to --method rank. Give one of them at most.');
  if (steps !== undefined) {
    if (/^\d{1,4}$/.test(steps) && Number(steps) >= 2) return { steps: Number(steps) };
    throw new InputError(`--steps is "${steps}", but a whole number from 2 to 9999 is needed.`);
  }
  const values = (budgets ?? '').split(',').map((text) => parseNumber(text.trim()));
  if (values.length >= 2 && !values.includes(NaN)) return { budgets: values };
  throw new InputError(`--budgets is "${budgets}", but two or more numbers are needed. Write it like 100,200,500.`);
}

/** A row per unit. Infinity is `Inf`, which R and pandas read. */
function* importanceTable({ units, features }: Project, { scores, byFeature }: Importance, column: string): Content {
  const cell = (score: number): string =>
    Number.isFinite(score) ? String(Number(score.toPrecision(12))) : score > 0 ? 'Inf' : '-Inf';
  const names = byFeature ? features.names.map(textCell) : [];
  const uses = new Map([
    ['id', 1],
    [column, 1],
    ['', 1],
  ]);
  for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
  const headers = names.map((name, feature) =>
    uses.get(name) === 1 ? name : `${name || 'feature'}_${features.ids[feature]}`,
  );
  yield `${['id', ...headers, column].join()}\n`;
  yield* lines(units.count, (unit) => {
    const parts = headers.map(() => '0');
    for (
      let at = byFeature?.starts[unit] ?? 0;
      byFeature && scores[unit] !== 0 && at < byFeature.starts[unit + 1];
      at++
    )
      parts[byFeature.indices[at]] = cell(byFeature.values[at]);
    return [units.ids[unit], ...parts, cell(scores[unit])].join();
  });
}
