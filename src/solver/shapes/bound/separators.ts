import { indicesWhere } from '../../../base/arrays.js';
import type { Random } from '../../../base/random.js';
import type { Effort } from '../../effort.js';
import type { Cut } from '../../reduce/cuts.js';
import type { Layer, Layout } from '../layout.js';
import { CREEP, PLENTY, Region, type Parting } from './region.js';
import { ALWAYS, bracketByColumn, bracketByNeeds, separatorCut, type Bracket } from './separator-cut.js';

export const LEAST_VIOLATION = 0.02;
/** Shares that differ by less than this count as level. */
const LEVEL = 0.01;
/** The smallest region around a peak. Each further size is this many times the last, up to the whole layer. */
const FIRST_REGION = 30;
const REGION_GROWTH = 4;
/** A wide gap between two patches needs a cut for each step across it. This many are looked for at once. */
const MOST_NESTED = 8;
/** The range from which the weight of a need's amounts is drawn. The lower it is, the further from a peak a cut can lie. */
const NEED_WEIGHTS = [0.7, 4] as const;
/** How many pairs of needs are tried on one solution. */
const MOST_PAIRS = 12;

/** About what one try takes for each column of its region. */
const WORK_PER_COLUMN = 3000;
/** The work of a try that finds cuts counts this many times less, so the ways that find most get most. */
const FRUITFUL = 3;

/** One way to look for cuts. Each gets the same work in the long run. */
interface Way {
  /** The size of its regions, or 0 to part two needs from each other. */
  readonly size: number;
  work: number;
  /** How often it has been tried on the present shares. */
  tries: number;
}

/** Looks for the separator cuts that a layer's shares break. */
export class Separators {
  private readonly ways: Way[] = [];
  private whole: Region | undefined;
  private shares: Float64Array = new Float64Array(0);
  /** One column of each level area that has no higher neighbour. No other column breaks a cut by more than one of these. */
  private peaks: number[] = [];
  private highest = 0;

  /** `places` is scratch space, which holds -1 for every column. */
  constructor(
    private readonly layout: Layout,
    private readonly layer: Layer,
    private readonly places: Int32Array,
    private readonly random: Random,
  ) {
    // A way over large regions waits until the others have had about the work of one try of its own.
    const addWay = (size: number): void => {
      const columns = Math.min(size || Infinity, layer.end - layer.first);
      this.ways.push({ size, work: 2 * random.next() * WORK_PER_COLUMN * columns, tries: 0 });
    };
    for (let size = FIRST_REGION; 2 * size < layer.end - layer.first; size *= REGION_GROWTH) addWay(size);
    addWay(Infinity);
    if (layer.needs.length > 1) addWay(0);
  }

  /** Ends when the effort is spent, or when every way has been tried on every peak. */
  cutsFor(shares: Float64Array, effort: Effort): Cut[] {
    const cuts: Cut[] = [];
    this.shares = shares;
    this.findPeaks(effort);
    for (const way of this.ways) way.tries = 0;
    for (let open = this.peaks.length > 0 ? this.ways : []; open.length > 0;) {
      const way = open.reduce((least, other) => (other.work < least.work ? other : least));
      const before = effort.spent;
      const found = way.size === 0 ? this.betweenNeeds(effort) : this.around(this.peaks[way.tries], way.size, effort);
      cuts.push(...found);
      way.work += (effort.spent - before) / (found.length > 0 ? FRUITFUL : 1);
      if (++way.tries === (way.size === 0 ? MOST_PAIRS : this.peaks.length))
        open = open.filter((other) => other !== way);
      if (effort.exhausted) break;
    }
    return cuts;
  }

  private findPeaks(effort: Effort): void {
    const { shares, random } = this;
    const { first, end } = this.layer;
    const { starts, heads } = this.layout.graph;
    const seen = new Uint8Array(end - first);
    const peaks: number[] = [];
    let work = 3 * (end - first);
    this.highest = first;
    for (let seed = first; seed < end; seed++) {
      if (seen[seed - first] || shares[seed] <= 2 * LEAST_VIOLATION) continue;
      const area = [seed];
      let isPeak = true;
      seen[seed - first] = 1;
      for (const column of area) {
        for (let arc = starts[column]; arc < starts[column + 1]; arc++) {
          const rise = shares[heads[arc]] - shares[seed];
          if (rise > LEVEL) isPeak = false;
          if (Math.abs(rise) > LEVEL || seen[heads[arc] - first]) continue;
          seen[heads[arc] - first] = 1;
          area.push(heads[arc]);
        }
      }
      work += 40 * area.length;
      if (!isPeak) continue;
      const place = random.below(peaks.length + 1);
      peaks.push(peaks[place]);
      peaks[place] = area[random.below(area.length)];
    }
    this.peaks = peaks;
    this.highest = peaks.reduce((best, peak) => (shares[peak] > shares[best] ? peak : best), peaks[0]);
    effort.add(work);
  }

