import { sumLines, type Sparse } from '../base/sparse.js';
import type { Arcs, Rows } from './problem.js';

/**
 * What the solver minimises when each unit takes one of several zones:
 *
 *     constant + Σ costs[unit, its zone] + Σ weight·charges[one end's zone, the other's] + Σ penalty·shortfall
 *
 * A plan holds each unit's zone. A choice is one unit in one zone, and has the position unit × zones + zone.
 */
export interface Zoning {
  readonly size: number;
  readonly zones: number;
  readonly constant: number;
  /** By choice; Infinity where it is not permitted. */
  readonly costs: Float64Array;
  /** Both arcs of a link have the same weight, which may be negative. The link is charged once. */
  readonly arcs: Arcs;
  /** By zone × zones + zone, and the same in both directions. */
  readonly charges: Float64Array;
  /** Rows Σ a·x ≥ target, as in a binary problem. */
  readonly targets: Float64Array;
  readonly penalties: Float64Array;
  /** A line for each choice, with its rows ascending. */
  readonly byChoice: Sparse;
}

/** The same zoning in one fixed object layout, for the reason given at `makeProblem`. */
export function makeZoning(zoning: Zoning): Zoning {
  const { size, zones, constant, costs, arcs, charges, targets, penalties, byChoice } = zoning;
  return {
    size,
    zones,
    constant,
    costs,
    arcs: { starts: arcs.starts, heads: arcs.heads, weights: arcs.weights, reverse: arcs.reverse },
    charges,
    targets,
    penalties,
    byChoice: { starts: byChoice.starts, indices: byChoice.indices, values: byChoice.values },
  };
}

/** By choice: 1 if the plan makes it. Choices of the zone `leftOut` stay 0. */
export function choicesOf(plan: Uint8Array, zones: number, leftOut = -1): Uint8Array {
  const chosen = new Uint8Array(plan.length * zones);
  for (let unit = 0; unit < plan.length; unit++) chosen[unit * zones + plan[unit]] = Number(plan[unit] !== leftOut);
  return chosen;
}

/** The plan that makes these choices. A unit without one lies in the zone `leftOut`. */
export function planOfChoices(
  { size, zones }: Pick<Zoning, 'size' | 'zones'>,
  chosen: Uint8Array,
  leftOut = 0,
): Uint8Array {
  const plan = new Uint8Array(size).fill(leftOut);
  for (let unit = 0, choice = 0; unit < size; unit++)
    for (let zone = 0; zone < zones; zone++) if (chosen[choice++]) plan[unit] = zone;
  return plan;
}

/** Each row's left side under a plan. */
export function heldInZones({ byChoice, targets, zones }: Zoning, plan: Uint8Array): Float64Array {
  return sumLines(byChoice, targets.length, choicesOf(plan, zones));
}

/** A plan's objective, or Infinity if it breaks a hard row or makes a choice that is not permitted. */
export function zoningObjective(zoning: Zoning, plan: Uint8Array, held = heldInZones(zoning, plan)): number {
  const { targets, penalties, costs, charges, zones } = zoning;
  const { starts, heads, weights } = zoning.arcs;
  let total = zoning.constant;
  for (let row = 0; row < targets.length; row++) {
    if (held[row] < targets[row]) total += penalties[row] * (targets[row] - held[row]);
  }
  for (let unit = 0; unit < zoning.size && total < Infinity; unit++) {
    total += costs[unit * zones + plan[unit]];
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++)
      if (heads[arc] > unit) total += weights[arc] * charges[plan[unit] * zones + plan[heads[arc]]];
  }
  return total;
}

/** The number of stored terms: roughly the work of one pass over the zoning. */
export function zoningTerms({ size, zones, targets, arcs, byChoice }: Zoning): number {
  return size * zones + targets.length + arcs.heads.length + byChoice.starts[size * zones];
}

/** By choice: what the rows pay for it at these prices. */
export function choiceWorth({ byChoice, costs }: Zoning, prices: Float64Array): Float64Array {
  const { starts, indices, values } = byChoice;
  const worth = new Float64Array(costs.length);
  for (let choice = 0; choice < worth.length; choice++) {
    let total = 0;
    for (let at = starts[choice], end = starts[choice + 1]; at < end; at++) total += prices[indices[at]] * values[at];
    worth[choice] = total;
  }
  return worth;
}

/** The plan that gives each unit the permitted zone with the lowest key. Keys are by choice. */
export function lowestChoices({ size, zones, costs }: Zoning, keyOf: (choice: number) => number): Uint8Array {
  const plan = new Uint8Array(size);
  for (let unit = 0, choice = 0; unit < size; unit++) {
    let least = NaN;
    for (let zone = 0; zone < zones; zone++, choice++) {
      if (costs[choice] === Infinity || keyOf(choice) >= least) continue;
      least = keyOf(choice);
      plan[unit] = zone;
    }
  }
  return plan;
}

/**
 * Where the charge between two different zones is the sum of an edge charge for each, and is 0 within a zone: those edge
 * charges. Links then cost what each zone's own boundary does, which is far quicker to bound. Equal charges between all
 * zones are such, and so are most matrices of three zones.
 */
export function edgeCharges({ zones, charges, arcs }: Zoning): Float64Array | undefined {
  const between = (one: number, other: number): number => charges[(one % zones) * zones + (other % zones)];
  const edges = Float64Array.from({ length: zones }, (_, zone) =>
    zones < 3
      ? between(zone, zone + 1) / 2
      : (between(zone, zone + 1) + between(zone, zone + 2) - between(zone + 1, zone + 2)) / 2,
  );
  const noise = 8 * Number.EPSILON * charges.reduce((most, charge) => Math.max(most, Math.abs(charge)), 0);
  const fits = charges.every((charge, at) => {
    const [one, other] = [Math.floor(at / zones), at % zones];
    return one === other
      ? charge === 0
      : Math.abs(edges[one] + edges[other] - charge) <= Math.min(noise, 1e-13 * charge);
  });
  if (!fits || edges.some((edge) => edge < -noise) || arcs.weights.some((weight) => weight < 0)) return undefined;
  return edges.map((edge) => Math.max(0, edge));
}

/** The rows, as those of a binary problem whose units are the choices. */
export function rowsByChoice({ targets, penalties, byChoice }: Zoning): Rows {
  return { targets, penalties, byUnit: byChoice };
}

/** The zone in which a plan puts most units. The other zones are to it what the selected units are in a binary plan. */
export function commonestZone(plan: Uint8Array, zones: number): number {
  const counts = new Int32Array(zones);
  for (let unit = 0; unit < plan.length; unit++) counts[plan[unit]]++;
  return counts.indexOf(Math.max(...counts));
}
