import { indicesWhere } from '../base/arrays.js';
import { ArcBuilder, makeProblem } from './problem.js';
import { FREE, withTerms, type FixedProblem, type Row } from './terms.js';
import { choicesOf, edgeCharges, type Zoning } from './zoning.js';

/** A link with one zone at each end. */
export interface ZonePair {
  readonly from: number;
  readonly to: number;
  readonly fromZone: number;
  readonly toZone: number;
}

/**
 * A zoning as a binary problem with the same plans and objectives. Its first units are the choices, of which those that
 * are not permitted are fixed at 0, and its first rows are the zoning's own.
 */
export interface BinaryZoning extends FixedProblem {
  /** What the units after the choices stand for. They are whole whenever the choices are, so a solver may relax them. */
  readonly pairs: readonly ZonePair[];
  /** The rows after the zoning's own. They come in twos, which together make an equation. */
  readonly ties: readonly Row[];
  valuesFor(plan: Uint8Array): Uint8Array;
}

/** Where links cannot be charged as each zone's own boundary, every pair of zones on a link gets a unit of its own. */
export function asBinary(zoning: Zoning): BinaryZoning {
  const { size, zones, costs, charges, constant, targets, penalties, byChoice } = zoning;
  const { starts, heads, weights } = zoning.arcs;
  const edges = edgeCharges(zoning);
  const permitted = Array.from({ length: size }, (_, unit) =>
    Array.from(indicesWhere(zones, (zone) => costs[unit * zones + zone] < Infinity)),
  );
  const ties: Row[] = [];
  const equate = (units: number[], values: number[], target: number): void => {
    ties.push({ units, values, target }, { units, values: values.map((value) => -value), target: 0 - target });
  };
  permitted.forEach((own, unit) =>
    equate(
      own.map((zone) => unit * zones + zone),
      own.map(() => 1),
      1,
    ),
  );

  const layers = new ArcBuilder(edges ? (zones * heads.length) / 2 : 0);
  const pairs: ZonePair[] = [];
  const extras: { costIn: number; costOut: number }[] = [];
  const addPairs = (from: number, to: number, weight: number): void => {
    const first = costs.length + pairs.length;
    const [near, far] = [permitted[from], permitted[to]];
    for (const fromZone of near) {
      for (const toZone of far) {
        pairs.push({ from, to, fromZone, toZone });
        extras.push({ costIn: weight * charges[fromZone * zones + toZone], costOut: 0 });
      }
    }
    const tie = (choice: number, own: number[]): void => equate([choice, ...own], [-1, ...own.map(() => 1)], 0);
    near.forEach((zone, at) =>
      tie(
        from * zones + zone,
        far.map((_, other) => first + at * far.length + other),
      ),
    );
    far.forEach((zone, at) =>
      tie(
        to * zones + zone,
        near.map((_, other) => first + other * far.length + at),
      ),
    );
  };
  for (let unit = 0; unit < size; unit++) {
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      const [head, weight] = [heads[arc], weights[arc]];
      if (head < unit) continue;
      if (!edges) addPairs(unit, head, weight);
      edges?.forEach((edge, zone) =>
        layers.add(unit * zones + zone, head * zones + zone, weight * edge, weight * edge),
      );
    }
  }

  const problem = makeProblem({
    size: costs.length,
    constant,
    costIn: costs.map((cost) => (cost < Infinity ? cost : 0)),
    costOut: new Float64Array(costs.length),
    arcs: layers.build(costs.length),
    targets,
    penalties,
    byUnit: byChoice,
  });
  const fixed = Int8Array.from(costs, (cost) => (cost < Infinity ? FREE : 0));
  const valuesFor = (plan: Uint8Array): Uint8Array => {
    const values = new Uint8Array(costs.length + pairs.length);
    values.set(choicesOf(plan, zones));
    pairs.forEach(({ from, to, fromZone, toZone }, at) => {
      values[costs.length + at] = Number(plan[from] === fromZone && plan[to] === toZone);
    });
    return values;
  };
  return { ...withTerms({ problem, fixed }, [{ rows: ties, extras }]), pairs, ties, valuesFor };
}
