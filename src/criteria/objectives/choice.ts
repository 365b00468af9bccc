import { InputError } from '../../base/input-error.js';
import { listed } from '../../base/listed.js';
import type { Holdings } from '../../project/evaluate.js';
import type { Project } from '../../project/project.js';
import { readBudget } from '../constraints/budget.js';
import type { Criterion } from '../criterion.js';
import { maxCover } from './max-cover.js';
import { maxFeatures } from './max-features.js';
import { maxPhyloDiversity, maxPhyloEndemism } from './max-phylo.js';
import { maxUtility } from './max-utility.js';
import { minLargestShortfall } from './min-largest-shortfall.js';
import { minSet } from './min-set.js';
import { minShortfall } from './min-shortfall.js';
import type { Objective } from './objective.js';
import type { Weighted } from './within-budget.js';

/** Every objective. A new one goes last. */
const OBJECTIVES = [
  minSet,
  minShortfall,
  minLargestShortfall,
  maxFeatures,
  maxCover,
  maxUtility,
  maxPhyloDiversity,
  maxPhyloEndemism,
];
const NAMES = OBJECTIVES.map(({ name }) => name);
const OWN_OPTIONS = [...new Set(OBJECTIVES.flatMap(({ options = [] }) => options))];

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
    ...OWN_OPTIONS,
  ],
  read(project, input) {
    const parse = (text: string): (typeof OBJECTIVES)[number] | undefined =>
      OBJECTIVES.find(({ name }) => name === text.toLowerCase());
    const objective = input.parsed(OBJECTIVE_KEY, `one of ${NAMES.join(', ')} is needed`, parse) ?? minSet;
    const { name: goal, weighted, usualWeight = 1 } = objective;
    for (const option of OWN_OPTIONS) {
      if (!input.entry(option.key) || objective.options?.includes(option)) continue;
      const users = OBJECTIVES.flatMap(({ name, options }) => (options?.includes(option) ? name : []));
      input.note(`${option.key} has no effect on the objective ${goal}. It is for ${listed(users)}.`);
    }
    const budget = readBudget(project, input);
    const weights = input.featureColumn('weight');
    const hasWeights = weights.some((weight) => weight >= 0);
    if (hasWeights && !weighted) input.note(`The features' "weight" column has no effect on the objective ${goal}.`);
    if (goal === 'min-set') return;
    if (!budget)
      throw new InputError(
        `${input.placeOf(OBJECTIVE_KEY)}: ${goal} needs a budget. Add --budget 5%, or BUDGET in input.dat.`,
      );
    return {
      goal,
      ...(hasWeights && { weights: weights.map((weight) => (weight < 0 ? usualWeight : weight)) }),
      ...objective.read?.(project, input, input.placeOf(OBJECTIVE_KEY)),
    };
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

/** What the objective has to say of a plan, if anything. */
export function achievementOf(project: Project, holdings: Holdings): string[] {
  const sentence = objectiveFor(project).describe?.(project, holdings);
  return sentence ? [sentence] : [];
}

export function measureInWords(project: Project & Aimed): string {
  const { words, weighted, usualWeight } = objectiveFor(project);
  if (!weighted || !project.weights) return words;
  return usualWeight === 0 ? `${words}, plus the features' weights` : `${words}, weighted`;
}
