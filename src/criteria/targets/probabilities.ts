import { ROW_SLACK, type Rule } from '../../problem/rule.js';
import type { Row, Terms } from '../../problem/terms.js';
import { UncertainFeature } from '../../project/chances.js';
import { lockedInUnits } from '../../project/lookups.js';
import type { Chances, Plan, Project } from '../../project/project.js';
import type { Criterion } from '../criterion.js';
import type { Input } from '../input.js';
import type { UnreachableTarget } from '../requirements.js';

/** A feature asks for its probability even with a penalty factor of 0, which never weighs it. */
export const probabilities: Criterion = {
  marxanKeys: { PROBABILITYWEIGHTING: 'weighs' },
  read: readChances,
  constraints({ chances = [] }) {
    if (!chances.some(({ weight, confidences }) => weight > 0 && confidences.some((level) => level > 0))) return [];
    const name = 'probability targets (ptarget1d, ptarget2d)';
    return [{ name, lazy: true, without: (other) => ({ ...other, chances: undefined }), hint: describeForcedHolders }];
  },
  require: (project, found) => (feature, reachable) => {
    for (const chances of project.chances ?? []) {
      if (chances.weight === 0 || chances.confidences[feature] <= 0) continue;
      const uncertain = new UncertainFeature(project, chances, feature);
      const rule = new ChanceRule(uncertain, found.open);
      if (rule.charge(rule.safestPlan(lockedInUnits(project))) === 0) found.rules.push(rule);
      else {
        reachable('probability', uncertain.confidence, uncertain.measure(found.open).chance);
        for (const unit of uncertain.holders) found.fixedIn.push(unit);
      }
    }
  },
  serves: ({ chances = [] }, feature, { evaluation, unreachable }) =>
    chances.filter(({ weight }, kind) => weight > 0 && evaluation.prospects[kind].byFeature[feature].missed).length <=
    unreachable.filter(({ kind }) => kind === 'probability').length,
};

/** As in Marxan, each kind is switched on by its `prob` column. */
function readChances({ units: { lossChances }, amounts }: Project, input: Input): Partial<Project> {
  const survival = lossChances && new Float64Array(amounts.values.length);
  lossChances?.forEach((chance, unit) => survival?.fill(1 - chance, amounts.starts[unit], amounts.starts[unit + 1]));
  const kinds = [
    { kind: '1D', field: 'ptarget1d', role: 'units', presence: survival },
    { kind: '2D', field: 'ptarget2d', role: 'amounts', presence: input.presence },
  ] as const;
  const chances: Chances[] = [];
  for (const { kind, field, role, presence } of kinds) {
    const confidences = input.featureColumn(field).map((level) => (level < 0 ? -1 : level));
    const asked = confidences.some((confidence) => confidence > 0);
    const file = input.fileName(role);
    if (!presence && asked) input.note(`${field} has no effect, as in Marxan, because ${file} has no "prob" column.`);
    if (!presence) continue;
    const rule = { fallback: 1, accepts: (value: number): boolean => value >= 0, remedy: 'Use 0 or more.' };
    const weight = input.number('PROBABILITYWEIGHTING', rule);
    if (!asked) input.note(`The "prob" column of ${file} is only reported on, because no feature has a ${field}.`);
    else if (weight === 0) input.note(`${field} is only reported on, because PROBABILITYWEIGHTING is 0.`);
    chances.push({ kind, presence, confidences, weight });
  }
  return chances.length > 0 ? { chances } : {};
}

function describeForcedHolders(unreachable: readonly UnreachableTarget[]): string | undefined {
  const target = unreachable.find(({ kind }) => kind === 'probability');
  if (target)
    return `The probability target of feature ${target.featureId} is out of reach, so plans must take every unit that holds it. Lowering it may help.`;
}

/**
 * A feature must meet its target with some confidence: Σ mean − deviations·√V ≥ target, where V = Σ variance.
 * √V lies under its tangents, and over the sums of its steps in any order of the holders. Both can be made exact at a
 * plan. Putting one of them in its place loses no plan, and the other admits no wrong one.
 */
