import { expect, test } from 'vitest';
import { readProject, solve } from '../../src/index.js';
import { solveProject } from '../../src/planning/solve.js';
import { projectFolder } from '../support/projects.js';
import { costOf, tameProject } from '../support/advanced.js';
import { allValues } from '../support/exhaustive.js';
import { GOAL_NAMES, minimised, OBJECTIVES, senseOf } from '../support/planning.js';
import { exactly } from '../support/settings.js';

test.each(GOAL_NAMES)('%s gives the cheapest of the best plans that exhaustive search finds', async (goal) => {
  for (let seed = 0; seed < 120; seed++) {
    const { project: plain, ...luck } = tameProject(seed, 10);
    const tight = OBJECTIVES[goal](plain, luck);
    const project = { ...tight, budget: tight.budget * luck.pick(1, 1, 10) };
    const valueOf = minimised(project);
    const [optimum] = allValues(project, valueOf);
    if (optimum === undefined) continue;
    const [least] = allValues(project, (plan) => (valueOf(plan) <= optimum + 1e-11 ? costOf(project, plan) : Infinity));
    const { plans, status, bound } = await solveProject(project, exactly({ runs: luck.pick(1, 3) }));
    expect(status, `seed ${seed}`).toBe('optimal');
    expect(valueOf(plans[0]), `seed ${seed}`).toBeCloseTo(optimum, 9);
    expect(senseOf(project) * bound, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-11);
    expect(costOf(project, plans[0]), `seed ${seed}`).toBeCloseTo(least, 7);
  }
});

const ONE_DEAR_UNIT = {
  'input.dat': 'BUDGET 100%\n',
  'input/pu.dat': 'id,cost\n1,40\n2,1\n3,1.02\n4,1\n5,30\n',
  'input/spec.dat': 'id,target\n1,2\n',
  'input/puvspr.dat': 'species,pu,amount\n1,1,2\n1,2,1\n1,3,1\n1,4,1\n1,5,2\n',
};

test.each(['min-shortfall', 'min-largest-shortfall'])('%s leaves a slack budget unspent', async (OBJECTIVE) => {
  const folder = projectFolder(ONE_DEAR_UNIT);
  const project = readProject(folder, { set: { OBJECTIVE } });
  const { plans, objective } = await solve(project, { runs: 3 });
  expect([objective, ...plans.map((plan) => costOf(project, plan))]).toEqual([0, 2, 2.02, 2.02]);

  const { fractions } = await solve(readProject(folder, { set: { OBJECTIVE, PROPORTIONAL: '1' } }));
  expect([...fractions]).toEqual([0, 1, 0, 1, 0].map((fraction) => expect.closeTo(fraction, 6)));
});
