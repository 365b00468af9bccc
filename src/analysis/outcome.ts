import { InputError } from '../base/input-error.js';
import { modelKeysOf, withoutFolders } from '../formats/marxan/input-dat/keys.js';
import { sumOf } from '../base/sparse.js';
import { counted } from '../base/messages.js';
import type { OutputFolder } from '../formats/marxan/stored-results/output-folder.js';
import { readOutputTables, type OutputTables } from '../formats/marxan/stored-results/output-tables.js';
import type { MarxanProject } from '../formats/marxan/scenario.js';
import type { Certificate } from '../formats/marxan/stored-results/certificate-format.js';
import { fractionsIn } from '../formats/marxan/stored-results/fractions.js';
import { assessDecisions, type Decisions } from '../planning/assess-fractions.js';
import { objectiveValue, unreachableTargetsOf, type Assessment } from '../planning/assess.js';
import { evaluatePlan, type Evaluation } from '../project/evaluate.js';
import type { Plan } from '../project/project.js';
import { decisionsOf } from '../criteria/constraints/proportional.js';
import type { TargetKind } from '../criteria/criterion.js';
import { selectionCounts } from '../project/lookups.js';
import { choiceCounts } from '../project/zones/evaluate.js';
import { missesNoMore, shortfallOf, type Scope, type Shortfall } from './shortfall.js';

/** An output folder, scored again from the project's own numbers. */
export interface Outcome extends Assessment, Decisions {
  readonly folder: OutputFolder;
  /** Set where there are zones, whether targets are hard or soft. */
  readonly shortfall?: Shortfall;
  readonly runs: readonly Plan[];
  readonly runCount: number;
  /**
   * By unit: the share of the runs that select it. With zones, by choice: the share that put the unit in the zone. A run
   * that was cut short and filled up with copies has none.
   */
  readonly frequency: Float64Array | undefined;
  /** The folder's certificate, if it is for these inputs. */
  readonly proof: Certificate | undefined;
  /** Signs that the outputs came from other inputs. */
  readonly mismatches: readonly string[];
  /** The stale files in the folder, which played no part. */
  readonly notices: readonly string[];
}

export function readOutcome(
  project: MarxanProject,
  folder: OutputFolder,
  targets: TargetKind,
  withRuns = false,
): Outcome {
  const tables = readOutputTables(folder, project, project.scenario.cwd, withRuns);
  const { zones } = project;
  const { runs, summaries } = tables;
  const plan = tables.best?.values ?? bestRun(project, folder, runs);
  const isWhole = decisionsOf(project) === 'whole';
  const fractions = isWhole ? undefined : fractionsIn(folder, project.units, project.scenario.cwd);
  const assessment = assessDecisions(project, { plan, fractions }, targets, unreachableTargetsOf(project));
  // Marxan's tables tell of the rounded plan.
  const evaluation = fractions ? evaluatePlan(project, plan) : assessment.evaluation;
  const { certificate } = folder;
  const uncertified = certificate ? certificateMismatches(project, certificate, plan, evaluation) : [];
  const shortfall = shortfallOf(project, plan);
  if (certificate && shortfall && uncertified.length === 0 && !missesNoMore(shortfall, scopeOf(certificate)))
    uncertified.push('its best plan misses more of the targets than its certificate says');
  const countRuns = (): Int32Array => (zones ? choiceCounts(zones, runs) : selectionCounts(runs));
  const counts = endedWithCopies(certificate)
    ? undefined
    : (tables.counts ?? (runs.length > 0 ? countRuns() : undefined));
  const runCount =
    summaries.length ||
    certificate?.options.runs ||
    runs.length ||
    (zones && counts && sumOf(counts.subarray(0, zones.count))) ||
    (counts?.reduce((most, count) => Math.max(most, count), 1) ?? 1);
  return {
    ...assessment,
    folder,
    plan,
    fractions,
    shortfall,
    runs,
    runCount,
    frequency: counts && Float64Array.from(counts, (count) => count / (tables.counts ? runCount : runs.length)),
    proof: uncertified.length === 0 && (isWhole || fractions) ? certificate : undefined,
    mismatches: [...uncertified, ...tableMismatches(project, tables, evaluation)],
    notices: [
      ...folder.notices,
      ...tables.stale.map((name) => `${folder.shown}: ignoring ${name} as stale, since it does not fit the summary.`),
    ],
  };
}

export function scopeOf({ targets, conflict }: Pick<Certificate, 'targets' | 'conflict'>): Scope {
  return conflict ? { targets, shareMissed: conflict.shareMissed } : { targets };
}

function endedWithCopies(certificate: Certificate | undefined): boolean {
  if (certificate?.status !== 'interrupted' && certificate?.status !== 'time-limit') return false;
  return certificate.distinctPlans < (certificate.options.runs ?? 0);
}

/** Ours come best first. Marxan's best is its lowest Score. */
function bestRun(project: MarxanProject, folder: OutputFolder, runs: readonly Plan[]): Plan {
  if (runs.length === 0)
    throw new InputError(`${folder.shown}: its plans are for other units. Name the project that they came from.`);
  const scores = folder.certificate ? [0] : runs.map((plan) => evaluatePlan(project, plan).score);
  return runs[scores.indexOf(scores.reduce((least, score) => Math.min(least, score)))];
}

