import { ClumpedFeature, isClumped } from './clumps.js';
import { holdersOf } from './lookups.js';
import type { Plan, Project, Units } from './project.js';

/** The search is exponential at worst, so it gives up after this many distances. */
const MOST_DISTANCES = 5e6;

export interface Scattering {
  /** Pairwise far enough apart, and no more than were wanted. */
  readonly units: readonly number[];
  /** False if the search gave up, so that a larger set may exist. */
  readonly isLargest: boolean;
}

/** One feature that must be held in a number of units that lie a distance apart. */
export class SeparatedFeature {
  readonly holders: Int32Array;
  readonly clumped: ClumpedFeature | undefined;
  readonly locations: NonNullable<Units['locations']>;
  private readonly distance: number;

  constructor(project: Project, feature: number) {
    if (!project.units.locations) throw new RangeError('Separation needs the locations of the units.');
    this.holders = holdersOf(project, feature).units;
    this.clumped = isClumped(project, feature) ? new ClumpedFeature(project, feature) : undefined;
    this.locations = project.units.locations;
    this.distance = project.separation?.distances[feature] ?? 0;
  }

  /** The plan's holders; with a least clump size, only those in clumps of that size. */
  qualifying(plan: Plan): number[] {
    if (!this.clumped) return [...this.holders].filter((unit) => plan[unit]);
    return this.clumped.clumpsIn(plan).flatMap(({ units, credit }) => (credit === 1 ? units : []));
  }

  distanceBetween(one: number, other: number): number {
    const { x, y } = this.locations;
    return Math.sqrt((x[one] - x[other]) ** 2 + (y[one] - y[other]) ** 2);
  }

  /**
   * As many of the candidates as can lie far enough apart, up to `wanted`, by branch and bound. Early candidates are
   * preferred. A square whose diagonal is under the distance holds at most one, so the squares in use bound the count.
   */
  scatter(candidates: readonly number[], wanted: number): Scattering {
    const { x, y } = this.locations;
    const side = 0.7 * this.distance;
    const numbers = new Map<string, number>();
    const squareOf = new Map<number, number>();
    for (const unit of candidates) {
      const key = `${Math.floor(x[unit] / side)} ${Math.floor(y[unit] / side)}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      squareOf.set(unit, numbers.get(key) ?? 0);
    }
    let best: readonly number[] = [];
    let distances = 0;
    let gaveUp = false;
    const extend = (chosen: readonly number[], open: readonly number[]): void => {
      if (chosen.length > best.length) best = chosen;
      const lastIn = new Map(open.map((unit, at) => [squareOf.get(unit), at]));
      let squares = lastIn.size;
      for (let at = 0; best.length < wanted && chosen.length + squares > best.length && at < open.length; at++) {
        gaveUp ||= distances > MOST_DISTANCES && chosen.length < best.length;
        if (gaveUp) return;
        distances += open.length - at;
        const apart = open.slice(at + 1).filter((unit) => this.distanceBetween(unit, open[at]) >= this.distance);
        extend([...chosen, open[at]], apart);
        if (lastIn.get(squareOf.get(open[at])) === at) squares--;
      }
    };
    extend([], candidates);
    return { units: best, isLargest: !gaveUp };
  }

  /** How many of the plan's units lie far enough apart, up to `wanted`. */
  count(plan: Plan, wanted: number): number {
    return this.scatter(this.qualifying(plan), wanted).units.length;
  }
}

/** How many units must lie apart; 0 where that asks for nothing. As in Marxan, a count of 1 does not. */
export function separationWanted({ separation }: Project, feature: number): number {
  return separation && separation.counts[feature] > 1 && separation.distances[feature] > 0
    ? separation.counts[feature]
    : 0;
}

/** The share of a feature's penalty that Marxan charges for too few separated units. */
export function separationShortfall(achieved: number, wanted: number): number {
  return achieved >= wanted ? 0 : 1 / ((7 * Math.max(achieved, 1)) / wanted + 0.2) - 1 / 7.2;
}
