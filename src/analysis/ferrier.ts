import { normalBelow } from '../base/normal.js';
import type { Plan, Project } from '../project/project.js';
import { sumLines, type Sparse } from '../base/sparse.js';

/**
 * The irreplaceability of Ferrier, Pressey and Barrett (2000), as prioritizr computes it: for each of the project's
 * amounts, the share of the plans of this size that meet the target and that would miss it without the unit. It is 0
 * for units that are not selected.
 */
export function ferrierScores({ units, features, amounts }: Project, plan: Plan): Sparse {
  const { starts, indices, values } = amounts;
  const totals = sumLines(amounts, features.count);
  const squares = sumLines({ ...amounts, values: values.map((amount) => amount * amount) }, features.count);
  const sizes = { all: units.count, selected: plan.reduce((count, selected) => count + selected, 0) };
  const scores = new Float64Array(values.length);
  for (let unit = 0; unit < units.count; unit++) {
    for (let at = starts[unit]; plan[unit] && at < starts[unit + 1]; at++) {
      const feature = indices[at];
      if (values[at] > 0 && features.targets[feature] > 0)
        scores[at] = scoreOf(values[at], features.targets[feature], totals[feature], squares[feature], sizes);
    }
  }
  return { starts, indices, values: scores };
}

function scoreOf(
  amount: number,
  target: number,
  total: number,
  squares: number,
  { all, selected }: { all: number; selected: number },
): number {
  if (all === 1) return 1;
  const others = ((total - amount) * all) / (all - 1);
  const mean = others / all;
  const deviation = Math.sqrt(Math.max(0, ((squares - amount * amount) * all) / (all - 1) - mean * mean));
  /** The chance that `count` of the other units hold `wanted`. None hold nothing, and all of them have no variation. */
  const chance = (wanted: number, count: number): number => {
    if (count === 0) return 0;
    const error = (deviation * Math.sqrt(Math.max(0, Math.min(count, all - 1 - count)))) / count;
    return error < 1e-11 ? Number(mean >= wanted / count) : normalBelow((mean - wanted / count) / error);
  };
  const replaceable = others - amount >= target;
  const withUnit = amount >= target ? 1 : chance(target - amount, selected - 1);
  const dropped = replaceable ? chance(target, selected - 1) : 0;
  const withoutUnit = replaceable ? chance(target, selected) : 0;
  if (withUnit + withoutUnit < 1e-15) return 0;
  const included = withUnit < 1e-15 && amount > 1e-15 ? 1 : withUnit;
  const share = selected / all;
  return (share * (included - dropped)) / (share * included + (1 - share) * withoutUnit) || 0;
}
