/** The ways to score a unit's importance: each one's column, as in prioritizr, and what it means. */
export const METHODS = {
  ferrier: {
    column: 'total',
    title: 'Ferrier irreplaceability',
    meaning: 'How few other ways there are to meet the targets that the unit serves, added up over the features.',
  },
  rarity: {
    column: 'rwr',
    title: 'Rarity-weighted richness',
    meaning: 'How much the unit holds of features that are found in few other places.',
  },
  replacement: {
    column: 'rc',
    title: 'Replacement cost',
    meaning: 'How much worse the plan becomes if the unit is lost and others must make up for it.',
  },
  rank: {
    column: 'rs',
    title: 'Rank',
    meaning: 'How early the unit is taken when the plan is built up under a growing budget.',
  },
} as const;

export type Method = keyof typeof METHODS;
