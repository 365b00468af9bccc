import type { Candidate } from '../plans/plan-state.js';
import type { Outcome } from './branch-and-bound.js';
import type { BestSoFar } from './incumbent.js';

const SIZE = 4;
/** The ranks that take turns at being improved. The better a plan, the more turns it gets. */
const TURNS = [0, 1, 2, 0, 3, 1];
/** A plan other than the best gives way to a new one after this many turns without a gain. */
const PATIENCE = 2;
/** Two plans count as one if they differ in less than this share of the selected units. */
const ALIKE = 0.05;

interface Member {
  readonly candidate: Candidate;
  idleTurns: number;
}

/** A few good plans that are unlike each other. Each is improved in turn, with parts taken from the others. */
export class Population {
  private members: Member[] = [];
  private turns = 0;
  /** New plans that are being made. */
  private coming = 0;

  /** `usualValue` is the value that counts as not selected. */
  constructor(
    private readonly incumbent: BestSoFar,
    private readonly usualValue: (plan: Uint8Array) => number = () => 0,
  ) {}

  /** `improve` is given a member, or none if it is to make a new plan. */
  async evolve(improve: (start: Candidate | undefined, others: Candidate[]) => Promise<Candidate>): Promise<Outcome> {
    const { best } = this.incumbent;
    if (best.objective < (this.members[0]?.candidate.objective ?? Infinity)) this.admit(best);
    const turn = this.turns++;
    const isFresh =
      this.members.length === 0 || (this.members.length + this.coming < SIZE && (turn < SIZE || turn % 2 === 1));
    const member = isFresh ? undefined : this.members[TURNS[turn % TURNS.length] % this.members.length];
    const others = member ? this.members.filter((other) => other !== member).map(({ candidate }) => candidate) : [];
    if (isFresh) this.coming++;
    const found = await improve(member?.candidate, others);
    return () => {
      if (isFresh) this.coming--;
      const gained = !member || found.objective < member.candidate.objective;
      const isSpent = member && (gained || (++member.idleTurns >= PATIENCE && member !== this.members[0]));
      if (isSpent) this.members = this.members.filter((other) => other !== member);
      if (gained) this.admit(this.incumbent.offer(found.plan));
    };
  }

  private admit(candidate: Candidate): void {
    if (candidate.objective === Infinity) return;
    const usual = this.usualValue(candidate.plan);
    const alike = this.members.filter((member) => isAlike(member.candidate.plan, candidate.plan, usual));
    if (alike.some((member) => member.candidate.objective <= candidate.objective)) return;
    this.members = [...this.members.filter((member) => !alike.includes(member)), { candidate, idleTurns: 0 }]
      .sort((a, b) => a.candidate.objective - b.candidate.objective)
      .slice(0, SIZE);
  }
}

function isAlike(one: Uint8Array, other: Uint8Array, usual: number): boolean {
  let [differing, selected] = [0, 0];
  for (let unit = 0; unit < one.length; unit++) {
    differing += Number(one[unit] !== other[unit]);
    selected += Number(one[unit] !== usual);
  }
  return differing <= ALIKE * selected;
}
