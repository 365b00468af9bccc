import type { Links } from '../../project/project.js';
import { linkAmount, linkTerms } from './link-terms.js';
import { weighted } from './weighted.js';

/** −weight × Σ value·x_i·x_k, with each pair once. A unit's row with itself counts whenever the unit is selected. */
export const rewardLinks = weighted({
  field: 'rewardedLinks',
  option: {
    name: 'rewardLinks',
    key: 'REWARDLINKS',
    help: 'take off weight x each link within the plan; may be repeated',
  },
  from: 'file',
  isReward: true,
  nameFor: (file) => `links kept in ${file}`,
  read(file, input): Links {
    const remedy = 'Give each pair one value, such as the sum of both directions, or use --charge-links.';
    const pairs = input.pairs('REWARDLINKS', file, remedy);
    if (!pairs.lengths.some(Boolean) && !pairs.outerEdges.some(Boolean))
      input.note(`${input.placeOf('REWARDLINKS')}: ${file} links no units, so it has NO EFFECT.`);
    // A link that counts inside does so once from each end.
    return { ...pairs, lengths: pairs.lengths.map((value) => value / 2), countInside: true };
  },
  numbersIn: ({ lengths, outerEdges }) => [lengths, outerEdges],
  penalty: (links, weight, rowName) => ({
    isEmpty: links.lengths.length === 0 && !links.outerEdges.some(Boolean),
    links: links.lengths.length,
    measure: (parts) => linkAmount({ links, weight }, parts),
    terms: (costIn) => linkTerms({ links, weight }, costIn, rowName),
  }),
});
