import { expect, test } from 'vitest';
import { objectiveOf } from '../../src/problem/problem.js';
import { BranchAndBound } from '../../src/solver/control/branch-and-bound.js';
import { Incumbent } from '../../src/solver/control/incumbent.js';
import { Rounds } from '../../src/solver/control/rounds.js';
import { pruned } from '../../src/solver/plans/greedy.js';
import { coreOf, freeProblem, gridProject } from '../support/compact.js';

test('a search that is stopped in a vain round still has the plan that ending before it would have given', async () => {
  const problem = freeProblem(gridProject(1, 6, 5, { blm: 0 }));
  const whole = coreOf(problem);
  const incumbent = new Incumbent(problem, { gap: 0, step: 0 }, 1);
  const ending = pruned(problem, incumbent.best, whole.prices);
  expect(ending.objective).toBeLessThan(incumbent.best.objective);

  const pool = {
    threads: 1,
    spent: 0,
    stopped: false,
    async run(_name, { start }) {
      pool.stopped = true;
      return { plan: start, objective: objectiveOf(problem, start) };
    },
  };
  const rounds = new Rounds(new BranchAndBound(whole, incumbent, pool), incumbent, pool);
  await rounds.playOne();
  rounds.offerBestEnding();
  expect(incumbent.best.objective).toBe(ending.objective);
});
