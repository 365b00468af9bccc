import { indicesWhere } from '../../../base/arrays.js';
import { makeProblem } from '../../../problem/problem.js';
import { FREE, type FixedProblem } from '../../../problem/terms.js';
import { choiceWorth, type Zoning } from '../../../problem/zoning.js';
import { roundingShare } from '../../bound/linear-program.js';
import type { ZoneGuide } from './relaxation.js';

/** A binary problem for each zone. No plan of the zoning is below the constant plus the sum of their bounds. */
export interface Layers {
  readonly constant: number;
  readonly layers: FixedProblem[];
}

const NO_ZONE = -1;
const SEVERAL_ZONES = -2;

/** By row: the only zone whose choices stand in it. Negative if there is not just one. */
function zonesOfRows({ targets, byChoice, costs, zones }: Zoning): Int32Array {
  const owners = new Int32Array(targets.length).fill(NO_ZONE);
  for (let choice = 0; choice < costs.length; choice++) {
    for (let at = byChoice.starts[choice]; at < byChoice.starts[choice + 1]; at++) {
      const row = byChoice.indices[at];
      owners[row] = owners[row] === NO_ZONE || owners[row] === choice % zones ? choice % zones : SEVERAL_ZONES;
    }
  }
  return owners;
}

/**
 * Takes a zoning with edge charges apart. Each zone chooses its units by itself, for its own rows and its own boundary. In
 * place of "one zone for each unit", a unit has a rent: every zone that takes it pays that, and the constant gives it back
 * once. Rows that span zones are priced. Any rents and prices give a bound, and those of the relaxation give at least its
 * own. The binary solver's cuts and tree rows then raise it.
 */
export function layersOf(guide: ZoneGuide, edges: Float64Array): Layers {
  const { zoning } = guide;
  const { size, zones, costs, arcs, targets, penalties, byChoice } = zoning;
  const owners = zonesOfRows(zoning);
  const prices = guide.prices.map((price, row) => (owners[row] < 0 ? price : 0));
  const worth = choiceWorth(zoning, prices);
  const sizes = choiceWorth({ ...zoning, byChoice: { ...byChoice, values: byChoice.values.map(Math.abs) } }, prices);
  // Halfway between what a unit is worth to the zone that wants it most, and to the next.
  const rents = Float64Array.from({ length: size }, (_, unit) => {
    const [, second] = guide.regrets.slice(unit * zones, (unit + 1) * zones).sort();
    return -guide.least[unit] - (second < Infinity ? second / 2 : 0);
  });
  let [constant, magnitude] = [zoning.constant, Math.abs(zoning.constant)];
  const add = (term: number, its = Math.abs(term)): void =>
    void ([constant, magnitude] = [constant + term, magnitude + its]);
  targets.forEach((target, row) => add(prices[row] * target));
  rents.forEach((rent) => add(-rent, zones * Math.abs(rent)));
  costs.forEach((cost, choice) => add(0, cost < Infinity ? Math.abs(cost) + sizes[choice] : 0));

  const layers = Array.from({ length: zones }, (_, zone): FixedProblem => {
    const rows = indicesWhere(targets.length, (row) => owners[row] === zone);
    const numbers = new Int32Array(targets.length).fill(-1);
    rows.forEach((row, number) => (numbers[row] = number));
    const starts = new Int32Array(size + 1);
    const [indices, values]: number[][] = [[], []];
    const costIn = new Float64Array(size);
    const fixed = new Int8Array(size);
    for (let unit = 0, choice = zone; unit < size; starts[++unit] = indices.length, choice += zones) {
      if (costs[choice] === Infinity) continue;
      fixed[unit] = FREE;
      costIn[unit] = costs[choice] - worth[choice] + rents[unit];
      for (let at = byChoice.starts[choice]; at < byChoice.starts[choice + 1]; at++) {
        if (numbers[byChoice.indices[at]] < 0) continue;
        indices.push(numbers[byChoice.indices[at]]);
        values.push(byChoice.values[at]);
      }
    }
    const problem = makeProblem({
      size,
      constant: 0,
      costIn,
      costOut: new Float64Array(size),
      // Rounded down, as an edge charge may be a hair too high.
      arcs: { ...arcs, weights: arcs.weights.map((weight) => weight * edges[zone] * (1 - 1e-12)) },
      targets: Float64Array.from(rows, (row) => targets[row]),
      penalties: Float64Array.from(rows, (row) => penalties[row]),
      byUnit: { starts, indices: Int32Array.from(indices), values: Float64Array.from(values) },
    });
    return { problem, fixed };
  });
  return { constant: constant - roundingShare(costs.length + targets.length) * magnitude, layers };
}
