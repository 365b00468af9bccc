import { objectiveOf, type Problem } from '../../model/problem.js';
import { cutoffFor, roundUp, type Goal } from '../exact/goal.js';
import type { Candidate } from '../plans/plan-state.js';

/** The best plan and the best bound so far. */
export class Standing {
  best: Candidate;
  private proven = -Infinity;

  constructor(
    readonly problem: Problem,
    public goal: Goal,
    private readonly onChange: () => void,
  ) {
    const plan = new Uint8Array(problem.size).fill(1);
    this.best = { plan, objective: objectiveOf(problem, plan) };
  }

  get bound(): number {
    return roundUp(this.proven, this.goal.step, this.best.objective);
  }

  get reachedGoal(): boolean {
    return this.proven >= cutoffFor(this.goal, this.best.objective);
  }

  /** Judges the plan on the whole problem, whatever its finder made of it. */
  offer(plan: Uint8Array): Candidate {
    const candidate = { plan, objective: objectiveOf(this.problem, plan) };
    if (candidate.objective < this.best.objective) {
      this.best = candidate;
      this.onChange();
    }
    return candidate;
  }

  /** Takes a bound on the plans that are better than the best. */
  raise(bound: number): void {
    if (!(bound > this.proven)) return;
    this.proven = bound;
    this.onChange();
  }
}
