import { linkAmount, linkTerms } from './link-terms.js';
import { weighted } from './weighted.js';

/** weight × Σ value·x_from·(1 − x_to). Unlike Marxan's directed links, one that ends in a locked-out unit counts too. */
export const chargeLinks = weighted({
  field: 'chargedLinks',
  option: {
    name: 'chargeLinks',
    key: 'CHARGELINKS',
    help: 'add weight x each directed link that leaves the plan; may be repeated',
  },
  from: 'file',
  nameFor: (file) => `links lost in ${file}`,
  read(file, input) {
    const links = input.links('CHARGELINKS', file, true);
    if (!links.lengths.some(Boolean))
      input.note(`${input.placeOf('CHARGELINKS')}: ${file} links no two units, so it has NO EFFECT.`);
    return links;
  },
  numbersIn: ({ lengths, outerEdges }) => [lengths, outerEdges],
  penalty: (links, weight, rowName) => ({
    isEmpty: links.lengths.length === 0,
    links: links.lengths.length,
    measure: (parts) => linkAmount({ links, weight }, parts),
    terms: (costIn) => linkTerms({ links, weight }, costIn, rowName),
  }),
});
