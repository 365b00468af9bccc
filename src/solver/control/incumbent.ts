import { ceilingOf, objectiveOf, type Problem } from '../../problem/problem.js';
import { cutoffFor, roundUp, type GapTarget } from '../gap.js';
import { BestPlans } from '../plans/best-plans.js';
import { better, type Candidate } from '../plans/plan-state.js';

/** The best plan so far, or the best few, and a bound on all the others. */
export class Incumbent {
  readonly bestPlans: BestPlans;
  /** Its objective is Infinity until a plan keeps the hard rows. */
  best: Candidate;
  private proven = -Infinity;

  constructor(
    readonly problem: Problem,
    public gapTarget: GapTarget,
    places: number,
    private readonly onChange: () => void = () => undefined,
  ) {
    const uniform = (value: number): Candidate => {
      const plan = new Uint8Array(problem.size).fill(value);
      return { plan, objective: objectiveOf(problem, plan) };
    };
    this.best = uniform(1);
    if (this.best.objective === Infinity) this.best = better(this.best, uniform(0));
    this.bestPlans = new BestPlans(places);
    if (places === 1) this.bestPlans.offer(this.best);
  }

  get bound(): number {
    return roundUp(this.proven, this.gapTarget.step, this.bestPlans.toBeat);
  }

  /** The bound that would reach the gap. */
  get cutoff(): number {
    return cutoffFor(this.gapTarget, this.bestPlans.toBeat);
  }

  get reachedGap(): boolean {
    return this.proven >= this.cutoff;
  }

  /** Judges the plan on the whole problem, whatever its finder made of it. */
  offer(plan: Uint8Array): Candidate {
    const candidate = { plan, objective: objectiveOf(this.problem, plan) };
    if (this.bestPlans.offer(candidate) && candidate.objective < this.best.objective) {
      this.best = candidate;
      this.onChange();
    }
    return candidate;
  }

  /** Takes a bound on the plans that would get a place. One above every objective shows that there are none. */
  raise(bound: number): void {
    if (!(bound > this.proven)) return;
    this.proven = this.best.objective === Infinity && bound >= ceilingOf(this.problem) ? Infinity : bound;
    this.onChange();
  }
}
