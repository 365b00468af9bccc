import { InputError } from '../base/input-error.js';
import { everyAvailableUnit } from '../project/lookups.js';
import type { Evaluation } from '../project/evaluate.js';
import { meets, type Project } from '../project/project.js';
import { zoneLimits } from './constraints/zone-limits.js';
import type { Constraint, Penalty, TargetKind, Term } from './criterion.js';
import { IN_MODEL_ORDER } from './list.js';
import { measureInWords, objectiveFor } from './objectives/choice.js';
import type { Reachable, Requirements } from './requirements.js';

export function constraintsOf(project: Project, criteria = IN_MODEL_ORDER): Constraint[] {
  return [...criteria.flatMap((criterion) => criterion.constraints?.(project) ?? []), ...zoneLimits(project)];
}

/** The constraints that no short list of rows states. */
export function lazyConstraints(project: Project): string[] {
  return constraintsOf(project).flatMap(({ name, lazy, shape, rows }) => (lazy || (shape && !rows) ? name : []));
}

export function penaltiesOf(project: Project): Penalty[] {
  return IN_MODEL_ORDER.flatMap((criterion) => criterion.penalties?.(project) ?? []);
}

/** The penalties that results show apart, as they bear on a plan or on fractions. */
export function termsOf(project: Project, parts: ArrayLike<number>, evaluation: Evaluation): Term[] {
  const { sense } = objectiveFor(project);
  return penaltiesOf(project).flatMap((penalty) => {
    if (!penalty.given) return [];
    const amount = penalty.measure(parts, evaluation);
    return { ...penalty.given, name: penalty.name, amount, value: sense * penalty.weight * amount || 0 };
  });
}

/** What they add to the objective together. */
export function sumOfTerms(terms: readonly Term[] = []): number {
  return terms.reduce((sum, { value }) => sum + value, 0);
}

/** A term's name at the head of a row or a column. */
export function headingOf({ name }: Pick<Term, 'name'>): string {
  return name.replace(/^the /, '').replace(/^./, (letter) => letter.toUpperCase());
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
  const isScore = !withinBudget && targets === 'soft';
  const terms = penaltiesOf(project)
    .filter(({ weight, name }) => weight !== 0 && !(isScore && name === 'boundary'))
    .map(({ weight, name }) => `${sense * weight < 0 ? 'less' : 'plus'} ${Math.abs(weight)} x ${name}`);
  return [isScore ? "Marxan's Score" : measureInWords(project), ...terms].join(' ');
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
