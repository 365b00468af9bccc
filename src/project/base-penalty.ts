import { hasZones, LOCKED_IN, LOCKED_OUT, type Project } from './project.js';
import { transpose, type Sparse } from '../base/sparse.js';
import { zoneBasePenalties } from './zones/base-penalty.js';

/** Stands for a 0 that would be divided by. */
const TINY = 1e-14;
const NONE = -1;

/** What all of a project's base penalties share. */
interface Pricing {
  /** By unit: its cost, plus the weighted boundary that it has when selected alone. */
  readonly values: Float64Array;
  readonly byFeature: Sparse;
  readonly allLocked: { readonly value: number; readonly count: number };
  /** By feature; NaN until asked for. */
  readonly penalties: Float64Array;
}

const pricings = new WeakMap<Project, Pricing>();

/**
 * Marxan's price for missing a feature entirely: what a greedy choice of units spends to meet that feature's targets
 * alone, scaled up if they cannot be met. Never negative. Computed when first asked for.
 */
export function basePenalty(project: Project, feature: number): number {
  if (hasZones(project)) return zoneBasePenalties(project)[feature];
  if (project.basePenalties) return project.basePenalties[feature];
  let pricing = pricings.get(project);
  if (!pricing) pricings.set(project, (pricing = pricingOf(project)));
  if (Number.isNaN(pricing.penalties[feature])) {
    pricing.penalties[feature] = Math.max(0, greedySpend(project, pricing, feature));
  }
  return pricing.penalties[feature];
}

function pricingOf({ units, features, amounts, links, boundaryWeight }: Project): Pricing {
  const edges = links.outerEdges.slice();
  for (let link = 0; link < links.lengths.length; link++) {
    if (!links.directed) edges[links.to[link]] += links.lengths[link];
    edges[links.from[link]] += links.lengths[link];
  }
  const values = units.costs.map((cost, unit) => cost + boundaryWeight * edges[unit]);
  const allLocked = { value: 0, count: 0 };
  for (let unit = 0; unit < units.count; unit++) {
    if (units.statuses[unit] !== LOCKED_IN) continue;
    allLocked.value += values[unit];
    allLocked.count++;
  }
  const penalties = new Float64Array(features.count).fill(NaN);
  return { values, byFeature: transpose(amounts, features.count), allLocked, penalties };
}

function greedySpend(project: Project, { values, byFeature, allLocked }: Pricing, feature: number): number {
  const occurrenceTarget = project.features.occurrenceTargets[feature];
  const [start, end] = byFeature.starts.subarray(feature, feature + 2);
  const target = targetOf(project, feature, byFeature.values.subarray(start, end));
  const candidates = new Candidates(end - start);
  let held = 0;
  let spent = 0;
  let occurrences = 0;
  for (let at = start; at < end; at++) {
    const unit = byFeature.indices[at];
    const status = project.units.statuses[unit];
    if (status === LOCKED_IN) {
      held += byFeature.values[at];
      spent += values[unit];
      occurrences++;
    } else if (status !== LOCKED_OUT && byFeature.values[at] > 0) {
      candidates.add(byFeature.values[at], values[unit] || TINY);
    }
  }
  if (project.basePenaltyStart === 'all-locked') ({ value: spent, count: occurrences } = allLocked);

  candidates.rank();
  while (held < target || occurrences < occurrenceTarget) {
    const pick = candidates.take(target - held);
    if (pick === NONE) {
      const forAmount = held < target ? target / (held || TINY) : 0;
      const forOccurrences = occurrences > 0 && occurrences < occurrenceTarget ? occurrenceTarget / occurrences : 0;
      return spent * (forAmount + forOccurrences);
    }
    held += candidates.amounts[pick];
    spent += candidates.values[pick];
    occurrences++;
  }
  return spent;
}

/** A proportion is applied to the plain sum, as in Marxan: with round amounts, its last digit can decide a pick. */
function targetOf({ features }: Project, feature: number, amounts: Float64Array): number {
  const proportion = features.proportions[feature];
  return proportion > 0 ? proportion * amounts.reduce((sum, amount) => sum + amount, 0) : features.targets[feature];
}

/** The free units that hold one feature, in the order of the units. */
class Candidates {
  readonly amounts: Float64Array;
  readonly values: Float64Array;
  private readonly ratios: Float64Array;
  private readonly taken: Uint8Array;
  /** A binary heap, best ratio first: a sort that stops when the target is met. */
  private readonly heap: Int32Array;
  private heapSize = 0;
  private count = 0;
  /** No amount that is left exceeds this. */
  private largest = 0;

  constructor(capacity: number) {
    this.amounts = new Float64Array(capacity);
    this.values = new Float64Array(capacity);
    this.ratios = new Float64Array(capacity);
    this.taken = new Uint8Array(capacity);
    this.heap = new Int32Array(capacity);
  }

  add(amount: number, value: number): void {
    const candidate = this.count++;
    this.amounts[candidate] = amount;
    this.values[candidate] = value;
    this.ratios[candidate] = amount / value;
    this.largest = Math.max(this.largest, amount);
    if (this.ratios[candidate] > 0) this.heap[this.heapSize++] = candidate;
  }

  /** Ends the adding. */
  rank(): void {
    for (let place = (this.heapSize >> 1) - 1; place >= 0; place--) this.sink(this.heap[place], place);
  }

  /** Removes and returns Marxan's next pick, or NONE. Until one unit can cover what remains, it is the best ratio. */
  take(remaining: number): number {
    const pick = this.largest < remaining ? this.bestRatio() : this.scan(remaining);
    if (pick !== NONE) this.taken[pick] = 1;
    return pick;
  }

  /** Two rules share one pick, so the result depends on the order of the units, as it does in Marxan. */
  private scan(remaining: number): number {
    const { amounts, values, ratios, taken } = this;
    let pick = NONE;
    let covered = false;
    let bestRatio = 0;
    let largest = 0;
    for (let candidate = 0; candidate < this.count; candidate++) {
      if (taken[candidate]) continue;
      if (amounts[candidate] > largest) largest = amounts[candidate];
      if (amounts[candidate] >= remaining && (!covered || values[candidate] < values[pick])) {
        covered = true;
        pick = candidate;
      } else if (ratios[candidate] > bestRatio) {
        bestRatio = ratios[candidate];
        pick = candidate;
      }
    }
    this.largest = largest;
    return pick;
  }

  private bestRatio(): number {
    while (this.heapSize > 0) {
      const top = this.heap[0];
      this.sink(this.heap[--this.heapSize], 0);
      if (!this.taken[top]) return top;
    }
    return NONE;
  }

  private sink(candidate: number, from: number): void {
    const { heap, heapSize } = this;
    let place = from;
    for (let child = 2 * place + 1; child < heapSize; child = 2 * place + 1) {
      if (child + 1 < heapSize && this.precedes(heap[child + 1], heap[child])) child++;
      if (!this.precedes(heap[child], candidate)) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = candidate;
  }

  private precedes(one: number, other: number): boolean {
    return this.ratios[one] > this.ratios[other] || (this.ratios[one] === this.ratios[other] && one < other);
  }
}
