import { InputError } from '../base/input-error.js';
import { everyAvailableUnit } from '../project/lookups.js';
import { meets, type Project } from '../project/project.js';
import { zoneLimits } from './constraints/zone-limits.js';
import type { Constraint, Penalty, TargetKind } from './criterion.js';
import { IN_MODEL_ORDER } from './list.js';
import { measureInWords, objectiveFor } from './objectives/choice.js';
import type { Reachable, Requirements } from './requirements.js';

export function constraintsOf(project: Project, criteria = IN_MODEL_ORDER): Constraint[] {
  return [...criteria.flatMap((criterion) => criterion.constraints?.(project) ?? []), ...zoneLimits(project)];
}

export function lazyConstraints(project: Project): string[] {
  return constraintsOf(project).flatMap(({ name, lazy, rule }) => (lazy || rule ? name : []));
}

export function penaltiesOf(project: Project): Penalty[] {
  return IN_MODEL_ORDER.flatMap((criterion) => criterion.penalties?.(project) ?? []);
}

export function withoutPenalties(project: Project): Project {
  return penaltiesOf(project).reduce((rest, penalty) => penalty.without(rest), project);
}

export function requirementsOf(project: Project): Requirements {
  const open = everyAvailableUnit(project);
  const found: Requirements = { open, linear: [], rules: [], fixedIn: [], unreachable: [], notices: [] };
  const steps = IN_MODEL_ORDER.flatMap((criterion) => criterion.require?.(project, found) ?? []);
  project.features.ids.forEach((featureId, feature) => {
    const reachable: Reachable = (kind, target, available) => {
      // A chance is passed here only once it is known to be out of reach.
      if (meets(available, target) && kind !== 'probability') return target;
      found.unreachable.push({ featureId, featureName: project.features.names[feature], kind, target, available });
      return available;
    };
    for (const step of steps) step(feature, reachable);
  });
  return found;
}

export function objectiveInWords(project: Project, targets: TargetKind): string {
  const { withinBudget, sense } = objectiveFor(project);
  if (!withinBudget && targets === 'soft') return "Marxan's Score";
  const terms = penaltiesOf(project).flatMap(({ weight, name }) => (weight === 0 ? [] : `${weight} x ${name}`));
  return [measureInWords(project), ...terms].join(sense < 0 ? ' less ' : ' plus ');
}

/** @throws InputError if the project's options have no meaning together. */
export function refuseClashes(project: Project, targets: TargetKind): void {
  const lazy = lazyConstraints(project);
  const [clash] = IN_MODEL_ORDER.flatMap((criterion) => criterion.clash?.(project, targets, lazy) ?? []);
  if (clash) throw new InputError(withDoubts(project, clash));
}

/** A message about constraints, followed by the doubts about them. */
export function withDoubts({ doubts = [] }: Project, message: string): string {
  return [message, ...doubts].join('\n');
}
