import { expect, test, vi } from 'vitest';
import { landscape } from '../../src/generate/landscape.js';
import { solveProject } from '../../src/planning/solve.js';
import { Pool } from '../../src/solver/threads/pool.js';
import { keepsLocks, targetCheck } from '../support/exhaustive.js';
import { exactly } from '../support/settings.js';

const project = landscape({ units: 1500, features: 20, target: 0.3, seed: 3 });

test('the plans and the bound do not depend on the number of threads', async () => {
  const results = [];
  for (const threads of [1, 2, 5]) {
    const { plans, bound, status } = await solveProject(project, exactly({ gap: undefined, runs: 6, threads }));
    results.push({ plans: plans.map((plan) => plan.join('')), bound, status });
  }
  expect(new Set(results[0].plans).size).toBe(6);
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toEqual(results[0]);
});

test('a search that runs out of memory ends with its best plan and says so', async ({ onTestFinished }) => {
  const { run } = Pool.prototype;
  const spy = vi.spyOn(Pool.prototype, 'run').mockImplementation(function (name, ...rest) {
    return name === 'tighten'
      ? Promise.reject(new RangeError('Array buffer allocation failed'))
      : run.call(this, name, ...rest);
  });
  onTestFinished(() => spy.mockRestore());
  const { plans, status, bound, objective, notices } = await solveProject(project, exactly());
  expect(keepsLocks(project, plans[0]) && targetCheck(project)(plans[0])).toBe(true);
  expect(status).toBe('effort-limit');
  expect(bound).toBeLessThan(objective);
  expect(notices.join()).toMatch(/ran out of memory/);
});
