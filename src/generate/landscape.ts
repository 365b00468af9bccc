import { LOCKED_IN, LOCKED_OUT, type Links, type Project } from '../project/project.js';
import { sumLines, transpose, type Sparse } from '../base/sparse.js';
import { mixSeed, Random } from '../base/random.js';
import { highest, normal, smoothField, type Cells } from './fields.js';
import { featuresWith, idsUpTo } from '../project/blank.js';

export interface LandscapeOptions {
  readonly units: number;
  readonly features: number;
  /** The share of each feature to hold. */
  readonly target: number;
  /** By default, one at which boundary is about a quarter of the best plan's objective. */
  readonly boundaryWeight?: number;
  readonly seed: number;
}

/** Units are squares of 1 km. Boundaries are in kilometres, amounts in hectares and locations in metres. */
const UNIT_METRES = 1000;
const UNIT_HECTARES = 100;
/** The share of the grid that is land. */
const LAND_SHARE = 0.55;
const MEDIAN_COST = 100;
/** The share of the units that the average feature occupies. */
export const MEAN_RANGE = 0.1;
/** How many times larger the widest range is than the narrowest, at most. */
const RANGE_RATIO = 300;
/** Surfaces such as height and rainfall, to which each feature responds in its own way. */
const GRADIENTS = 8;
const LOCKED_IN_SHARE = 0.02;
const LOCKED_OUT_SHARE = 0.03;

/** An invented region of square units. The same options give the same project. */
export function landscape(options: LandscapeOptions): Project {
  return mappedLandscape(options).project;
}

/** The same, with the cells of its units. */
export function mappedLandscape(options: LandscapeOptions): { project: Project; cells: Cells } {
  const random = new Random(mixSeed('landscape', options.seed));
  const cells = outline(options.units, random);
  const costs = costsOf(cells, random);
  const statuses = locksOf(cells, costs, random);
  const amounts = transpose(rangesOf(cells, options.features, random), options.units);
  const targets = sumLines(amounts, options.features).map((total) => options.target * total);
  keepReachable(statuses, amounts, targets);
  const locations = {
    x: new Float64Array(cells.columns).map((column) => (column + 0.5) * UNIT_METRES),
    y: new Float64Array(cells.rows).map((row) => (cells.side - row - 0.5) * UNIT_METRES),
  };
  const project: Project = {
    units: { count: options.units, ids: idsUpTo(options.units), costs, statuses, locations },
    features: featuresWith(targets, options.target),
    amounts,
    links: linksOf(cells),
    boundaryWeight: options.boundaryWeight ?? usualBoundaryWeight(options.units),
    missLevel: 1,
    basePenaltyStart: 'all-locked',
  };
  return { project, cells };
}

/** Fitted to solved landscapes. Larger maps have larger patches, with less boundary for their area. */
function usualBoundaryWeight(units: number): number {
  return Number((0.2 * MEDIAN_COST * (units / 1000) ** 0.2).toPrecision(2));
}

/** The highest cells of a rough dome, by rows: a mainland with bays, lakes and islands. */
function outline(count: number, random: Random): Cells {
  const side = Math.ceil(Math.sqrt(count / LAND_SHARE));
  const cellsAt = (places: Int32Array): Cells => ({
    side,
    columns: places.map((place) => place % side),
    rows: places.map((place) => place / side),
  });
  const grid = cellsAt(new Int32Array(side * side).map((_, place) => place));
  const heights = smoothField(grid, 0.6, random).map(
    (height, cell) => height - 20 * ((grid.columns[cell] / side - 0.5) ** 2 + (grid.rows[cell] / side - 0.5) ** 2),
  );
  return cellsAt(highest(heights, count));
}

/** Lognormal, and alike between neighbours. */
export function costsOf(cells: Cells, random: Random): Float64Array {
  return new Float64Array(smoothField(cells, 0.8, random)).map((level) =>
    hundredths(MEDIAN_COST * Math.exp(0.7 * level + 0.1 * normal(random))),
  );
}

/** Reserves lie in patches, mostly on cheap land. The dearest land is built on. */
function locksOf(cells: Cells, costs: Float64Array, random: Random): Uint8Array {
  const statuses = new Uint8Array(costs.length);
  const appeal = smoothField(cells, 0.7, random).map((level, unit) => level - 0.5 * Math.log(costs[unit]));
  for (const unit of highest(appeal, Math.floor(LOCKED_IN_SHARE * costs.length))) statuses[unit] = LOCKED_IN;
  const towns = highest(new Float32Array(costs), Math.floor(LOCKED_OUT_SHARE * costs.length));
  for (const unit of towns) statuses[unit] = LOCKED_OUT;
  return statuses;
}

