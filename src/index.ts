import { projectDigest, proofDigest } from './library/digests.js';
import {
  checkedFractions,
  checkedPlan,
  checkProject,
  checkReadArguments,
  checkSolveOptions,
  checkWholeProject,
  misuse,
} from './library/checks.js';
import { InputError } from './base/input-error.js';
import { readData } from './formats/marxan/inputs/read-project.js';
import { readScenario, type ReadOptions } from './formats/marxan/input-dat/read-scenario.js';
import type { MarxanProject, Scenario } from './formats/marxan/scenario.js';
import { writeResults, type Written } from './formats/marxan/outputs/outputs.js';
import { gatherResults } from './formats/marxan/outputs/results.js';
import { evaluatePlan, type Evaluation as Measures } from './project/evaluate.js';
import type { Plan } from './project/project.js';
import { resolveSettings, type SettingName, type Settings } from './formats/marxan/input-dat/settings.js';
import { solveProject } from './planning/solve.js';
import type { Solution, SolverSettings } from './planning/settings-and-solution.js';
import { objectiveFor } from './criteria/objectives/choice.js';
import { evaluateFractions } from './planning/assess-fractions.js';
import { decisionsOf } from './criteria/constraints/proportional.js';
import { refuseClashes, termsOf } from './criteria/asked.js';
import type { Term } from './criteria/criterion.js';

export { InputError };
export type { Certificate } from './formats/marxan/stored-results/certificate-format.js';
export type { Progress, Status } from './planning/settings-and-solution.js';
export type { MarxanProject as Project, Plan, ReadOptions };

/** A plan measured in the user's own numbers. */
export interface Evaluation extends Measures {
  /** Where the project has a goal: its measure, without the boundary and the tie-break on cost. */
  readonly goalValue?: number;
  /** Where the project has penalties on columns or links: each of them. `objective` and `score` are Marxan's, without these. */
  readonly terms?: readonly Term[];
}

/** An option that is left out comes from the project's input.dat, or else is the default. */
export type SolveOptions = Partial<Pick<SolverSettings, SettingName | 'signal' | 'onProgress'>>;

export interface SolveResult extends Solution {
  /** As they were used. */
  readonly settings: Settings;
  /** By these, `writeOutputs` knows that the result is whole, and belongs to its project. */
  readonly digests: { readonly project: string; readonly proof: string };
}

/** Each project's digest when it was read. The key is its scenario, which a changed copy of the project shares. */
const digestsAsRead = new WeakMap<Scenario, string>();

const CHANGED_IN_MEMORY =
  'The project was changed after it was read, so the plans and their proof are not for the input files as they stand.';

/**
 * Reads a Marxan project from its input.dat, or from the folder that holds it.
 * @throws InputError with the file, line, cause and remedy.
 */
export function readProject(path: string, options: ReadOptions = {}): MarxanProject {
  checkReadArguments(path, options);
  const project = readData(readScenario(path, { ...options, outputDir: options.outputDir ?? undefined }));
  digestsAsRead.set(project.scenario, projectDigest(project));
  return project;
}

/** Finds the plans and their proof, in worker threads. If `signal` aborts, it resolves with the best so far. */
export async function solve(project: MarxanProject, options: SolveOptions = {}): Promise<SolveResult> {
  checkWholeProject(project);
  checkSolveOptions(options);
  const settings = resolveSettings(project.scenario, { options });
  const { signal, onProgress } = options;
  const digest = projectDigest(project);
  const solution = await solveProject(project, { ...settings, signal, onProgress });
  const changed = digest !== (digestsAsRead.get(project.scenario) ?? digest);
  return {
    ...solution,
    notices: changed ? [...solution.notices, CHANGED_IN_MEMORY] : solution.notices,
    settings,
    digests: { project: digest, proof: proofDigest(solution) },
  };
}

/**
 * Measures any plan: a 1 or a 0 for each unit, in the order of `project.units.ids`. With zones, each entry is the position
 * of the unit's zone in `project.zones.ids`. With proportional decisions, it may be any fraction from 0 to 1.
 */
export function evaluate(project: MarxanProject, plan: ArrayLike<number>): Evaluation {
  checkProject(project);
  const given = decisionsOf(project) === 'fractions' ? checkedFractions(project, plan) : undefined;
  const fractions = given?.every(Number.isInteger) ? undefined : given;
  if (fractions) refuseClashes(project, 'hard');
  const checked = fractions ?? checkedPlan(project, plan);
  const evaluation =
    checked instanceof Float64Array ? evaluateFractions(project, checked) : evaluatePlan(project, checked);
  const terms = termsOf(project, checked, evaluation);
  const goalValue = objectiveFor(project).measure?.(project, evaluation);
  return { ...evaluation, ...(goalValue !== undefined && { goalValue }), ...(terms.length > 0 && { terms }) };
}

/**
 * Writes the files that the project's input.dat asks for, and the certificate. Only the command writes a log.
 * @throws InputError if the result is not what `solve` gave for this project as it now is.
 */
export function writeOutputs(project: MarxanProject, result: SolveResult): Written {
  checkWholeProject(project);
  if (!isResult(result)) throw misuse('The result', result, 'all that solve gave');
  const plans = new Map([...new Set(result.plans)].map((plan) => [plan, checkedPlan(project, plan)]));
  if (result.digests.project !== projectDigest(project)) {
    throw new InputError(
      'The result is for another project, or the project has changed since it was solved. Solve this project, and write that result.',
    );
  }
  if (result.digests.proof !== proofDigest(result))
    throw new InputError("The result's best plan or proof has been changed. Write the result as solve gave it.");
  const checked = { ...result, plans: result.plans.map((plan) => plans.get(plan) ?? plan) };
  return writeResults(gatherResults(project, result.settings, checked));
}

function isResult(result: Partial<SolveResult> | undefined): boolean {
  const { plans, notices, settings, digests, seconds } = result ?? {};
  const hasLists = Array.isArray(plans) && plans.length > 0 && Array.isArray(notices);
  return hasLists && Boolean(settings && digests) && typeof seconds === 'number';
}
