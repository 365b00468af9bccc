import { parseFraction, parseNumber } from '../../base/numbers.js';
import { ArcBuilder, mergedArcs, type Arcs } from '../../problem/problem.js';
import type { Row } from '../../problem/terms.js';
import { LOCKED_OUT, type Links, type Units } from '../../project/project.js';
import type { Criterion } from '../criterion.js';
import { objectiveFor } from '../objectives/choice.js';

/** BLM and the links are read with the project, because Marxan's score needs them. */
export const boundary: Criterion = {
  options: [
    {
      name: 'edgeFactor',
      key: 'EDGEFACTOR',
      placeholder: 'share',
      help: 'how much outer edges count, from 0 to 1 (default: 1)',
      idle: '1',
    },
  ],
  marxanKeys: { BLM: 'weighs', ASYMMETRICCONNECTIVITY: 'weighs', CONNECTIVITYIN: 'weighs' },
  withZones: { keys: ['BLM'] },
  read({ links }, input) {
    const factor = input.parsed('EDGEFACTOR', 'a share from 0 to 1 is needed', parseFraction);
    if (factor !== undefined) return { links: { ...links, outerEdges: links.outerEdges.map((edge) => factor * edge) } };
  },
  review(project, input) {
    const { boundaryWeight, links } = input.plain;
    const { withinBudget, words } = objectiveFor(project);
    if (withinBudget && boundaryWeight !== 0 && links.lengths.length > 0)
      input.note(
        `BLM ${boundaryWeight} x boundary counts against ${words}, and not against cost. A BLM that was chosen for cost can swamp that: try --set BLM=0.`,
      );
    if (input.entry('EDGEFACTOR') && !links.outerEdges.some(Boolean))
      input.note(
        `${input.placeOf('EDGEFACTOR')}: the edge factor has no effect, because no boundary row gives an outer edge.`,
      );
  },
  penalties({ units, links, boundaryWeight: weight }) {
    const edge = links.directed ? 'outgoing connectivity' : links.countInside ? 'inner connectivity' : 'boundary';
    return [
      {
        name: 'boundary',
        weight,
        formula: 'BLM * connectivity',
        isEmpty: links.lengths.length === 0 && !links.outerEdges.some(Boolean),
        measure: (_, { connectivity }) => connectivity,
        shownAs: ({ linkLengths }) => (linkLengths.total === 0 ? undefined : edge),
        terms: (costIn) => linkTerms(units, links, weight, costIn),
        without: (other) => ({ ...other, boundaryWeight: 0 }),
      },
    ];
  },
  sweep: {
    name: 'blm',
    label: 'BLM',
    example: '0,0.1,1',
    parse: parseNumber,
    apply: (project, boundaryWeight) => ({ ...project, boundaryWeight }),
    axis: { label: 'Boundary', at: (_, { connectivity }) => connectivity },
  },
};

/** The weighted connectivity as arcs and soft rows. What falls on single units is added to `costIn`. */
export function linkTerms(
  units: Units,
  links: Links,
  factor: number,
  costIn: Float64Array,
): { arcs: Arcs; rows: Row[] } {
  const count = factor === 0 ? 0 : links.lengths.length;
  const builder = new ArcBuilder(count);
  const rows: Row[] = [];
  for (let unit = 0; unit < units.count; unit++) costIn[unit] += factor * links.outerEdges[unit];
  for (let link = 0; link < count; link++) {
    const from = links.from[link];
    const to = links.to[link];
    const weight = factor * links.lengths[link];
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
  return { arcs: links.directed ? mergedArcs([arcs], units.count) : arcs, rows };
}
