import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readProject, solve } from '../../src/index.js';
import { SHARED } from '../support/outputs.js';
import { keepsLocks, objectiveByDefinition, targetCheck } from '../support/exhaustive.js';

const folder = join(SHARED, 'projects');
const present = existsSync(folder);
const [header, ...rows] = present ? readFileSync(join(folder, 'baselines.csv'), 'utf8').trim().split('\n') : [''];
const cases = rows.map((row) => Object.fromEntries(row.split(',').map((cell, at) => [header.split(',')[at], cell])));

const VARIED = /^(tasmania|coral|british)/;

function meanDistance({ units }, plans) {
  const distances = plans.flatMap((plan, at) =>
    plans.slice(0, at).map((other) => {
      const count = (counts) =>
        plan.reduce((sum, x, unit) => sum + (units.statuses[unit] < 2 && counts(x, other[unit])), 0);
      return count((x, y) => x ^ y) / count((x, y) => x | y);
    }),
  );
  return distances.reduce((sum, distance) => sum + distance) / distances.length;
}

describe.skipIf(!present)('real projects, with default settings', () => {
  test('are all there', () => expect(cases).toHaveLength(14));

  test.each(cases)('$case', async (baseline) => {
    const path = join(folder, baseline.case);
    const project = readProject(path, { cwd: dirname(path) });
    const { plans, bound, settings } = await solve(project);
    const bestKnown = Number(baseline.best_known);
    const meetsTargets = targetCheck(project);
    expect(plans).toHaveLength(settings.runs);
    expect(plans.every((plan) => keepsLocks(project, plan) && meetsTargets(plan))).toBe(true);
    expect(objectiveByDefinition(project, plans[0])).toBeLessThanOrEqual(1.002 * bestKnown);
    if (VARIED.test(baseline.case)) expect(meanDistance(project, plans)).toBeGreaterThanOrEqual(0.25);
    // The baselines are printed to ten digits.
    expect(bound).toBeLessThanOrEqual(bestKnown * (1 + 1e-9));
  });
});