/** Frees the locked-out units of any feature that could not reach its target without them. */
function keepReachable(statuses: Uint8Array, amounts: Sparse, targets: Float64Array): void {
  const usable = statuses.map((status) => Number(status !== LOCKED_OUT));
  const available = sumLines(amounts, targets.length, usable);
  for (let unit = 0; unit < statuses.length; unit++) {
    if (usable[unit]) continue;
    const held = amounts.indices.subarray(amounts.starts[unit], amounts.starts[unit + 1]);
    if (held.some((feature) => available[feature] < targets[feature])) statuses[unit] = 0;
  }
}

/** Amounts by feature. Each occupies the units that suit it best around a centre, and thins out towards its limits. */
function rangesOf(cells: Cells, features: number, random: Random): Sparse {
  const gradients = Array.from({ length: GRADIENTS }, () => smoothField(cells, 0.8, random));
  const sizes = rangeSizes(cells.columns.length, features, random);
  const starts = new Int32Array(features + 1);
  sizes.forEach((size, feature) => (starts[feature + 1] = starts[feature] + size));
  const indices = new Int32Array(starts[features]);
  const values = new Float64Array(starts[features]);
  sizes.forEach((size, feature) => {
    const suitability = suitabilityOf(cells, gradients, size, random);
    const range = highest(suitability, size);
    const limit = range.reduce((least, unit) => Math.min(least, suitability[unit]), Infinity);
    indices.set(range, starts[feature]);
    range.forEach((unit, at) => {
      const cover = (1 - 0.9 * Math.exp(limit - suitability[unit])) * (0.5 + 0.5 * random.next());
      values[starts[feature] + at] = hundredths(UNIT_HECTARES * cover);
    });
  });
  return { starts, indices, values };
}

/** Spread evenly on a logarithmic scale. */
function rangeSizes(units: number, features: number, random: Random): number[] {
  const weights = Array.from({ length: features }, (_, rank) => RANGE_RATIO ** ((rank + random.next()) / features));
  const scale = (MEAN_RANGE * units * features) / weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => Math.min(units, Math.max(2, Math.round(scale * weight))));
}

function suitabilityOf(
  { columns, rows }: Cells,
  gradients: Float32Array[],
  size: number,
  random: Random,
): Float32Array {
  const [first, second, third] = [0, 1, 2].map(() => gradients[random.below(gradients.length)]);
  const [a, b, c] = [1, 0.6, 0.3].map((weight) => (random.next() < 0.5 ? weight : -weight));
  const centre = random.below(columns.length);
  const reach = 0.7 * Math.sqrt(size);
  const suitability = new Float32Array(columns.length);
  for (let unit = 0; unit < suitability.length; unit++) {
    const east = columns[unit] - columns[centre];
    const south = rows[unit] - rows[centre];
    const distance = Math.sqrt(east * east + south * south);
    suitability[unit] = a * first[unit] + b * second[unit] + c * third[unit] - distance / reach;
  }
  return suitability;
}

/** Each unit's links to the west and the north. A side without a neighbour is outer edge. */
function linksOf({ side, columns, rows }: Cells): Links {
  const from = new Int32Array(2 * columns.length);
  const to = new Int32Array(2 * columns.length);
  const outerEdges = new Float64Array(columns.length).fill(4);
  const lastInColumn = new Int32Array(side).fill(-1);
  let count = 0;
  const link = (neighbour: number, unit: number): void => {
    from[count] = neighbour;
    to[count++] = unit;
    outerEdges[neighbour]--;
    outerEdges[unit]--;
  };
  for (let unit = 0; unit < columns.length; unit++) {
    const above = lastInColumn[columns[unit]];
    if (above >= 0 && rows[above] === rows[unit] - 1) link(above, unit);
    if (unit > 0 && rows[unit - 1] === rows[unit] && columns[unit - 1] === columns[unit] - 1) link(unit - 1, unit);
    lastInColumn[columns[unit]] = unit;
  }
  const lengths = new Float64Array(count).fill(1);
  return { directed: false, from: from.subarray(0, count), to: to.subarray(0, count), lengths, outerEdges };
}

export function hundredths(value: number): number {
  return Math.round(100 * value) / 100;
}
