import { readFileSync } from 'node:fs';
import { shortfallOf } from '../src/analysis/shortfall.js';
import { readPlan } from '../src/formats/marxan/inputs/plans.js';
import { openSource } from '../src/formats/text/source.js';
import { evaluatePlan } from '../src/project/evaluate.js';
import { LOCKED_IN, type Plan, type Project } from '../src/project/project.js';
import type { Measurement } from './results.js';
import { requirementsOf } from '../src/criteria/asked.js';

/** Reads `_best` or `_r00001` files, in any save code. A selected unit's row is `id,1` or a bare `id`. */
export function readPlans({ units, zones }: Project, paths: readonly string[]): Plan[] {
  if (zones) {
    return paths.map((path) => {
      const { values, strangers, absent } = readPlan(openSource(path, process.cwd()), { units, zones });
      if (strangers.length + absent > 0) throw new Error(`${path} does not list the project's units.`);
      return values;
    });
  }
  const positions = new Map(Array.from(units.ids, (id, unit) => [id, unit]));
  return paths.map((path) => {
    const plan = new Uint8Array(units.count);
    for (const [, id] of readFileSync(path, 'utf8').matchAll(/^(-?\d+)(?:[,\t ]1)?[ \t]*$/gm)) {
      const unit = positions.get(Number(id));
      if (unit === undefined) throw new Error(`${path} selects unit ${id}, which the project does not have.`);
      plan[unit] = 1;
    }
    return plan;
  });
}

/** Every solver's plan is measured here, from the project's own numbers. */
export function quality(project: Project, plan: Plan): Required<Pick<Measurement, 'objective' | 'score' | 'missed'>> {
  const { objective, score, sharesMet } = evaluatePlan(project, plan);
  const shortfall = shortfallOf(project, plan);
  if (shortfall) return { objective, score, missed: shortfall.targets };
  const { ids, penaltyFactors } = project.features;
  const short = ids.filter((_, feature) => sharesMet[feature] < 1 && penaltyFactors[feature] > 0);
  const excused = new Set(
    short.length > 0 ? requirementsOf(project).unreachable.map(({ featureId }) => featureId) : [],
  );
  return { objective, score, missed: short.filter((id) => !excused.has(id)).length };
}

/** How good and how varied a set of plans is. */
export function portfolio(project: Project, plans: readonly Plan[]): Measurement {
  const qualities = plans.map((plan) => quality(project, plan));
  const feasible = qualities.filter(({ missed }) => missed === 0);
  const values = qualities
    .map(({ objective, score, missed }) => (missed === 0 ? objective : score))
    .sort((a, b) => a - b);
  return {
    feasibleObjective: feasible.length > 0 ? Math.min(...feasible.map(({ objective }) => objective)) : undefined,
    plans: plans.length,
    distinctPlans: new Set(plans.map((plan) => Buffer.from(plan).toString('latin1'))).size,
    median: plans.length > 0 ? (values[(plans.length - 1) >> 1] + values[plans.length >> 1]) / 2 : undefined,
    distance: meanDistance(project, plans),
  };
}

/** 1 − |A ∩ B| ÷ |A ∪ B| over unlocked units, averaged over all pairs of plans. */
function meanDistance({ units }: Project, plans: readonly Plan[]): number | undefined {
  if (plans.length < 2) return undefined;
  const free = [...units.statuses.keys()].filter((unit) => units.statuses[unit] < LOCKED_IN);
  const chosen = plans.map((plan) => Int32Array.from(free.filter((unit) => plan[unit])));
  let total = 0;
  for (let one = 1; one < plans.length; one++) {
    for (let other = 0; other < one; other++) {
      const shared = chosen[one].reduce((sum, unit) => sum + plans[other][unit], 0);
      const either = chosen[one].length + chosen[other].length - shared;
      if (either > 0) total += 1 - shared / either;
    }
  }
  return (2 * total) / (plans.length * (plans.length - 1));
}
