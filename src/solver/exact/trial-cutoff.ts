import { clamp } from '../../base/arrays.js';

/** The first trial lies this share of the gap above the bound. */
const FIRST_SHARE = 1 / 16;
/** Each pass is meant to take this many times the work of the last, so that the earlier ones add little to the total. */
const GROWTH = 4;
/** A pass that takes this many times the work of the last has aimed too high, and the next takes a shorter step. */
const OVERRUN = 8;
const RETREAT = 1 / 3;
/** Passes with less work than this say little about the next. */
const LEAST_WORK = 5e7;

/** What is left to prove. */
export interface OpenGap {
  readonly bound: number;
  /** The bound that would reach the gap. */
  readonly cutoff: number;
  /** Only the cutoffs that lie a multiple of this below `cutoff` prove more than a lower one; 0 if all do. */
  readonly step: number;
}

/**
 * A cutoff below the best plan's, to branch against. The lower the cutoff, the more units each node can fix, so a pass
 * over the whole tree is quick. It either finds the optimum or raises the bound to the trial, and the next aims higher.
 * A trial a little too high can take a hundred times the work, so each pass has a limit.
 */
export class TrialCutoff {
  value = -Infinity;
  /** How far above the bound a trial is set. */
  private stride: number;
  /** Of this pass, of the last that was finished, and of all before this one. */
  private work = 0;
  private lastWork = LEAST_WORK;
  private earlierWork = 0;

  constructor(gap: OpenGap) {
    this.stride = FIRST_SHARE * (gap.cutoff - gap.bound);
    this.startPass(gap);
  }

  /** The limit grows with all the work so far, so that no trial stays out of reach. */
  get workLeft(): number {
    return Math.max(OVERRUN * this.lastWork, this.earlierWork / 2) - this.work;
  }

  count(work: number): void {
    this.work += work;
  }

  /** When the pass starts again on another core. */
  forgetPass(): void {
    this.earlierWork += this.work;
    this.work = 0;
  }

  /** After a finished pass. */
  raise(gap: OpenGap): void {
    const work = Math.max(this.work, LEAST_WORK);
    this.stride *= clamp(Math.log(GROWTH) / Math.log(Math.max(work / this.lastWork, 1.01)), 0.5, 2);
    this.lastWork = work;
    this.forgetPass();
    this.startPass({ ...gap, bound: Math.max(gap.bound, this.value) });
  }

  /** Gives up a pass that has overrun its limit, if there is a lower trial to be had. */
  lowerIfStuck(gap: OpenGap): boolean {
    const value = Math.min(this.value, gap.cutoff);
    const lower = trialFor(gap, RETREAT * (value - gap.bound));
    if (this.workLeft > 0 || !(lower < value - gap.step / 2)) return false;
    this.value = lower;
    // The stride may double after the next pass, and should then still end well short of the trial that failed.
    this.stride *= RETREAT / 2;
    this.forgetPass();
    return true;
  }

  private startPass(gap: OpenGap): void {
    this.value = trialFor(gap, this.stride);
    // The stride must keep up with a trial that was rounded up, or passes would prove one step each.
    this.stride = Math.max(this.stride, this.value - gap.bound);
  }
}

/** A last short stride is taken together with the one before. So is one that rounding would lose. */
function trialFor({ bound, cutoff, step }: OpenGap, stride: number): number {
  const left = cutoff - bound;
  if (!(left > 1.3 * stride && bound + stride > bound)) return cutoff;
  if (step === 0) return bound + stride;
  const stepsBelow = Math.min(Math.ceil((left - stride) / step), Math.ceil(left / step - 0.5) - 1);
  return cutoff - Math.max(0, stepsBelow) * step;
}