/** Marxan 4 prints six digits, and 2.43 six decimals. */
function agree(printed: number, value: number, size = Math.abs(value)): boolean {
  return Math.abs(printed - value) <= 1e-5 * size + 1e-6;
}

function certificateMismatches(
  project: MarxanProject,
  certificate: Certificate,
  plan: Plan,
  evaluation: Evaluation,
): string[] {
  const hashes = (inputs: Certificate['inputs']): string[] =>
    inputs.flatMap(({ role, sha256 }) => (role === 'scenario' ? [] : sha256));
  const [theirs, ours] = [hashes(certificate.inputs), hashes(project.inputs)];
  const changed = project.inputs.filter(({ role, sha256 }) => role !== 'scenario' && !theirs.includes(sha256));
  const found = changed.map(({ name }) => `its certificate was made from another version of ${name}`);
  if (changed.length === 0 && theirs.length !== ours.length) found.push('its certificate was made from other files');
  const [then, now] = [certificate.model, modelKeysOf(project.scenario.entries)];
  // A file may be reached by another path, so long as each has the content that it had.
  const sameFiles = theirs.join() === ours.join();
  const spelt = (key: string, value = ''): string => (sameFiles ? withoutFolders(key, value) : value);
  for (const key of then ? new Set([...Object.keys(then), ...Object.keys(now)]) : []) {
    if (spelt(key, then?.[key]) !== spelt(key, now[key]))
      found.push(
        `it was solved with ${key} ${then?.[key] ?? '0 or unset'}, but here that is ${now[key] ?? '0 or unset'}`,
      );
  }
  const objective = objectiveValue(project, plan, evaluation, certificate.targets);
  const sameValue =
    certificate.boundaryWeight === project.boundaryWeight &&
    Math.abs(objective - certificate.objective) <= 1e-9 * Math.abs(objective);
  if (found.length === 0 && !sameValue && decisionsOf(project) === 'whole')
    found.push(
      "its best plan does not have its certificate's objective, unless that certificate is left from an earlier run",
    );
  return found;
}

function tableMismatches(project: MarxanProject, tables: OutputTables, evaluation: Evaluation): string[] {
  const { features, boundaryWeight } = project;
  const found: string[] = [];
  const { strangers = [], absent = 0 } = tables.best ?? {};
  if (strangers.length > 0)
    found.push(`its plan has ${counted(strangers.length, 'unit')} that the project lacks, such as ${strangers[0]}`);
  if (absent > 0) found.push(`its plan leaves out ${counted(absent, 'unit')} of the project`);

  const { cost, connectivity, selectedUnits, objective } = evaluation;
  const checks: [string, (row: Readonly<Record<string, number>>) => boolean][] = [
    ['cost', (row) => row.Planning_Units === selectedUnits && agree(row.Cost, cost)],
    // With a BLM of 0, Marxan may not read the boundary at all.
    ['boundary', (row) => agree(row.Connectivity, connectivity) || (boundaryWeight === 0 && row.Connectivity === 0)],
    [
      'BLM',
      (row) =>
        agree(
          row.Score - row.Penalty - (row.Probability1D ?? 0) - (row.Probability2D ?? 0),
          objective,
          Math.abs(row.Score) + Math.abs(row.Penalty),
        ),
    ],
  ];
  let rows = tables.summaries.filter((row) => Number.isFinite(row.Score + row.Cost + row.Connectivity + row.Penalty));
  for (const [what, fits] of rows.length > 0 ? checks : []) {
    rows = rows.filter(fits);
    if (rows.length > 0) continue;
    found.push(`its summary does not fit the project's ${what}`);
    break;
  }

  const report = tables.features;
  if (!report) return found;
  const differing = (fits: (row: { target: number; held: number }, feature: number) => boolean): number =>
    features.ids.filter((id, feature) => !fits(report.get(id) ?? { target: NaN, held: NaN }, feature)).length;
  const targets = differing(({ target }, feature) => agree(target, features.targets[feature]));
  // Marxan sets a running total to 0 whenever it falls under 0.0001.
  const amountsUnlike = (plan: Evaluation): number =>
    differing(({ held }, feature) => agree(held, plan.held[feature], plan.held[feature] + 100));
  let amounts = amountsUnlike(evaluation);
  if (amounts > 0 && tables.featuresMayBeLast) {
    // Without the last run's plan, such a table says nothing about the amounts.
    const last = tables.lastRun();
    amounts = last ? Math.min(amounts, amountsUnlike(evaluatePlan(project, last))) : 0;
  }
  if (report.size !== features.count)
    found.push(`it has ${counted(report.size, 'feature')}, and the project has ${features.count}`);
  else if (targets > 0) found.push(`it has other targets for ${counted(targets, 'feature')}`);
  else if (amounts > 0) found.push(`it has other amounts for ${counted(amounts, 'feature')}`);
  return found;
}
