import { setImmediate } from 'node:timers/promises';
import { objectiveOf } from '../../problem/problem.js';
import { mendingCosts } from '../reduce/repair.js';
import type { Rule } from '../../problem/rule.js';
import { FREE, type FixedProblem } from '../../problem/terms.js';
import { PlanState, type Candidate } from '../plans/plan-state.js';
import type { Pool } from '../threads/pool.js';
import { indicesWhere } from '../../base/arrays.js';
import type { Shape } from '../../problem/shape.js';

export interface RuledProblem extends FixedProblem {
  readonly rules: readonly Rule[];
  readonly shape?: Shape;
}

/** How long pruning may keep a signal waiting, in milliseconds. */
const LONGEST_TURN = 100;

/** Evaluates, mends and prunes plans by the rules themselves. */
export class RuleEvaluator {
  private readonly costs: Float64Array;

  constructor(
    private readonly ruled: RuledProblem,
    private readonly pool: Pool,
  ) {
    this.costs = mendingCosts(ruled.problem);
  }

  evaluate(plan: Uint8Array): Candidate {
    const objective = objectiveOf(this.ruled.problem, plan);
    return { plan, objective: objective < Infinity ? objective + this.charge(plan) : objective };
  }

  /** The plan's own units, changed to keep the rules if that is easily done. Mending for one rule can break another. */
  mended(start: Uint8Array): Candidate {
    const { problem, fixed, rules } = this.ruled;
    const plan = start.slice(0, problem.size);
    for (let pass = 0; ; pass++) {
      for (let unit = 0; unit < plan.length; unit++) if (fixed[unit] !== FREE) plan[unit] = fixed[unit];
      if (pass === 3 || this.charge(plan) < Infinity) break;
      for (const rule of rules) rule.mend(plan, this.costs);
    }
    return this.evaluate(plan);
  }

  /** Drops each unit that the plan is no worse without, the dearest first. */
  async pruned(candidate: Candidate): Promise<Candidate> {
    const { problem, fixed } = this.ruled;
    const state = new PlanState(problem, candidate.plan);
    let charge = this.charge(state.plan);
    let turnEnds = performance.now() + LONGEST_TURN;
    for (let dropped = candidate.objective < Infinity; dropped && !this.pool.stopped;) {
      dropped = false;
      const units = indicesWhere(problem.size, (unit) => state.plan[unit] === 1 && fixed[unit] === FREE);
      for (const unit of units.sort((a, b) => state.margins[b] - state.margins[a])) {
        const change = state.costOfFlip(unit) + state.shortfallOfFlip(unit, problem.penalties);
        if (change > 0 || this.pool.stopped) continue;
        state.flip(unit);
        const without = this.charge(state.plan);
        if (change + without - charge <= 0) [charge, dropped] = [without, true];
        else state.flip(unit);
        if (performance.now() < turnEnds) continue;
        await setImmediate();
        turnEnds = performance.now() + LONGEST_TURN;
      }
    }
    const result = this.evaluate(state.plan);
    return result.objective <= candidate.objective ? result : candidate;
  }

  private charge(plan: Uint8Array): number {
    let total = 0;
    for (const rule of this.ruled.rules) if ((total += rule.charge(plan)) === Infinity) break;
    return total;
  }
}
