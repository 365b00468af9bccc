import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Solved, Trial } from '../../analysis/stress/trial.js';
import { VERSION } from '../../base/version.js';
import { outputPath } from '../../formats/marxan/outputs/output-path.js';
import { textIn } from '../../formats/marxan/stored-results/result-files.js';
import { writeText } from '../../formats/writing/write-files.js';
import type { Setup } from './setup.js';

/** JSON has no infinity, so the bound is text. The plan has a digit for each unit. */
type StoredTrial = Omit<Trial, 'solved'> & {
  solved?: Omit<Solved, 'plan' | 'bound'> & Record<'plan' | 'bound', string>;
};

/** Differs between any two setups whose trials may differ. */
export function fingerprintOf({ project: { inputs, scenario }, errors, settings }: Setup): string {
  const { gap, timeLimit, targets, seed, patience } = settings;
  const overrides = Object.entries(scenario.overrides).filter(([key]) => key !== 'THREADS');
  const parts = [
    VERSION,
    inputs.map(({ sha256 }) => sha256),
    overrides.sort(),
    errors,
    gap,
    timeLimit,
    targets,
    seed,
    patience,
  ];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}

/** Where a setup's finished trials are kept. The folder is named by its fingerprint. */
export function trialFolderOf(setup: Setup): string {
  return join(outputPath(setup.project.scenario, 'stress_work'), fingerprintOf(setup));
}

export function trialPath(folder: string, number: number): string {
  return join(folder, `trial-${number}.json`);
}

export function writeTrial(folder: string, { solved, ...rest }: Trial): void {
  const stored: StoredTrial = {
    ...rest,
    solved: solved && { ...solved, bound: String(solved.bound), plan: solved.plan.join('') },
  };
  writeText(trialPath(folder, rest.number), `${JSON.stringify(stored)}\n`);
}

/** Undefined if the trial is not finished, or its file is damaged. */
export function readTrial(folder: string, number: number, unitCount: number): Trial | undefined {
  try {
    const text = Buffer.from(textIn(trialPath(folder, number)), 'latin1').toString();
    const { solved, ...rest } = JSON.parse(text) as StoredTrial;
    if (rest.number !== number) return undefined;
    if (!solved) return rest.failure === undefined ? undefined : rest;
    if (solved.plan.length !== unitCount || /[^01]/.test(solved.plan)) return undefined;
    return { ...rest, solved: { ...solved, bound: Number(solved.bound), plan: Uint8Array.from(solved.plan, Number) } };
  } catch {
    return undefined;
  }
}
