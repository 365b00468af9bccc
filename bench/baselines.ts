import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { parseNumber } from '../src/base/numbers.js';
import { isFile } from '../src/base/paths.js';

/** The best known objectives in a folder's baselines.csv, if it has one, by a case's path such as `bay/input.dat`. */
export function bestKnownIn(root: string): Map<string, number> {
  const path = join(root, 'baselines.csv');
  if (!isFile(path)) return new Map();
  const { data } = Papa.parse<{ case?: string; best_known?: string }>(readFileSync(path, 'utf8'), { header: true });
  const entries = data.map((row) => [row.case ?? '', parseNumber(row.best_known ?? '')] as const);
  return new Map(entries.filter(([, best]) => Number.isFinite(best)));
}

/** How far an objective lies above the best known, as a share of the part of that which plans can change. */
export function excessOver(bestKnown: number, objective: number, constant: number): number | undefined {
  const excess = objective === bestKnown ? 0 : (objective - bestKnown) / Math.abs(bestKnown - constant);
  return Number.isFinite(excess) ? excess : undefined;
}
