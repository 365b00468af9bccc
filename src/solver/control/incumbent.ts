import { ceilingOf, objectiveOf, type Problem } from '../../problem/problem.js';
import { cutoffFor, roundUp, type GapTarget } from '../gap.js';
import { BestPlans } from '../plans/best-plans.js';
import { better, type Candidate } from '../plans/plan-state.js';

/** What the best plan so far needs to know of its problem. */
interface Judge {
  objectiveOf(plan: Uint8Array): number;
  /** A value above the objective of every plan that keeps the hard rows. */
  ceiling(): number;
}

/** The best plan so far, or the best few, and a bound on all the others. */
export class BestSoFar {
  readonly bestPlans: BestPlans;
  private proven = -Infinity;

  /** The objective of `best` is Infinity until a plan keeps the hard rows. */
  constructor(
    private readonly judge: Judge,
    public best: Candidate,
    public gapTarget: GapTarget,
    places: number,
    private readonly onChange: () => void = () => undefined,
  ) {
    this.bestPlans = new BestPlans(places);
    if (places === 1) this.bestPlans.offer(best);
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
    const candidate = { plan, objective: this.judge.objectiveOf(plan) };
    if (this.bestPlans.offer(candidate) && candidate.objective < this.best.objective) {
      this.best = candidate;
      this.onChange();
    }
    return candidate;
  }

  /** Takes a bound on the plans that would get a place. One above every objective shows that there are none. */
  raise(bound: number): void {
    if (!(bound > this.proven)) return;
    this.proven = this.best.objective === Infinity && bound >= this.judge.ceiling() ? Infinity : bound;
    this.onChange();
  }
}

/** The same for a binary problem. It starts from the plan with every unit, or else from that with none. */
export class Incumbent extends BestSoFar {
  constructor(
    readonly problem: Problem,
    gapTarget: GapTarget,
    places: number,
    onChange?: () => void,
  ) {
    const uniform = (value: number): Candidate => {
      const plan = new Uint8Array(problem.size).fill(value);
      return { plan, objective: objectiveOf(problem, plan) };
    };
    const all = uniform(1);
    const judge: Judge = { objectiveOf: (plan) => objectiveOf(problem, plan), ceiling: () => ceilingOf(problem) };
    super(judge, all.objective < Infinity ? all : better(all, uniform(0)), gapTarget, places, onChange);
  }
}
