import { InputError } from '../../base/input-error.js';
import type { Project } from '../../project/project.js';
import { readBudget } from '../constraints/budget.js';
import type { Criterion } from '../criterion.js';
import { maxCover } from './max-cover.js';
import { maxFeatures } from './max-features.js';
import { maxUtility } from './max-utility.js';
import { minLargestShortfall } from './min-largest-shortfall.js';
import { minSet } from './min-set.js';
import { minShortfall } from './min-shortfall.js';
import type { Objective } from './objective.js';
import type { Weighted } from './within-budget.js';

/** Every objective. A new one goes last. */
const OBJECTIVES = [minSet, minShortfall, minLargestShortfall, maxFeatures, maxCover, maxUtility];
const NAMES = OBJECTIVES.map(({ name }) => name);

export const OBJECTIVE_KEY = 'OBJECTIVE';

export type ObjectiveName = (typeof NAMES)[number];

export interface Aimed extends Weighted {
  /** What to seek within a budget, in place of the least cost. */
  readonly goal?: Exclude<ObjectiveName, 'min-set'>;
}

export const objectiveChoice: Criterion<Aimed> = {
  options: [
    {
      name: 'objective',
      key: OBJECTIVE_KEY,
      placeholder: 'name',
      help: `min-set (the default), ${NAMES.slice(1, -1).join(', ')} or ${NAMES.at(-1)}`,
      form: /^m(in|ax)-\S+$/i,
      idle: minSet.name,
      replacesTargets: true,
    },
  ],
  read(project, input) {
    const parse = (text: string): (typeof OBJECTIVES)[number] | undefined =>
      OBJECTIVES.find(({ name }) => name === text.toLowerCase());
    const { name: goal, weighted } =
      input.parsed(OBJECTIVE_KEY, `one of ${NAMES.join(', ')} is needed`, parse) ?? minSet;
    const budget = readBudget(project, input);
    const weights = input.featureColumn('weight');
    const hasWeights = weights.some((weight) => weight >= 0);
    if (hasWeights && !weighted) input.note(`The features' "weight" column has no effect on the objective ${goal}.`);
    if (goal === 'min-set') return;
    if (!budget)
      throw new InputError(
        `${input.placeOf(OBJECTIVE_KEY)}: ${goal} needs a budget. Add --budget 5%, or BUDGET in input.dat.`,
      );
    return { goal, ...(hasWeights && { weights: weights.map((weight) => (weight < 0 ? 1 : weight)) }) };
  },
  clash({ goal }, targets) {
    if (goal && targets === 'soft')
      return `Soft targets make the Score the objective, so they cannot be combined with ${goal}. Drop one of them.`;
  },
};

export function objectiveFor({ goal }: Project & Aimed): Objective<ObjectiveName> {
  return OBJECTIVES.find(({ name }) => name === goal) ?? minSet;
}

export function senseOf(project: Project): 1 | -1 {
  return objectiveFor(project).sense;
}

export function withGoal(project: Project, goal: Aimed['goal']): Project & Aimed {
  return { ...project, goal };
}

export function measureInWords(project: Project & Aimed): string {
  const { words, weighted } = objectiveFor(project);
  return weighted && project.weights ? `${words}, weighted` : words;
}
