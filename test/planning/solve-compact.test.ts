import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../src/base/random.js';
import { lpFile } from '../../src/formats/export/lp.js';
import { namedModel } from '../../src/formats/export/named-model.js';
import { solveProject } from '../../src/planning/solve.js';
import { Effort } from '../../src/solver/effort.js';
import { Pool } from '../../src/solver/threads/pool.js';
import { raiseRoot } from '../../src/solver/tree-bound/root.js';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { emptyFolder } from '../support/command.js';
import { coreOf, freeProblem, gridProject } from '../support/compact.js';
import { hardObjective, keepsLocks } from '../support/exhaustive.js';
import { exactly } from '../support/settings.js';

/** Also gives the kinds of task that ran. With `mostWork`, the run is interrupted at the first task that is ordered beyond that. */
async function solve(project, settings, effort, mostWork = Infinity) {
  const tasks = new Set();
  const controller = new AbortController();
  let spent = 0;
  const { run } = Pool.prototype;
  const spy = vi.spyOn(Pool.prototype, 'run').mockImplementation(function (name, ...rest) {
    tasks.add(name);
    if (this.spent > mostWork) controller.abort();
    return run.call(this, name, ...rest).finally(() => (spent = this.spent));
  });
  onTestFinished(() => spy.mockRestore());
  const { signal } = controller;
  const solution = await solveProject(project, exactly({ gap: undefined, signal, ...settings }), { effort });
  spy.mockRestore();
  const { plans, objective, bound, status } = solution;
  return { plans, objective, bound, status, tasks, spent };
}

describe.skipIf(!HAS_CBC)('CBC, where it is installed, confirms the bound and the optimum', () => {
  test.each([
    [8, 5, {}],
    [7, 7, { directed: true }],
    [10, 6, { locks: 0.05, features: 5 }],
    [16, 5, { directed: true, locks: 0.03 }],
    [20, 5, { features: 2 }],
    [10, 10, { features: 35, blm: 6 }, ['treeRoot', 'treeNodes']],
  ])('on a grid of %i by %i with %j', async (width, height, options, expectedTasks = []) => {
    const project = gridProject(width, width, height, options);
    const folder = emptyFolder();
    writeFileSync(join(folder, 'model.lp'), [...lpFile(namedModel(project, 'hard', 'A test'))].join(''));
    const optimum = cbcOptimum(folder, 'model.lp');

    const core = coreOf(freeProblem(project));
    let root = core;
    // With the cutoff above the optimum, the best plan must stay inside the root.
    for (let turn = 0; turn < 4; turn++) root = raiseRoot(root, 1.001 * optimum, new Random(turn), new Effort(1e7));
    expect(root.bound).toBeGreaterThan(core.bound + 0.2 * (optimum - core.bound));
    expect(root.bound).toBeLessThanOrEqual(optimum + 1e-7);

    const { status, objective, plans, tasks } = await solve(project, { gap: 0 });
    expect([...tasks]).toEqual(expect.arrayContaining(expectedTasks));
    expect([status, keepsLocks(project, plans[0])]).toEqual(['optimal', true]);
    expect(objective).toBeCloseTo(optimum, 6);
    expect(hardObjective(project)(plans[0])).toBeCloseTo(optimum, 6);
  });
});

describe('on a boundary-led project', () => {
  const project = gridProject(1, 30, 30, { features: 6, blm: 6 });

  test('the plans and the bound do not depend on the number of threads', async () => {
    const first = await solve(project, { threads: 1, runs: 3 }, 0.2);
    expect([...first.tasks]).toEqual(expect.arrayContaining(['treeRoot', 'evolve']));
    for (const threads of [2, 4]) expect(await solve(project, { threads, runs: 3 }, 0.2)).toEqual(first);
  });

  test.each([1, 2])('more work gives no worse a plan or bound, with seed %i', async (seed) => {
    const short = await solve(project, { seed }, 0.1);
    for (const long of [
      await solve(project, { seed }, 0.3),
      await solve(project, { seed, gap: 0 }, 0.1, short.spent),
    ]) {
      expect(long.spent).toBeGreaterThan(short.spent);
      expect(long.objective).toBeLessThanOrEqual(short.objective);
      expect(long.bound).toBeGreaterThanOrEqual(short.bound);
      expect(long.bound).toBeLessThan(long.objective);
    }
  });
});
