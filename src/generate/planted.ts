import type { Plan, Project } from '../project/project.js';
import { transpose, type Sparse } from '../base/sparse.js';
import { mixSeed, Random } from '../base/random.js';
import { normal } from './fields.js';
import { featuresWith, idsUpTo, emptyLinks } from '../project/blank.js';

export interface PlantedOptions {
  /** At least 2. */
  readonly groups: number;
  /** How many units to add around the groups. They leave the optimum as it is. */
  readonly extraUnits: number;
  /** How many features to spread over those units. */
  readonly extraFeatures: number;
  readonly seed: number;
}

export interface Planted {
  readonly project: Project;
  readonly optimum: number;
  /** One plan that reaches the optimum. There may be others. */
  readonly plan: Plan;
}

// The parameters of Xu's model RB, at the threshold where its problems are hardest.
const SIZE_EXPONENT = 0.8;
const TIGHTNESS = 0.25;
const DENSITY = -SIZE_EXPONENT / Math.log(1 - TIGHTNESS);

/** The median share of the extra units that an extra feature occupies. */
const MEDIAN_RANGE = 0.05;

/** How many units each group has. */
export function groupSize(groups: number): number {
  return Math.max(2, Math.round(groups ** SIZE_EXPONENT));
}

/**
 * A problem whose optimum is known. Every unit costs 1, and every feature needs one of the units that hold it.
 * Each pair within a group shares a feature, so a plan can leave out at most one unit of each group. Each group has a
 * spare, and no two spares share a feature, so leaving out just those is optimal.
 */
export function planted({ groups, extraUnits, extraFeatures, seed }: PlantedOptions): Planted {
  const random = new Random(mixSeed('planted', seed));
  const size = groupSize(groups);
  const core = groups * size;
  const count = core + extraUnits;
  const needed = (unit: number): boolean => unit < core && unit % size !== 0;

  const ranges = pairsOf(groups, size, random);
  const extras = Array.from({ length: extraUnits }, (_, at) => core + at);
  for (let feature = 0; feature < extraFeatures && extraUnits > 0; feature++) {
    const anchor = random.below(groups) * size + 1 + random.below(size - 1);
    const wanted = Math.ceil(MEDIAN_RANGE * extraUnits * Math.exp(normal(random)));
    ranges.push([anchor, ...draw(extras, Math.min(extraUnits, wanted), random)]);
  }

  // The order of the units and of the features must not give the plan away.
  const places = draw([...Array(count).keys()], count, random);
  const byFeature = ones(draw(ranges, ranges.length, random).map((range) => range.map((unit) => places[unit])));
  const plan = new Uint8Array(count);
  places.forEach((place, unit) => (plan[place] = Number(needed(unit))));
  const project: Project = {
    units: { count, ids: idsUpTo(count), costs: new Float64Array(count).fill(1), statuses: new Uint8Array(count) },
    features: featuresWith(new Float64Array(ranges.length).fill(1)),
    amounts: transpose(byFeature, count),
    links: emptyLinks(count, false),
    boundaryWeight: 0,
    missLevel: 1,
    basePenaltyStart: 'all-locked',
  };
  return { project, optimum: core - groups, plan };
}

/** Every pair within a group, and random pairs between groups. A group's first unit is its spare. */
function pairsOf(groups: number, size: number, random: Random): number[][] {
  const core = groups * size;
  const pairs = new Set<number>();
  const add = (one: number, other: number): unknown => pairs.add(Math.min(one, other) * core + Math.max(one, other));
  for (let unit = 0; unit < core; unit++) {
    for (let other = unit - (unit % size); other < unit; other++) add(unit, other);
  }
  for (let round = Math.round(DENSITY * groups * Math.log(groups)); round > 0; round--) {
    const first = random.below(groups);
    const second = (first + 1 + random.below(groups - 1)) % groups;
    for (let left = Math.round(TIGHTNESS * size * size); left > 0; left--) {
      const members = 1 + random.below(size * size - 1);
      add(first * size + (members % size), second * size + Math.floor(members / size));
    }
  }
  return Array.from(pairs, (pair) => [Math.floor(pair / core), pair % core]);
}

/** `count` items without repeats, in random order. It reorders `items`. */
function draw<Item>(items: Item[], count: number, random: Random): Item[] {
  for (let at = 0; at < count; at++) {
    const other = at + random.below(items.length - at);
    [items[at], items[other]] = [items[other], items[at]];
  }
  return items.slice(0, count);
}

function ones(lines: readonly number[][]): Sparse {
  const starts = new Int32Array(lines.length + 1);
  lines.forEach((line, at) => (starts[at + 1] = starts[at] + line.length));
  const indices = new Int32Array(starts[lines.length]);
  lines.forEach((line, at) => indices.set(line, starts[at]));
  return { starts, indices, values: new Float64Array(indices.length).fill(1) };
}
