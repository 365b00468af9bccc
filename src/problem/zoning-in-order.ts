import { sumLines, sumOf } from '../base/sparse.js';
import { ArcBuilder, makeProblem } from './problem.js';
import { FREE, withTerms, type FixedProblem, type Row } from './terms.js';
import { choicesOf, type Zoning } from './zoning.js';

/** A binary problem with the same plans as a zoning. */
export interface BinaryForm extends FixedProblem {
  /** At most how far rounding has moved any plan's objective. */
  readonly error: number;
  valuesFor(plan: Uint8Array): Uint8Array;
  planOf(values: Uint8Array): Uint8Array;
}

/** Every order of up to this many zones is tried. More zones are only tried in the order given. */
const MOST_SHUFFLED = 5;

/**
 * A zoning as steps along an order of its zones: a unit takes step t if its zone comes after place t. That makes its links
 * plain links, provided that no link would rather have its ends take different steps. Such an order exists for a buffer
 * zone between two others, or for rising levels of protection, but not for equal charges between three zones.
 */
export function inOrder(zoning: Zoning): BinaryForm | undefined {
  const { size, zones, costs, charges, arcs } = zoning;
  const given = Array.from({ length: zones }, (_, zone) => zone);
  const order = (zones > MOST_SHUFFLED ? [given] : ordersOf(given)).find((tried) => linksAttract(zoning, tried));
  if (!order || zones < 2) return undefined;
  const steps = zones - 1;
  const costIn = new Float64Array(size * steps);
  const fixed = new Int8Array(size * steps).fill(FREE);
  const links = new ArcBuilder((steps * steps * arcs.heads.length) / 2 + size * steps);
  const ties: Row[] = [];
  const largestCharge = Math.max(...charges.map(Math.abs));
  const constants = [zoning.constant];
  let error = Number.EPSILON * Math.abs(zoning.constant);
  for (let unit = 0, first = 0; unit < size; unit++, first += steps) {
    const permitted = order.map((zone) => costs[unit * zones + zone] < Infinity);
    const own = order.map((zone, place) => (permitted[place] ? costs[unit * zones + zone] : 0));
    fixed.fill(1, first, first + permitted.indexOf(true)).fill(0, first + permitted.lastIndexOf(true), first + steps);
    constants.push(own[0]);
    let magnitude = own.reduce((sum, cost) => sum + Math.abs(cost), 0);
    for (let step = 0; step < steps; step++) {
      costIn[first + step] += own[step + 1] - own[step];
      const units = [first + step - 1, first + step];
      if (step > 0) ties.push({ units, values: [1, -1], target: 0 });
      if (step > 0 && !permitted[step]) ties.push({ units, values: [-1, 1], target: 0 });
    }
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) {
      const [head, weight] = [arcs.heads[arc], arcs.weights[arc]];
      const between = (one: number, other: number): number => weight * charges[order[one] * zones + order[other]];
      constants.push(between(0, 0) / 2);
      magnitude += Math.abs(weight) * largestCharge * zones;
      for (let step = 0; step < steps; step++) {
        costIn[first + step] +=
          (between(step + 1, 0) - between(step, 0) + between(step + 1, steps) - between(step, steps)) / 2;
        for (let other = 0; other < steps && head > unit; other++) {
          const pull = (weight * attraction(zoning, order, step, other)) / 2;
          links.add(first + step, head * steps + other, pull, pull);
        }
      }
    }
    // No plan pays for these links, as the ties forbid it. They let minimum cuts and tree rows see the ties.
    for (let step = 1; step < steps; step++) links.add(first + step, first + step - 1, magnitude, 0);
    error += Number.EPSILON * (arcs.starts[unit + 1] - arcs.starts[unit] + 8) * magnitude;
  }
  const constant = sumOf(constants);
  const rows = rowsBySteps(zoning, order);
  const problem = makeProblem({
    size: size * steps,
    constant,
    costIn,
    costOut: new Float64Array(size * steps),
    arcs: links.build(size * steps),
    ...rows,
  });
  const places = given.map((zone) => order.indexOf(zone));
  return {
    ...withTerms({ problem, fixed }, [{ rows: ties }]),
    error,
    valuesFor: (plan) => Uint8Array.from(fixed, (_, at) => Number(places[plan[Math.floor(at / steps)]] > at % steps)),
    planOf: (values) =>
      Uint8Array.from(
        { length: size },
        (_, unit) => order[values.subarray(unit * steps, (unit + 1) * steps).lastIndexOf(1) + 1],
      ),
  };
}

function ordersOf(zones: readonly number[]): number[][] {
  if (zones.length === 0) return [[]];
  return zones.flatMap((first) => ordersOf(zones.filter((zone) => zone !== first)).map((rest) => [first, ...rest]));
}

/** What a link of weight 1 saves when both ends take their steps, beyond what each step changes alone. */
function attraction({ zones, charges }: Zoning, order: readonly number[], step: number, other: number): number {
  const between = (one: number, two: number): number => charges[order[one] * zones + order[two]];
  const terms = [
    between(step + 1, other),
    between(step, other + 1),
    -between(step, other),
    -between(step + 1, other + 1),
  ];
  const sum = terms.reduce((total, term) => total + term);
  return Math.abs(sum) <= 2 * Number.EPSILON * Math.max(...terms.map(Math.abs)) ? 0 : sum;
}

function linksAttract(zoning: Zoning, order: readonly number[]): boolean {
  const signs = [...new Set(zoning.arcs.weights.map(Math.sign))];
  const steps = [...order.keys()].slice(0, -1);
  return signs.every((sign) =>
    steps.every((step) => steps.every((other) => sign * attraction(zoning, order, step, other) >= 0)),
  );
}

/** A step gives what its zone holds beyond the one before. Hard targets give way by what rounding could take from that. */
function rowsBySteps(
  { size, zones, targets, penalties, byChoice }: Zoning,
  order: readonly number[],
): Pick<FixedProblem['problem'], 'targets' | 'penalties' | 'byUnit'> {
  const starts = [0];
  const [indices, values]: number[][] = [[], []];
  const changes = new Float64Array(targets.length);
  const errors = new Float64Array(targets.length);
  for (let unit = 0; unit < size; unit++) {
    for (let step = 0; step < zones - 1; step++, starts.push(indices.length)) {
      const rows = new Set<number>();
      for (const sign of [-1, 1]) {
        const choice = unit * zones + order[step + Number(sign > 0)];
        for (let at = byChoice.starts[choice]; at < byChoice.starts[choice + 1]; at++) {
          changes[byChoice.indices[at]] += sign * byChoice.values[at];
          rows.add(byChoice.indices[at]);
        }
      }
      for (const row of [...rows].sort((one, other) => one - other)) {
        if (changes[row] === 0) continue;
        indices.push(row);
        values.push(changes[row]);
        errors[row] += Number.EPSILON * Math.abs(changes[row]);
        changes[row] = 0;
      }
    }
  }
  const atStart = sumLines(byChoice, targets.length, choicesOf(new Uint8Array(size).fill(order[0]), zones));
  return {
    targets: targets.map(
      (target, row) => target - atStart[row] - errors[row] - 2 * Number.EPSILON * Math.abs(atStart[row]),
    ),
    penalties,
    byUnit: { starts: Int32Array.from(starts), indices: Int32Array.from(indices), values: Float64Array.from(values) },
  };
}