class ChanceRule implements Rule {
  private readonly requirement: ReturnType<UncertainFeature['requirement']>;
  /** The positions, among the feature's holders, of those that are available. */
  private readonly open: number[];

  constructor(
    private readonly feature: UncertainFeature,
    private readonly available: Plan,
  ) {
    this.requirement = feature.requirement();
    this.open = [...feature.holders.keys()].filter((at) => available[feature.holders[at]]);
  }

  charge(plan: Plan): number {
    return this.feature.reaches(plan, this.requirement) ? 0 : Infinity;
  }

  relaxed(): Terms {
    return { rows: this.cuts(this.available) };
  }

  cuts(plan: Plan): Row[] {
    return [this.requirement.deviations > 0 ? this.steppedRow(plan) : this.tangentRow(plan)];
  }

  near(plan: Plan): Terms {
    return { rows: [this.requirement.deviations > 0 ? this.tangentRow(plan) : this.steppedRow(plan)] };
  }

  /** Adds the holders that help most for their cost. */
  mend(plan: Plan, costs: Float64Array): void {
    const { holders } = this.feature;
    for (let attempt = 0; attempt < 4 && this.charge(plan) > 0; attempt++) {
      const { values, target } = this.tangentRow(attempt < 2 ? plan : this.available);
      const helpful = this.open.filter((at) => !plan[holders[at]] && values[at] > 0);
      let missing = this.open.reduce((rest, at) => rest - plan[holders[at]] * values[at], target);
      for (const at of helpful.sort((a, b) => values[b] / costs[holders[b]] - values[a] / costs[holders[a]])) {
        plan[holders[at]] = 1;
        if ((missing -= values[at]) <= 0) break;
      }
    }
  }

  /**
   * The plan that comes closest to the confidence, given the units that it must hold. A holder helps when its mean is
   * large enough for its variance, so the best plan takes the first of them in that order.
   */
  safestPlan(required: Plan): Plan {
    const { holders, variances } = this.feature;
    const { means, deviations } = this.requirement;
    const risk = (at: number): number => (means[at] > 0 ? variances[at] / means[at] : Number.MAX_VALUE);
    const order = this.open.filter((at) => !required[holders[at]]).sort((a, b) => risk(a) - risk(b));
    let [mean, variance] = [this.feature.sumIn(required, means), this.feature.sumIn(required, variances)];
    let best = { margin: mean - deviations * Math.sqrt(variance), count: 0 };
    order.forEach((at, place) => {
      const margin = (mean += means[at]) - deviations * Math.sqrt((variance += variances[at]));
      if (margin >= best.margin) best = { margin, count: place + 1 };
    });
    const plan = required.slice();
    for (const at of order.slice(0, best.count)) plan[holders[at]] = 1;
    return plan;
  }

  private steppedRow(plan: Plan): Row {
    const { holders, variances } = this.feature;
    const steps = new Float64Array(holders.length);
    let total = 0;
    for (const side of [1, 0]) {
      for (const at of this.open.filter((place) => plan[holders[place]] === side && variances[place] > 0)) {
        steps[at] = variances[at] / (Math.sqrt(total + variances[at]) + Math.sqrt(total));
        total += variances[at];
      }
    }
    return this.rowWith(steps, 0);
  }

  /** At V = 0 there is no tangent, and Σ √variance takes its place. */
  private tangentRow(plan: Plan): Row {
    const { variances } = this.feature;
    const root = Math.sqrt(this.feature.sumIn(plan, variances));
    return this.rowWith(
      variances.map((variance) => (root > 0 ? variance / (2 * root) : Math.sqrt(variance))),
      root / 2,
    );
  }

  /** The requirement with constant + Σ slope·x in the place of √V. */
  private rowWith(slopes: Float64Array, constant: number): Row {
    const { means, deviations } = this.requirement;
    const values = means.map((mean, at) => mean * (1 + ROW_SLACK) - deviations * slopes[at]);
    const size = this.feature.target + Math.abs(deviations * constant);
    return {
      units: this.feature.holders,
      values,
      target: this.feature.target + deviations * constant - ROW_SLACK * size,
    };
  }
}
