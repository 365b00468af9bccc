import { lineStarts } from '../../../base/sparse.js';
import { ArcBuilder } from '../../../problem/problem.js';
import { makeZoning, type Zoning } from '../../../problem/zoning.js';
import type { Partition } from '../../reduce/contract.js';

/** The zoning in which each group moves as one unit. It has the same rows, and every plan keeps its objective. */
export function mergeZoning(zoning: Zoning, { count, groupOf }: Partition): Zoning {
  const { zones, arcs, byChoice, charges } = zoning;
  const firsts = lineStarts(groupOf, count);
  const members = new Int32Array(zoning.size);
  const next = firsts.slice();
  groupOf.forEach((group, unit) => (members[next[group]++] = unit));

  const rowCount = zoning.targets.length;
  const capacity = Math.min(count * zones * rowCount, byChoice.starts[zoning.costs.length]);
  const sums = {
    starts: new Int32Array(count * zones + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  const costs = new Float64Array(count * zones);
  const links = new ArcBuilder(arcs.heads.length / 2);
  const [amounts, ties] = [new Float64Array(rowCount), new Float64Array(count)];
  let size = 0;
  for (let group = 0; group < count; group++) {
    const own = members.subarray(firsts[group], firsts[group + 1]);
    for (const unit of own)
      for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++)
        ties[groupOf[arcs.heads[arc]]] += arcs.weights[arc];
    for (let zone = 0; zone < zones; zone++) {
      let cost = (ties[group] / 2) * charges[zone * zones + zone];
      for (const unit of own) {
        const choice = unit * zones + zone;
        cost += zoning.costs[choice];
        for (let at = byChoice.starts[choice]; at < byChoice.starts[choice + 1]; at++)
          amounts[byChoice.indices[at]] += byChoice.values[at];
      }
      for (let row = 0; row < rowCount; row++) {
        if (amounts[row] === 0) continue;
        sums.indices[size] = row;
        sums.values[size++] = amounts[row];
        amounts[row] = 0;
      }
      costs[group * zones + zone] = cost;
      sums.starts[group * zones + zone + 1] = size;
    }
    for (const unit of own) {
      for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) {
        const other = groupOf[arcs.heads[arc]];
        if (other > group) links.add(group, other, ties[other], ties[other]);
        ties[other] = 0;
      }
    }
  }
  return makeZoning({ ...zoning, size: count, costs, arcs: links.build(count), byChoice: sums });
}
