import { indicesWhere } from '../../../base/arrays.js';
import { ArcBuilder, makeProblem, type Problem } from '../../../problem/problem.js';
import { heldInZones, type Zoning } from '../../../problem/zoning.js';

/** A binary problem in which a selected unit takes its zone from a proposal, and the others stay as they are in a plan. */
export interface Fusion {
  /** It has the zoning's rows. Selecting nothing gives the plan, and costs nothing. */
  readonly problem: Problem;
  /** The units in which the two differ. */
  readonly units: Int32Array;
  fuse(selected: Uint8Array): Uint8Array;
}

/**
 * This lets the binary solver's methods improve a zoning. A link that would rather have just one of its ends selected
 * cannot be stated in a binary problem, and is charged more in that case. So a gain found here is always a real gain.
 */
export function fusionOf(zoning: Zoning, plan: Uint8Array, proposal: Uint8Array): Fusion {
  const { zones, costs, charges, penalties, byChoice } = zoning;
  const { starts, heads, weights } = zoning.arcs;
  const units = indicesWhere(zoning.size, (unit) => plan[unit] !== proposal[unit]);
  const places = new Int32Array(zoning.size).fill(-1);
  units.forEach((unit, place) => (places[unit] = place));
  const costIn = new Float64Array(units.length);
  const links = new ArcBuilder(units.reduce((arcs, unit) => arcs + starts[unit + 1] - starts[unit], 0) >> 1);
  const capacity = units.reduce(
    (sum, unit) => sum + byChoice.starts[(unit + 1) * zones] - byChoice.starts[unit * zones],
    0,
  );
  const byUnit = {
    starts: new Int32Array(units.length + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  const changes = new Float64Array(penalties.length);
  let size = 0;
  units.forEach((unit, place) => {
    const [from, to] = [unit * zones + plan[unit], unit * zones + proposal[unit]];
    costIn[place] += costs[to] - costs[from];
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      const head = heads[arc];
      const charge = (own: Uint8Array, other: Uint8Array): number =>
        weights[arc] * charges[own[unit] * zones + other[head]];
      const [neither, alone] = [charge(plan, plan), charge(proposal, plan)];
      if (places[head] < 0) {
        costIn[place] += alone - neither;
        continue;
      }
      const [opposite, both] = [charge(plan, proposal), charge(proposal, proposal)];
      costIn[place] += (both - neither + alone - opposite) / 2;
      const tie = Math.max(0, (alone + opposite - neither - both) / 2);
      if (head > unit) links.add(place, places[head], tie, tie);
    }
    for (let at = byChoice.starts[from]; at < byChoice.starts[from + 1]; at++)
      changes[byChoice.indices[at]] = -byChoice.values[at];
    for (let at = byChoice.starts[to]; at < byChoice.starts[to + 1]; at++)
      changes[byChoice.indices[at]] += byChoice.values[at];
    for (const choice of [to, from]) {
      for (let at = byChoice.starts[choice]; at < byChoice.starts[choice + 1]; at++) {
        const row = byChoice.indices[at];
        if (changes[row] === 0) continue;
        byUnit.indices[size] = row;
        byUnit.values[size++] = changes[row];
        changes[row] = 0;
      }
    }
    byUnit.starts[place + 1] = size;
  });
  const held = heldInZones(zoning, plan);
  const problem = makeProblem({
    size: units.length,
    constant: 0,
    costIn,
    costOut: new Float64Array(units.length),
    arcs: links.build(units.length),
    targets: zoning.targets.map((target, row) => target - held[row]),
    penalties,
    byUnit,
  });
  const fuse = (selected: Uint8Array): Uint8Array =>
    plan.map((zone, unit) => (places[unit] >= 0 && selected[places[unit]] ? proposal[unit] : zone));
  return { problem, units, fuse };
}
