import type { Rule } from '../../problem/rule.js';
import type { Row, Terms } from '../../problem/terms.js';
import type { Plan, Project } from '../../project/project.js';
import { SeparatedFeature, separationWanted } from '../../project/separation.js';
import type { Criterion } from '../criterion.js';
import { wanted } from '../requirements.js';
import { growClump } from './clumps.js';

export const separation: Criterion = {
  read({ units }, input) {
    const counts = input.featureColumn('sepnum').map((count) => Math.max(0, count));
    const distances = input.featureColumn('sepdistance').map((distance) => Math.max(0, distance));
    const unlocated = `sepnum needs each unit's location. Give every unit xloc and yloc in ${input.fileName('units')}, or set sepnum to 0.`;
    for (const feature of units.locations ? [] : counts.keys())
      if (counts[feature] > 1 && distances[feature] > 0) input.featureFault(feature, unlocated);
    if (counts.some(Boolean) || distances.some(Boolean)) return { separation: { counts, distances } };
  },
  constraints: (project) =>
    project.features.ids.some((_, feature) => required(project, feature) > 0)
      ? [{ name: 'separation (sepnum)', lazy: true, without: (other) => ({ ...other, separation: undefined }) }]
      : [],
  require: (project, found) => (feature, reachable) => {
    const apart = required(project, feature);
    if (apart === 0) return;
    const separated = new SeparatedFeature(project, feature);
    const { units, isLargest } = separated.scatter(separated.qualifying(found.open), apart);
    const most = reachable('separation', apart, units.length);
    if (!isLargest)
      found.notices.push(
        `Feature ${project.features.ids[feature]}: no more than ${most} separated units were found, but it is not proven that ${apart} cannot be. Plans and the proof are for ${most}.`,
      );
    // The penalty is the same for none as for one.
    if (most > 1) found.rules.push(new SeparationRule(separated, most, found.open));
  },
  serves: (project, feature, check) =>
    Math.max(1, check.evaluation.separated[feature]) >= wanted(check, 'separation', required(project, feature)),
};

/** A feature with a penalty factor of 0 asks for no separation. */
function required(project: Project, feature: number): number {
  return project.features.penaltyFactors[feature] > 0 ? separationWanted(project, feature) : 0;
}

/** The searches that one cut may take, and the distances that each may. */
const [MOST_TRIALS, TRIAL_EFFORT] = [60, 1e5];

/** A feature must be held in `wanted` units that lie a distance apart. */
class SeparationRule implements Rule {
  private readonly candidates: number[];

  constructor(
    private readonly feature: SeparatedFeature,
    private readonly wanted: number,
    private readonly available: Plan,
  ) {
    this.candidates = feature.qualifying(available);
  }

  charge(plan: Plan): number {
    return this.feature.count(plan, this.wanted) >= this.wanted ? 0 : Infinity;
  }

  isInDoubt(plan: Plan): boolean {
    return !this.feature.scatter(this.feature.qualifying(plan), this.wanted).isLargest;
  }

  relaxed(): Terms {
    return { rows: [atLeast(this.wanted, this.candidates)] };
  }

  /** The plan is filled up with holders, nearest first, for as long as it still fails. One of the rest is then needed. */
  cuts(plan: Plan): Row[] {
    const { feature, wanted } = this;
    const filled = plan.slice();
    const fails = (effort?: number): boolean => {
      const { units, isLargest } = feature.scatter(feature.qualifying(filled), wanted, effort);
      return isLargest && units.length < wanted;
    };
    if (!fails()) return [];
    const anchors = feature.scatter(feature.qualifying(plan), wanted).units;
    const remoteness = (unit: number): number =>
      anchors.reduce((least, anchor) => Math.min(least, feature.distanceBetween(unit, anchor)), Number.MAX_VALUE);
    const batches = [this.candidates.filter((unit) => !plan[unit]).sort((a, b) => remoteness(a) - remoteness(b))];
    for (let trial = 0; trial < MOST_TRIALS && batches.length > 0; trial++) {
      const [batch] = batches.splice(0, 1);
      for (const unit of batch) filled[unit] = 1;
      if (fails(TRIAL_EFFORT)) continue;
      for (const unit of batch) filled[unit] = 0;
      if (batch.length > 1) batches.unshift(batch.slice(0, batch.length >> 1), batch.slice(batch.length >> 1));
    }
    return [
      atLeast(
        1,
        this.candidates.filter((unit) => !filled[unit]),
      ),
    ];
  }

  mend(plan: Plan, costs: Float64Array): void {
    if (this.charge(plan) === 0) return;
    const costOf = (unit: number): number => (plan[unit] ? 0 : costs[unit]);
    for (const unit of this.witnesses(this.candidates, this.available, costOf)) plan[unit] = 1;
  }

  near(plan: Plan, random: () => number): Terms {
    const luck = new Map([...this.feature.holders].map((unit) => [unit, random()]));
    return { fixedIn: this.witnesses(this.feature.qualifying(plan), plan, (unit) => luck.get(unit) ?? 0) };
  }

  /** Cheap candidates that lie far enough apart, with the clumps that they need. */
  private witnesses(candidates: readonly number[], open: Plan, costOf: (unit: number) => number): number[] {
    const { clumped } = this.feature;
    const { units } = this.feature.scatter(
      candidates.toSorted((a, b) => costOf(a) - costOf(b)),
      this.wanted,
    );
    return units.flatMap((unit) => (clumped ? growClump(clumped, unit, open, costOf) : unit));
  }
}

function atLeast(target: number, units: readonly number[]): Row {
  return { units, values: units.map(() => 1), target };
}
