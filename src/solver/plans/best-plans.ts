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

/** One of the best plans. It has no plan when that is held elsewhere. */
export interface RankedPlan {
  readonly objective: number;
  readonly print: number;
  readonly plan?: Uint8Array;
}

/** The best distinct plans so far, in order. */
export class BestPlans {
  readonly ranked: RankedPlan[];

  constructor(
    readonly places: number,
    ranked: readonly RankedPlan[] = [],
  ) {
    this.ranked = [...ranked];
  }

  /** The objective that a plan must be under to get a place. */
  get toBeat(): number {
    return this.ranked[this.places - 1]?.objective ?? Infinity;
  }

  /** The entries whose plans are held here. */
  get candidates(): Candidate[] {
    return this.ranked.flatMap(({ plan, objective }) => (plan ? [{ plan, objective }] : []));
  }

  /** True if the plan got a place. */
  offer({ plan, objective }: Candidate): boolean {
    if (!(objective < this.toBeat)) return false;
    const print = fingerprint(plan);
    if (this.places > 1 && this.ranked.some((entry) => entry.print === print)) return false;
    const place = this.ranked.findLastIndex((entry) => entry.objective <= objective) + 1;
    this.ranked.splice(place, 0, { plan, objective, print });
    this.ranked.splice(this.places);
    return true;
  }
}
