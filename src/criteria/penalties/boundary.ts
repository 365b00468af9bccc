import { ArcBuilder, type Arcs } from '../../problem/problem.js';
import { LOCKED_OUT, type Project } from '../../project/project.js';
import type { Row } from '../../problem/terms.js';

/** The weighted connectivity as arcs and soft rows. What falls on single units is added to `costIn`. */
export function linkTerms(project: Project, costIn: Float64Array): { arcs: Arcs; rows: Row[] } {
  const { units, links, boundaryWeight } = project;
  const count = boundaryWeight === 0 ? 0 : links.lengths.length;
  const builder = new ArcBuilder(count);
  const rows: Row[] = [];
  for (let unit = 0; unit < units.count; unit++) costIn[unit] += boundaryWeight * links.outerEdges[unit];
  for (let link = 0; link < count; link++) {
    const from = links.from[link];
    const to = links.to[link];
    const weight = boundaryWeight * links.lengths[link];
    if (links.directed && units.statuses[to] === LOCKED_OUT) continue;
    const backward = links.directed ? 0 : weight;
    if (weight >= 0 && !links.countInside) {
      builder.add(from, to, weight, backward);
      continue;
    }
    // Any other link is a charge on each end and on their product.
    const product = links.countInside ? 2 * weight : -weight - backward;
    if (!links.countInside) {
      costIn[from] += weight;
      costIn[to] += backward;
    }
    if (product > 0) {
      // x·y = max(0, x + y − 1), which no cut can express.
      rows.push({ units: [from, to], values: [-1, -1], target: -1, penalty: product, name: `both_${link + 1}` });
    } else {
      // x·y = (x + y − |x − y|) ÷ 2
      costIn[from] += product / 2;
      costIn[to] += product / 2;
      builder.add(from, to, -product / 2, -product / 2);
    }
  }
  const arcs = builder.build(units.count);
  return { arcs: links.directed ? mergeParallel(arcs, units.count) : arcs, rows };
}

/** Adds up the links that join the same two units. */
function mergeParallel({ starts, heads, weights, reverse }: Arcs, size: number): Arcs {
  const builder = new ArcBuilder(heads.length / 2);
  const forward = new Float64Array(size);
  const backward = new Float64Array(size);
  for (let unit = 0; unit < size; unit++) {
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      forward[heads[arc]] += weights[arc];
      backward[heads[arc]] += weights[reverse[arc]];
    }
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      const head = heads[arc];
      if (head > unit) builder.add(unit, head, forward[head], backward[head]);
      forward[head] = backward[head] = 0;
    }
  }
  return builder.build(size);
}
