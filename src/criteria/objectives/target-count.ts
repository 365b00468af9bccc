import type { Rule } from '../../problem/rule.js';
import type { Terms } from '../../problem/terms.js';
import { holdingsOf, type Holdings } from '../../project/evaluate.js';
import { everyAvailableUnit } from '../../project/lookups.js';
import type { Plan, Project } from '../../project/project.js';
import { extended, ObjectiveRule, TARGET_SLACK } from './objective-rule.js';
import type { Objective } from './objective.js';
import { heldFor, keeping, weightedSum, weightOf, withinBudget } from './within-budget.js';
import type { LinearTarget } from '../requirements.js';

/** What is counted. */
export interface Count {
  /** By feature: 1 if it counts. */
  met(project: Project, holdings: Holdings): Float64Array;
  /** The targets that a feature must meet to count, given the project's own. */
  targets(project: Project, linear: readonly LinearTarget[]): readonly LinearTarget[];
}

/** The objective of the most features that count, by their weights. */
export function mostFeatures<Name extends string>(name: Name, words: string, count: Count): Objective<Name> {
  return withinBudget({
    name,
    sense: -1,
    words,
    lazy: true,
    needsWholeUnits: true,
    measure: (project, holdings) => weightedSum(project, count.met(project, holdings)),
    terms: (project, linear) => ({ rules: [new TargetCountRule(project, count.targets(project, linear), count)] }),
    sameHoldings(project, holdings, linear) {
      const met = count.met(project, holdings);
      const weighed = count.targets(project, linear).filter(({ feature }) => weightOf(project, feature) > 0);
      return keeping(weighed, holdings, ({ feature, target }) => target * met[feature]);
    },
  });
}

/** Rewards each feature whose targets are all met, by its weight. */
class TargetCountRule extends ObjectiveRule implements Rule {
  /** The features that have targets, and could meet them. */
  private readonly open: number[];

  constructor(
    project: Project,
    targets: readonly LinearTarget[],
    private readonly count: Count,
  ) {
    super(project, targets);
    const met = count.met(project, holdingsOf(project, everyAvailableUnit(project)));
    this.open = [...new Set(targets.map(({ feature }) => feature))].filter(
      (feature) => met[feature] && weightOf(project, feature) > 0,
    );
  }

  charge(plan: Plan): number {
    return -weightedSum(this.project, this.count.met(this.project, holdingsOf(this.project, plan)));
  }

  /** held ≥ target·y, where y is a choice that earns the weight. */
  relaxed(): Terms {
    const { project, open } = this;
    const places = new Map(open.map((feature, at) => [feature, project.units.count + at]));
    const rows = this.rows.flatMap((row, at) => {
      const place = places.get(this.targets[at].feature);
      return place === undefined ? [] : extended(row, place, [-row.target * (1 - TARGET_SLACK)], 0);
    });
    return {
      constant: this.charge(new Uint8Array(project.units.count)),
      extras: open.map((feature) => ({ costIn: -weightOf(project, feature), costOut: 0 })),
      rows,
    };
  }

  /** Keeps the targets that are met, but perhaps one, and tries for a few that are nearly met. */
  near(plan: Plan, random: () => number): Terms {
    const { project } = this;
    const holdings = holdingsOf(project, plan);
    const met = this.count.met(project, holdings);
    const lack = new Map<number, number>();
    for (const row of this.targets)
      lack.set(row.feature, (lack.get(row.feature) ?? 0) + Math.max(0, 1 - heldFor(holdings, row) / row.target));
    const unmet = this.open
      .filter((feature) => !met[feature])
      .map((feature) => ({
        feature,
        key: (((lack.get(feature) ?? 0) + 0.05) * (0.5 + random())) / weightOf(project, feature),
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
      const factor = firmness.get(feature);
      return factor ? { ...row, penalty: (factor * weightOf(project, feature)) / row.target } : [];
    });
    return { rows };
  }
}
