import type { Rule } from '../../problem/rule.js';
import type { Terms } from '../../problem/terms.js';
import { holdingsOf, type Holdings } from '../../project/evaluate.js';
import type { Plan, Project } from '../../project/project.js';
import { extended, ObjectiveRule, TARGET_SLACK } from './objective-rule.js';
import { keeping, shortfallsOf, withinBudget } from './within-budget.js';

/** The largest shortfall is written in this many binary digits. */
const DIGITS = 36;

export const minLargestShortfall = withinBudget({
  name: 'min-largest-shortfall',
  sense: 1,
  words: 'the largest share of a target that is missing',
  weighted: false,
  lazy: true,
  measure: largestShortfall,
  terms: (project, linear) => ({ rules: [new LargestShortfallRule(project, linear)] }),
  sameHoldings(project, holdings, linear) {
    const level = largestShortfall(project, holdings);
    // The subtraction may round upwards, which must not rule out a plan that ties.
    return { ...keeping(linear, holdings, ({ target }) => target * (1 - level * (1 + TARGET_SLACK))), complete: true };
  },
});

function largestShortfall(project: Project, holdings: Holdings): number {
  return project.features.penaltyFactors.reduce(
    (most, factor, feature) => (factor > 0 ? Math.max(most, ...shortfallsOf(project, holdings, feature)) : most),
    0,
  );
}

class LargestShortfallRule extends ObjectiveRule implements Rule {
  /** The level that was last aimed at, and one that seems out of reach. */
  private aimed = Infinity;
  private tooLow = 0;

  charge(plan: Plan): number {
    return largestShortfall(this.project, holdingsOf(this.project, plan));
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
