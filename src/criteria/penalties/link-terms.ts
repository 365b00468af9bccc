import { ArcBuilder, mergedArcs, type Arcs } from '../../problem/problem.js';
import type { Row } from '../../problem/terms.js';
import { LOCKED_OUT, type Links } from '../../project/project.js';

/** Links with their weight. */
export interface WeightedLinks {
  readonly links: Links;
  readonly weight: number;
  /** The units' statuses, if a directed link into a locked-out unit is free, as it is in Marxan. */
  readonly statuses?: Uint8Array;
}

/** The weighted links as arcs and soft rows, whose names start with `rowName`. What falls on single units is added to `costIn`. */
export function linkTerms(
  { links, weight: factor, statuses }: WeightedLinks,
  costIn: Float64Array,
  rowName: string,
): { arcs: Arcs; rows: Row[] } {
  const size = links.outerEdges.length;
  const count = factor === 0 ? 0 : links.lengths.length;
  const builder = new ArcBuilder(count);
  const rows: Row[] = [];
  for (let unit = 0; unit < size; unit++) costIn[unit] += factor * links.outerEdges[unit];
  for (let link = 0; link < count; link++) {
    const from = links.from[link];
    const to = links.to[link];
    const weight = factor * links.lengths[link];
    if (links.directed && statuses?.[to] === LOCKED_OUT) continue;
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
      rows.push({ units: [from, to], values: [-1, -1], target: -1, penalty: product, name: `${rowName}_${link + 1}` });
    } else {
      // x·y = (x + y − |x − y|) ÷ 2
      costIn[from] += product / 2;
      costIn[to] += product / 2;
      builder.add(from, to, -product / 2, -product / 2);
    }
  }
  const arcs = builder.build(size);
  return { arcs: links.directed ? mergedArcs([arcs], size) : arcs, rows };
}

/**
 * What those terms measure, before the weight. With fractions, the selected parts of two units overlap as far as they can
 * where that lowers the objective, and otherwise as little.
 */
export function linkAmount({ links, weight, statuses }: WeightedLinks, parts: ArrayLike<number>): number {
  const { directed, countInside, from, to, lengths, outerEdges } = links;
  let total = 0;
  for (let unit = 0; unit < outerEdges.length; unit++) total += outerEdges[unit] * parts[unit];
  for (let link = 0; link < lengths.length; link++) {
    if (directed && statuses?.[to[link]] === LOCKED_OUT) continue;
    const tail = parts[from[link]];
    const head = parts[to[link]];
    const overlapPays = (countInside ? -1 : 1) * weight * lengths[link] >= 0;
    const both = overlapPays ? Math.min(tail, head) : Math.max(0, tail + head - 1);
    total += lengths[link] * (countInside ? 2 * both : directed ? tail - both : tail + head - 2 * both);
  }
  return total;
}
