import { alwaysChosen, gapOf, isWithinGaps, type Findings, type KeptPlan } from '../../analysis/stress/findings.js';
import { largestShortfall, spreadOf } from '../../analysis/stress/scores.js';
import { linesWithNames, type NamedProject } from '../../formats/marxan/output-tables/cells.js';
import { lines, type Content } from '../../formats/writing/write-files.js';
import { targetCount } from './words.js';

type Row = Record<string, string | number | null>;

const finite = (value: number | undefined): number | null => (Number.isFinite(value) ? (value ?? null) : null);
const shareOf = (part: number | undefined, whole: number): number | null => finite((part ?? NaN) / Math.abs(whole));

function trialRecords({ trials, outcomes, reference, kept }: Findings): Row[] {
  const byNumber = new Map(outcomes.map((outcome) => [outcome.number, outcome]));
  return trials.map(({ number, omitted, added, solved }, at) => {
    const outcome = byNumber.get(number);
    return {
      trial: number,
      omitted,
      added,
      status: solved?.status ?? 'no-plan',
      gap: finite(solved && gapOf(solved)),
      cost_on_copy: finite(solved?.cost),
      cost: finite(outcome?.cost),
      extra_cost: finite(outcome?.extraCost),
      extra_cost_share: shareOf(outcome?.extraCost, reference.cost),
      objective: finite(outcome?.objective),
      objective_worse_by: finite(outcome?.loss),
      targets_missed: finite(outcome?.missed.size),
      largest_shortfall: finite(outcome && largestShortfall(outcome)),
      constraints_broken: finite(outcome?.broken.length),
      ...(kept && {
        given_cost: kept.given.onCopies[at].cost,
        given_targets_missed: kept.given.onCopies[at].missed.size,
        original_plan_targets_missed: kept.solved.onCopies[at].missed.size,
      }),
    };
  });
}

function featureRecord({ project, failures, outcomes, original, kept }: Findings, feature: number, name: string): Row {
  const { times, shortfall } = failures[feature];
  return {
    id: project.features.ids[feature],
    name,
    times_missed: times,
    share_missed: times / outcomes.length,
    mean_shortfall: shortfall,
    missed_without_errors: Number(original.missed.has(feature)),
    ...(kept && {
      given_times_missed: kept.given.failures[feature].times,
      given_mean_shortfall: kept.given.failures[feature].shortfall,
    }),
  };
}

const lineOf = (row: Row): string => Object.values(row).join();
const headerOf = (row: Row): string => `${Object.keys(row).join()}\n`;

export function trialTable(findings: Findings): Content {
  const records = trialRecords(findings);
  return [headerOf(records[0]), ...lines(records.length, (at) => lineOf(records[at]))];
}

export function* featureTable(findings: Findings & { readonly project: NamedProject }): Content {
  yield headerOf(featureRecord(findings, 0, ''));
  yield* linesWithNames(findings.project, (feature, nameOf) =>
    lineOf(featureRecord(findings, feature, nameOf(feature))),
  );
}

export function* unitTable({ project: { units }, timesChosen, outcomes, original }: Findings): Content {
  yield 'id,times_chosen,share_chosen,in_original_plan,status\n';
  yield* lines(units.count, (unit) =>
    [
      units.ids[unit],
      timesChosen[unit],
      timesChosen[unit] / outcomes.length,
      original.plan[unit],
      units.statuses[unit],
    ].join(),
  );
}

/** What `--json` prints. */
export function stressRecord(findings: Findings): Record<string, unknown> {
  const { project, errors, seed, original, reference, outcomes, doubt, kept } = findings;
  const keptRecord = ({ onOriginal, onCopies }: KeptPlan): Record<string, unknown> => ({
    onOriginal: { cost: onOriginal.cost, targetsMissed: onOriginal.missed.size },
    cost: spreadOf(onCopies.map(({ cost }) => cost)),
    targetsMissed: spreadOf(onCopies.map(({ missed }) => missed.size)),
  });
  const { status, cost, objective, bound, missed } = original;
  return {
    errors,
    seed,
    targets: targetCount(project),
    original: { status, cost, objective, bound, gap: gapOf(original), targetsMissed: missed.size },
    reference,
    extraCost: spreadOf(outcomes.map(({ extraCost }) => extraCost)),
    objectiveWorseBy: spreadOf(outcomes.map(({ loss }) => loss)),
    targetsMissed: spreadOf(outcomes.map((outcome) => outcome.missed.size)),
    gapsCouldExplain: doubt,
    withinGaps: isWithinGaps(findings),
    alwaysChosen: alwaysChosen(findings).map((unit) => project.units.ids[unit]),
    onCopies: kept ? { givenPlan: keptRecord(kept.given), originalPlan: keptRecord(kept.solved) } : null,
    trials: trialRecords(findings),
    features: project.features.names.map((name, feature) => featureRecord(findings, feature, name)),
  };
}
