import { ClumpedFeature, isClumped } from './clumps.js';
import { holdersOf } from './lookups.js';
import type { Plan, Project, Units } from './project.js';
import { Scatter, type Scattering } from './scatter.js';

/** One feature that must be held in a number of units that lie a distance apart. */
export class SeparatedFeature {
  readonly holders: Int32Array;
  readonly clumped: ClumpedFeature | undefined;
  readonly locations: NonNullable<Units['locations']>;
  private readonly distance: number;
  private last: { readonly key: string; readonly found: Scattering } | undefined;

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

  /** As many of the candidates as can lie far enough apart, up to `wanted`. */
  scatter(candidates: readonly number[], wanted: number, effort?: number): Scattering {
    const key = `${wanted} ${effort} ${candidates.join()}`;
    if (this.last?.key !== key)
      this.last = { key, found: new Scatter(this.locations, candidates, this.distance).upTo(wanted, effort) };
    return this.last.found;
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
