import type { Candidate } from './plan-state.js';

/** A 52-bit hash of a plan. Equal plans have equal fingerprints. */
export function fingerprint(plan: Uint8Array): number {
  let high = 1;
  let low = 1;
  for (let unit = 0; unit < plan.length; unit++) {
    if (!plan[unit]) continue;
    high = Math.imul(high ^ (high >>> 15) ^ unit, 0x2c1b3c6d) + 1;
    low = Math.imul((low ^ (low >>> 13)) + unit, 0x297a2d39) + 1;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** A place on a leaderboard. It has no plan when that is held elsewhere. */
export interface Leader {
  readonly objective: number;
  readonly print: number;
  readonly plan?: Uint8Array;
}

/** The best distinct plans so far, in order. */
export class Leaderboard {
  readonly leaders: Leader[];

  constructor(
    readonly places: number,
    leaders: readonly Leader[] = [],
  ) {
    this.leaders = [...leaders];
  }

  /** The objective that a plan must be under to get a place. */
  get toBeat(): number {
    return this.leaders[this.places - 1]?.objective ?? Infinity;
  }

  /** The leaders whose plans are held here. */
  get candidates(): Candidate[] {
    return this.leaders.flatMap(({ plan, objective }) => (plan ? [{ plan, objective }] : []));
  }

  /** True if the plan got a place. */
  offer({ plan, objective }: Candidate): boolean {
    if (!(objective < this.toBeat)) return false;
    const print = fingerprint(plan);
    if (this.places > 1 && this.leaders.some((leader) => leader.print === print)) return false;
    const place = this.leaders.findLastIndex((leader) => leader.objective <= objective) + 1;
    this.leaders.splice(place, 0, { plan, objective, print });
    this.leaders.splice(this.places);
    return true;
  }
}
