import { countOccurrences } from '../../project/evaluate.js';
import { goalParts, goalValue, weightOf, type Holdings } from './within-budget.js';
import { holdersOf } from '../../project/lookups.js';
import type { Plan, Project } from '../../project/project.js';
import type { LinearTarget } from '../requirements.js';
import { sumLines, transpose } from '../../base/sparse.js';
import type { Row, Terms } from '../../problem/terms.js';
import type { Rule } from '../../problem/rule.js';

type Target = Omit<LinearTarget, 'available'>;

/** The largest shortfall is written in this many binary digits. */
const DIGITS = 36;
/** Wider than the rounding that a met target is allowed. */
const TARGET_SLACK = 1e-13;

export function holdingsOf(project: Project, plan: Plan): Holdings {
  const held = sumLines(project.amounts, project.features.count, plan);
  return {
    held,
    occurrences: project.features.occurrenceTargets.some(Boolean) ? countOccurrences(project, plan) : held,
  };
}

function rowsFor(project: Project, targets: readonly Target[]): Row[] {
  const listed = targets.some(({ kind }) => kind === 'occurrences')
    ? transpose(project.amounts, project.features.count)
    : undefined;
  return targets.map(({ feature, kind, target }) => {
    if (kind === 'occurrences' && listed) {
      const units = listed.indices.subarray(listed.starts[feature], listed.starts[feature + 1]);
      return { units, values: new Float64Array(units.length).fill(1), target };
    }
    const { units, amounts } = holdersOf(project, feature);
    return { units, values: amounts, target };
  });
}

/** The row with further units, numbered on from `first`. */
function extended(row: Row, first: number, values: readonly number[], target: number): Row {
  const all = {
    units: new Int32Array(row.units.length + values.length),
    values: new Float64Array(row.units.length + values.length),
  };
  all.units.set(row.units);
  all.values.set(row.values);
  all.units.set(
    values.map((_, at) => first + at),
    row.units.length,
  );
  all.values.set(values, row.units.length);
  return { ...all, target };
}

/** A part of the objective, which no plan can break. */
abstract class GoalRule {
  protected readonly rows: Row[];

  constructor(
    protected readonly project: Project,
    protected readonly targets: readonly Target[],
  ) {
    this.rows = rowsFor(project, targets);
  }

  cuts(): Row[] {
    return [];
  }

  mend(): void {
    // Every plan is valid.
  }
}

/** Charges the largest share of a target that is missing. */
export class LargestShortfallRule extends GoalRule implements Rule {
  /** The level that was last aimed at, and one that seems out of reach. */
  private aimed = Infinity;
  private tooLow = 0;

  charge(plan: Plan): number {
    return goalValue(this.project, 'min-largest-shortfall', holdingsOf(this.project, plan));
  }

  /** held + target·s ≥ target for each target, where s is rounded down to its digits. */
  relaxed(): Terms {
    const digits = Array.from({ length: DIGITS }, (_, at) => 2 ** -(at + 1));
    const rest = 1 - 2 ** -DIGITS - TARGET_SLACK;
    return {
      extras: digits.map((costIn) => ({ costIn, costOut: 0 })),
      rows: this.rows.map((row) =>
        extended(
          row,
          this.project.units.count,
          digits.map((digit) => digit * row.target),
          row.target * rest,
        ),
      ),
    };
  }

  /** Aims at a lower level, found by bisection, and charges for every shortfall beyond it. */
  near(plan: Plan): Terms {
    const now = this.charge(plan);
    if (now > this.aimed) this.tooLow = this.aimed;
    if (this.tooLow > 0.999 * now) this.tooLow = 0.95 * now;
    const level = (this.aimed = (this.tooLow + now) / 2);
    return {
      constant: level,
      rows: this.rows.map((row) => ({ ...row, target: row.target * (1 - level), penalty: 1 / row.target })),
    };
  }
}

/** Rewards each feature whose targets are all met, by its weight. */
export class TargetCountRule extends GoalRule implements Rule {
  /** The features that have targets, and could meet them. */
  private readonly open: number[];

  constructor(
    project: Project,
    targets: readonly Target[],
    private readonly goal: 'max-features' | 'max-cover',
    available: Plan,
  ) {
    super(project, targets);
    const met = goalParts(project, goal, holdingsOf(project, available));
    this.open = [...new Set(targets.map(({ feature }) => feature))].filter(
      (feature) => met[feature] && weightOf(project, feature) > 0,
    );
  }

  charge(plan: Plan): number {
    return -goalValue(this.project, this.goal, holdingsOf(this.project, plan));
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
    const met = goalParts(project, this.goal, holdings);
    const lack = new Map<number, number>();
    for (const { feature, kind, target } of this.targets)
      lack.set(
        feature,
        (lack.get(feature) ?? 0) +
          Math.max(0, 1 - (kind === 'amount' ? holdings.held : holdings.occurrences)[feature] / target),
      );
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
