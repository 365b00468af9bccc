import { parseFraction, parseNumber } from '../../base/numbers.js';
import type { Criterion } from '../criterion.js';
import { objectiveFor } from '../objectives/choice.js';
import { linkTerms } from './link-terms.js';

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
        isEmpty: links.lengths.length === 0 && !links.outerEdges.some(Boolean),
        links: links.lengths.length,
        measure: (_, { connectivity }) => connectivity,
        shownAs: ({ linkLengths }) => (linkLengths.total === 0 ? undefined : edge),
        terms: (costIn) => linkTerms({ links, weight, statuses: units.statuses }, costIn, 'both'),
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
