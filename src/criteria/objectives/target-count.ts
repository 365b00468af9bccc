import { sumOf } from '../../base/sparse.js';
import type { Rule } from '../../problem/rule.js';
import type { FixedProblem, Row, Terms } from '../../problem/terms.js';
import { holdingsOf, type Holdings } from '../../project/evaluate.js';
import { everyAvailableUnit, lockedInUnits } from '../../project/lookups.js';
import { LOCKED_IN, type Plan, type Project } from '../../project/project.js';
import { branchTerms, KeptBranches, lengthKept, treeWithoutBranches, type Rewards, type Tree } from './branches.js';
import { extended, ObjectiveRule, TARGET_SLACK } from './objective-rule.js';
import type { Objective } from './objective.js';
import { TargetSearch } from './target-search.js';
import type { Budgeted } from '../constraints/budget.js';
import { heldFor, keeping, weightOf, withinBudget } from './within-budget.js';
import type { LinearTarget } from '../requirements.js';

/** What is counted. */
export interface Count {
  /** By feature: 1 if it counts. */
  met(project: Project, holdings: Holdings): Float64Array;
  /** The targets that a feature must meet to count, given the project's own. */
  targets(project: Project, linear: readonly LinearTarget[]): readonly LinearTarget[];
  /** Each branch is earned once, by any feature below it that counts. A feature then needs no weight of its own. */
  readonly treeOf?: (project: Project) => Tree;
}

/** The objective of the most features that count, by their weights and their branches. */
export function mostFeatures<Name extends string>(name: Name, words: string, count: Count): Objective<Name> {
  const usualWeight = count.treeOf ? 0 : 1;
  const rewardsOf = (project: Project): Rewards => ({
    weights: project.features.targets.map((_, feature) => weightOf(project, feature, usualWeight)),
    tree: count.treeOf?.(project) ?? treeWithoutBranches(project.features.count),
  });
  return withinBudget({
    name,
    sense: -1,
    words,
    usualWeight,
    chargesCost: !count.treeOf,
    needsWholeUnits: true,
    measure: (project, holdings) => earnedBy(countedIn(project, holdings, count), rewardsOf(project)),
    terms: (project, linear) => ({
      rules: [new TargetCountRule(project, count.targets(project, linear), count, rewardsOf(project))],
    }),
    sameHoldings(project, holdings, linear) {
      const { weights, tree } = rewardsOf(project);
      const met = countedIn(project, holdings, count);
      const branches = new KeptBranches({ weights, tree }, met);
      const earns = (feature: number): boolean => branches.owedTo(feature, met[feature] > 0) > 0;
      const wanted = count
        .targets(project, linear)
        .filter(({ feature }) => weights[feature] || tree.tips[feature] >= 0);
      const { rowTargets, complete } = keeping(wanted, holdings, ({ feature, target }) => target * met[feature]);
      // A feature that earns nothing of its own may be left out, or stand in for a relative.
      return { rowTargets, complete: complete && wanted.every(({ feature }) => earns(feature)) };
    },
  });
}

/** By feature: 1 if it counts. One that is switched off never does. */
export function countedIn(project: Project, holdings: Holdings, count: Count): Float64Array {
  return count.met(project, holdings).map((met, feature) => (project.features.penaltyFactors[feature] > 0 ? met : 0));
}

function earnedBy(counted: Float64Array, { weights, tree }: Rewards): number {
  return sumOf(counted.map((met, feature) => met * weights[feature])) + lengthKept(tree, counted);
}

/** Rewards the features whose targets are all met. */
class TargetCountRule extends ObjectiveRule implements Rule {
  /** By feature: 1 if it counts in every plan. */
  private readonly sure: Float64Array;
  /** The other features that could count, and could earn something by that. */
  private readonly open: number[];
  /** What their targets ask beyond the locks. */
  private readonly needs: (Row & Pick<LinearTarget, 'feature' | 'kind'>)[];

  constructor(
    project: Project,
    targets: readonly LinearTarget[],
    private readonly count: Count,
    private readonly rewards: Rewards,
  ) {
    super(project, targets);
    const sure = (this.sure = this.counted(lockedInUnits(project)));
    const possible = this.counted(everyAvailableUnit(project));
    const branches = new KeptBranches(rewards, sure);
    this.open = [...new Set(targets.map(({ feature }) => feature))].filter(
      (feature) => possible[feature] && !sure[feature] && branches.owedTo(feature, false) > 0,
    );
    const isOpen = new Set(this.open);
    this.needs = targets
      .flatMap(({ feature, kind }, at) =>
        isOpen.has(feature) ? { ...beyondLocks(project, this.rows[at]), feature, kind } : [],
      )
      .filter(({ target }) => target > 0);
  }

