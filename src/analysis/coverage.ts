import type { Evaluation } from '../project/evaluate.js';
import { meets, type Project } from '../project/project.js';
import { sumLines } from '../base/sparse.js';
import { asksForShareOfNothing } from '../project/targets.js';

/** One feature's amount target under a plan. The names are those of prioritizr's target coverage. */
export interface Coverage {
  readonly id: number;
  readonly feature: string;
  readonly met: boolean;
  readonly total_amount: number;
  readonly absolute_target: number;
  readonly absolute_held: number;
  readonly absolute_shortfall: number;
  /** Shares of the total amount. */
  readonly relative_target: number;
  readonly relative_held: number;
  /** A share of the target. */
  readonly relative_shortfall: number;
}

export function coverageOf(project: Project, { held }: Evaluation): Coverage[] {
  const { features, amounts } = project;
  const totals = sumLines(amounts, features.count);
  const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);
  return Array.from(features.targets, (target, feature) => {
    const met = meets(held[feature], target) && !asksForShareOfNothing(project, feature);
    const shortfall = met ? 0 : target - held[feature];
    return {
      id: features.ids[feature],
      feature: features.names[feature],
      met,
      total_amount: totals[feature],
      absolute_target: target,
      absolute_held: held[feature],
      absolute_shortfall: shortfall,
      relative_target: ratio(target, totals[feature]),
      relative_held: ratio(held[feature], totals[feature]),
      relative_shortfall: ratio(shortfall, target),
    };
  });
}
