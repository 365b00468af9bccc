import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

export const HAS_CBC = !spawnSync('cbc', ['-quit']).error;

/** The optimum of a model file. NaN if CBC proves none. */
export function cbcOptimum(folder: string, name: string): number {
  const { stdout } = spawnSync('cbc', [name, '-solve', '-solution', `${name}.txt`], { cwd: folder, encoding: 'utf8' });
  expect(stdout).not.toMatch(/###|invalid|bad image|no match/i);
  const match = /^Optimal - objective value (\S+)/.exec(readFileSync(join(folder, `${name}.txt`), 'utf8'));
  return Number(match?.[1]);
}
