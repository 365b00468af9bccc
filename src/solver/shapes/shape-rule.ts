import type { Rule } from '../../problem/rule.js';
import type { Shape } from '../../problem/shape.js';
import type { FixedProblem } from '../../problem/terms.js';
import { hasShape, layoutOf } from './layout.js';
import { shaped } from './plans/join.js';

/** A shape among other rules, whose mending could break it. It has no terms, since each search beneath them keeps it. */
export function shapeRule(problem: FixedProblem, shape: Shape): Rule {
  const layout = layoutOf(problem, shape);
  return {
    charge: (plan) => (layout && hasShape(layout, plan) ? 0 : Infinity),
    relaxed: () => ({}),
    cuts: () => [],
    mend: (plan, costs) => layout && plan.set(shaped(layout, plan, costs).subarray(0, plan.length)),
    near: () => ({}),
  };
}