  charge(plan: Plan): number {
    return -earnedBy(this.counted(plan), this.rewards);
  }

  /** held ≥ target·y, where y is a choice that earns the feature's reward. */
  relaxed(): Terms {
    const { project, open, sure, rewards } = this;
    const first = project.units.count;
    const idOf = (feature: number): string => String(project.features.ids[feature]).replace('-', 'm');
    const places = new Map(open.map((feature, at) => [feature, first + at]));
    const rows = this.needs.map((need) => ({
      ...extended(need, places.get(need.feature) ?? first, [-need.target], 0),
      name: `${need.kind}_${idOf(need.feature)}`,
    }));
    const own = open.map((feature) => ({ name: `met_${idOf(feature)}`, reward: rewards.weights[feature] }));
    const branches = branchTerms(rewards.tree, { sure, open }, own, first);
    return {
      constant: -earnedBy(sure, rewards),
      extras: branches.choices.map(({ name, reward }) => ({ name, costIn: -reward, costOut: 0 })),
      rows: [...rows, ...branches.rows],
    };
  }

  extrasFor(plan: Plan): number[] {
    const { open, sure, rewards } = this;
    const met = this.counted(plan);
    const extras = open.map((feature) => met[feature]);
    const own = open.map(() => ({ name: '', reward: 0 }));
    // Each fork's row ends in its own choice, and the others in it come earlier.
    for (const { units } of branchTerms(rewards.tree, { sure, open }, own, 0).rows)
      extras.push(Number(Array.from(units).some((choice) => extras[choice] === 1)));
    return extras;
  }

  search(problem: FixedProblem, start: Plan, random: () => number, work: number): Generator<number, Plan, boolean> {
    const { needs: rows, rewards, sure } = this;
    const { units, budget = Infinity }: Project & Budgeted = this.project;
    return new TargetSearch({ rows, rewards, sure, costs: units.costs, budget }, problem, start, random).anneal(work);
  }

  inFull(): Terms & { remarks: string[] } {
    const remarks = ['met_F is 1 if feature F counts. Its rows ask for what the locked-in units do not hold.'];
    if (this.rewards.tree.lengths.length > 0)
      remarks.push('kept_B is 1 if a feature below branch B of the tree counts.');
    return { ...this.relaxed(), remarks };
  }

  /** Keeps the targets that are met, but perhaps one, and tries for a few that are nearly met. */
  near(plan: Plan, random: () => number): Terms {
    const { project } = this;
    const holdings = holdingsOf(project, plan);
    const met = countedIn(project, holdings, this.count);
    const branches = new KeptBranches(this.rewards, met);
    const worth = (feature: number): number => branches.owedTo(feature, met[feature] > 0);
    const lack = new Map<number, number>();
    for (const row of this.targets)
      lack.set(row.feature, (lack.get(row.feature) ?? 0) + Math.max(0, 1 - heldFor(holdings, row) / row.target));
    const unmet = this.open
      .filter((feature) => !met[feature] && worth(feature) > 0)
      .map((feature) => ({
        feature,
        key: (((lack.get(feature) ?? 0) + 0.05) * (0.5 + random())) / worth(feature),
      }));
    const added = unmet.sort((a, b) => a.key - b.key).slice(0, Math.ceil((1 + unmet.length / 10) ** random() - 0.5));
    const kept = this.open.filter((feature) => met[feature]);
    if (random() < 0.3) kept.splice(Math.floor(random() * kept.length), 1);
    const firmness = new Map([
      ...kept.map((feature) => [feature, 30] as const),
      ...added.map(({ feature }) => [feature, 1] as const),
    ]);
    const rows = this.rows.flatMap((row, at) => {
      const { feature } = this.targets[at];
      const price = (firmness.get(feature) ?? 0) * worth(feature);
      return price > 0 ? { ...row, penalty: price / row.target } : [];
    });
    return { rows };
  }

  private counted(plan: Plan): Float64Array {
    return countedIn(this.project, holdingsOf(this.project, plan), this.count);
  }
}

/** What a row asks of the units that are not locked. No unit gives more than that, which tightens the bound. */
function beyondLocks({ units: { statuses } }: Project, row: Row): Row {
  const [units, values]: number[][] = [[], []];
  let rest = row.target;
  for (let at = 0; at < row.units.length; at++) {
    if (statuses[row.units[at]] === LOCKED_IN) rest -= row.values[at];
    if (statuses[row.units[at]] >= LOCKED_IN) continue;
    units.push(row.units[at]);
    values.push(row.values[at]);
  }
  return {
    units: Int32Array.from(units),
    values: Float64Array.from(values, (value) => Math.min(value, rest)),
    target: rest - row.target * TARGET_SLACK,
  };
}
