import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { MarxanProject } from '../../src/formats/marxan/scenario.js';
import { gatherResults, type Results } from '../../src/formats/marxan/outputs/results.js';
import { evaluatePlan } from '../../src/project/evaluate.js';
import type { Plan } from '../../src/project/project.js';
import { resolveSettings } from '../../src/formats/marxan/input-dat/settings.js';
import type { Solution } from '../../src/planning/settings-and-solution.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Real projects and Marxan's own outputs. They carry other licences, so they are kept outside the repository. */
export const SHARED = join(ROOT, '..', 'shared');

export const EVERY_SAVE_KEY = (
  'SAVERUN SAVEBEST SAVESUMMARY SAVESCEN SAVETARGMET SAVESUMSOLN SAVELOG SAVESOLUTIONSMATRIX SAVEPENALTY ' +
  'SAVERICHNESS SAVETOTALAREAS SAVESPEC SAVEPU'
).split(' ');

/** Lines of input.dat that ask for every output. */
export function saveAll(code: number): string {
  return EVERY_SAVE_KEY.map((key) => `${key} ${code}\n`).join('');
}

export function textOf(...path: string[]): string {
  return readFileSync(join(...path), 'utf8');
}

/** Every file in a folder, by name. */
export function filesIn(folder: string): Record<string, string> {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, textOf(folder, name)]));
}

export function cellsOf(text: string): string[][] {
  return text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(/[,\t]/));
}

/** A plan from a table in any save code. */
export function planFrom({ units }: MarxanProject, text: string): Plan {
  const selected = new Set(cellsOf(text).flatMap(([id, value = '1']) => (value === '1' ? [Number(id)] : [])));
  return Uint8Array.from(units.ids, (id) => Number(selected.has(id)));
}

/** Results as if the solver had returned these plans. */
export function resultsFor(project: MarxanProject, plans: Plan[], outcome: Partial<Solution> = {}): Results {
  const { objective } = evaluatePlan(project, plans[0]);
  const settings = resolveSettings(project.scenario, { options: { runs: plans.length, threads: 1 } });
  const proof = { status: 'optimal', objective, bound: objective, gap: 0, seconds: 0.25 } as const;
  const rest = { plans, distinctPlans: plans.length, targets: 'hard', unreachableTargets: [], notices: [] };
  return gatherResults(project, settings, { ...proof, ...rest, ...outcome });
}