  /** Parts a peak from the world outside a region, from the holders of a need, or from the highest peak. */
  private around(peak: number, size: number, effort: Effort): Cut[] {
    const { shares, random, highest } = this;
    const { needs } = this.layer;
    const region = size === Infinity ? this.wholeLayer(effort) : this.regionAround(peak, size, effort);
    const balances = region.open(shares);
    const placeOf = (column: number): number => Array.prototype.indexOf.call(region.columns, column);
    const isSure = needs.length === 0 || random.next() < (size === Infinity ? 0.8 * shares[highest] ** 8 : 0.5);
    if (!isSure || (peak === highest && needs.length > 0))
      this.spread(region, balances, shares[peak], 'demand', effort);
    else if (peak === highest) return [];
    else if (placeOf(highest) >= 0) balances[2 * placeOf(highest) + 1] += PLENTY;
    // No cut is broken whose separator lets this much through.
    balances[2 * placeOf(peak) + 1] = -NEED_WEIGHTS[1] * shares[peak] - 0.2;
    return this.nestedCuts(region, balances, peak, effort);
  }

  private betweenNeeds(effort: Effort): Cut[] {
    const region = this.wholeLayer(effort);
    const balances = region.open(this.shares);
    this.spread(region, balances, 1, 'supply', effort);
    this.spread(region, balances, 1, 'demand', effort);
    return this.nestedCuts(region, balances, undefined, effort);
  }

  /** Gives the holders of some need a supply or a demand, by their selected amounts, with each share capped at `most`. */
  private spread(
    { columns }: Region,
    balances: Float64Array,
    most: number,
    as: 'supply' | 'demand',
    effort: Effort,
  ): void {
    const { byUnit, targets } = this.layout.problem;
    const need = this.layer.needs[this.random.below(this.layer.needs.length)];
    const weight = ((as === 'supply' ? -1 : 1) * this.random.between(...NEED_WEIGHTS)) / targets[need];
    let work = 0;
    for (let place = 0; place < columns.length; place++) {
      const column = columns[place];
      for (let at = byUnit.starts[column]; at < byUnit.starts[column + 1]; at++, work++) {
        if (byUnit.indices[at] !== need) continue;
        const share = Math.min(most, this.shares[column]) + CREEP;
        balances[2 * place + Number(as === 'demand')] += weight * share * byUnit.values[at];
      }
    }
    effort.add(2 * work);
  }

  private nestedCuts(region: Region, balances: Float64Array, peak: number | undefined, effort: Effort): Cut[] {
    const cuts: Cut[] = [];
    while (cuts.length < MOST_NESTED) {
      const parting = region.part(balances, effort);
      const cut = parting && this.cutAt(parting, region === this.whole, peak, effort);
      if (!parting || !cut) break;
      cuts.push(cut);
      if (parting.separator.length === 0) break;
    }
    return cuts;
  }

  /** The deepest cut for a separator, if the shares break it. */
  private cutAt(
    { near, separator, far }: Parting,
    isWhole: boolean,
    peak: number | undefined,
    effort: Effort,
  ): Cut | undefined {
    const { shares, layer } = this;
    const least = (one: Bracket, other: Bracket): Bracket => (other.value < one.value ? other : one);
    const byHighestOf = (columns: readonly number[]): Bracket =>
      columns.length === 0
        ? ALWAYS
        : bracketByColumn(
            columns.reduce((best, column) => (shares[column] > shares[best] ? column : best)),
            shares,
          );
    let room = separator.reduce((left, column) => left - shares[column], 1 - LEAST_VIOLATION);
    if (room <= 0) return undefined;
    const byNeeds = (side: number[]): Bracket => bracketByNeeds(this.layout.problem, layer, side, shares, effort);
    let notFar = peak !== undefined && near.includes(peak) ? bracketByColumn(peak, shares) : byHighestOf(near);
    if (isWhole && notFar.value > 0) notFar = least(notFar, byNeeds(far));
    if ((room -= notFar.value) <= 0) return undefined;
    const isOutside = !isWhole && !near.includes(this.highest) && !separator.includes(this.highest);
    const notNear = least(byNeeds(near), byHighestOf(isOutside ? [this.highest] : far));
    return notNear.value < room ? separatorCut(separator, [notFar, notNear]) : undefined;
  }

  private wholeLayer(effort: Effort): Region {
    const { first, end } = this.layer;
    const { graph, fixed } = this.layout;
    const columns = (): Int32Array =>
      indicesWhere(end - first, (at) => fixed[first + at] !== 0).map((at) => first + at);
    return (this.whole ??= new Region(columns(), graph, this.places, effort));
  }

  private regionAround(peak: number, size: number, effort: Effort): Region {
    const { places } = this;
    const { starts, heads } = this.layout.graph;
    const most = size * this.random.between(0.5, 2);
    const columns = [peak];
    places[peak] = 0;
    for (let at = 0; at < columns.length && columns.length < most; at++)
      for (let arc = starts[columns[at]]; arc < starts[columns[at] + 1]; arc++)
        if (places[heads[arc]] < 0) places[heads[arc]] = columns.push(heads[arc]) - 1;
    return new Region(columns, this.layout.graph, places, effort);
  }
}
