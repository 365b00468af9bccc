import { meets } from '../../project/project.js';
import { mostFeatures } from './target-count.js';

/** A feature is held once the plan has an amount of 1 of it, whatever its target. */
export const maxCover = mostFeatures('max-cover', 'the number of features held', {
  met: (_, { held }) => held.map((amount) => Number(meets(amount, 1))),
  targets: ({ features }) =>
    Array.from(features.ids, (_, feature) => ({ feature, kind: 'amount', target: 1, available: Infinity })),
});
