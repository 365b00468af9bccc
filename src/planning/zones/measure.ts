import type { MissedTarget } from '../../criteria/requirements.js';
import { meets, type Plan } from '../../project/project.js';
import { evaluateZones, heldTowards } from '../../project/zones/evaluate.js';
import { constantOf } from '../../project/zones/measures.js';
import { namesOf, type ZoneFormulation } from './formulate.js';

/** A plan, with the targets that it misses and the total share of them that is missing. */
export interface Measured {
  readonly plan: Plan;
  /** Net of the constant. */
  readonly objective: number;
  readonly share: number;
  readonly missed: readonly MissedTarget[];
}

/** What is out of reach in any case does not count as missed. */
export function measure({ project, targets, wanted }: ZoneFormulation, plan: Plan): Measured {
  const evaluation = evaluateZones(project, plan);
  let share = 0;
  const missed = targets.flatMap((target, row) => {
    const held = heldTowards(target, evaluation);
    if (meets(held, wanted[row])) return [];
    share += (wanted[row] - held) / target.target;
    return { ...namesOf(project, target), held };
  });
  return { plan, objective: evaluation.objective - constantOf(project), share, missed };
}
