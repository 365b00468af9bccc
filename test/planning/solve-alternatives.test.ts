import { expect, test } from 'vitest';
import { portfolio } from '../../bench/plans.js';
import { landscape } from '../../src/generate/landscape.js';
import { solveProject } from '../../src/planning/solve.js';
import { evaluatePlan } from '../../src/project/evaluate.js';
import { allValues, hardObjective, keepsLocks } from '../support/exhaustive.js';
import { tameProject } from '../support/advanced.js';
import { CONSTRAINTS, minimised, OBJECTIVES } from '../support/planning.js';
import { read } from '../support/projects.js';
import { randomProject } from '../support/random-project.js';
import { exactly } from '../support/settings.js';

const byDefault = (changes) => exactly({ spreadIsDefault: true, ...changes });

/** Each run's objective, as a share above the best. */
function excesses(project, { plans, objective }) {
  return plans.map((plan) => evaluatePlan(project, plan).objective / objective - 1).sort((a, b) => a - b);
}

/** Any `needed` of the first units meet one target. The last `essential` units each hold a feature that no other has. */
function choiceOf(costs, needed, essential = 0) {
  const own = Array.from({ length: essential }, (_, at) => [at + 2, costs.length + at + 1]);
  const lines = (rows) => rows.map((row) => `${row.join(',')}\n`).join('');
  return read({
    'input.dat': 'BLM 0\n',
    'input/pu.dat': `id,cost\n${lines([...costs.map((cost, at) => [at + 1, cost]), ...own.map(([, unit]) => [unit, 0.01])])}`,
    'input/spec.dat': `id,target,spf\n${lines([[1, needed, 1], ...own.map(([feature]) => [feature, 1, 1])])}`,
    'input/puvspr.dat': `species,pu,amount\n${lines([...costs.map((_, at) => [1, at + 1, 1]), ...own.map((pair) => [...pair, 1])])}`,
  });
}

/** Costs that rise so fast that plans within 5% of the best 100 units are much alike. */
const STEEP = Array.from({ length: 300 }, (_, at) => 1.02 ** at);

test('the default buys a distance of 0.25, for far less than a set spread spends', async () => {
  // Two plans that share 85 of their 100 units are 0.26 apart, and the cheapest such swap costs 0.5% more.
  const project = choiceOf(
    Array.from({ length: 300 }, (_, at) => 1.002 ** at),
    100,
  );
  const cheap = await solveProject(project, byDefault({ runs: 10 }));
  const varied = await solveProject(project, exactly({ runs: 10 }));
  expect(cheap.distinctPlans).toBe(10);
  expect(portfolio(project, cheap.plans).distance).toBeGreaterThanOrEqual(0.25);
  expect(excesses(project, cheap)[5]).toBeLessThan(0.015);
  expect(excesses(project, varied)[5]).toBeGreaterThan(0.03);
  expect(portfolio(project, varied.plans).distance).toBeGreaterThan(portfolio(project, cheap.plans).distance);
});

test.each([2, 5, 10, 40])('of %i runs, at most half pass 5% where the distance needs it', async (runs) => {
  const project = choiceOf(STEEP, 100);
  const solution = await solveProject(project, byDefault({ runs }));
  const excess = excesses(project, solution);
  expect(solution.distinctPlans).toBe(runs);
  expect(portfolio(project, solution.plans).distance).toBeGreaterThanOrEqual(0.25);
  expect(excess[(runs - 1) >> 1]).toBeLessThanOrEqual(0.05);
  expect(excess.at(-1)).toBeLessThanOrEqual(1);
});

test('a spread that is set holds for every run, whatever the distance', async () => {
  const project = choiceOf(STEEP, 100);
  const solution = await solveProject(project, exactly({ runs: 10, spread: 0.01 }));
  expect(excesses(project, solution).at(-1)).toBeLessThanOrEqual(0.01);
  expect(portfolio(project, solution.plans).distance).toBeLessThan(0.25);
});

test('units that are in every plan count against the distance', async () => {
  const project = choiceOf(STEEP, 100, 50);
  const { plans } = await solveProject(project, byDefault({ runs: 10 }));
  expect(portfolio(project, plans).distance).toBeGreaterThanOrEqual(0.25);
});

test('no run passes 5% for a distance that cannot be had', async () => {
  const project = choiceOf([10, 15, 16], 1, 20);
  expect((await solveProject(project, byDefault({ runs: 4 }))).distinctPlans).toBe(1);
});

test('a lone best plan gains the cheapest second plan, unless that costs over twice as much', async () => {
  const project = choiceOf([10, 19, 15, 18], 1);
  expect(excesses(project, await solveProject(project, byDefault({ runs: 4 })))).toEqual([0, 0, 0.5, 0.5]);
  expect((await solveProject(choiceOf([10, 21], 1), byDefault({ runs: 4 }))).distinctPlans).toBe(1);
});

test('the default runs do not depend on the number of threads', async () => {
  const project = landscape({ units: 600, features: 10, target: 0.3, seed: 4 });
  const results = [];
  for (const threads of [1, 2, 5]) {
    const { plans } = await solveProject(project, byDefault({ gap: 0.03, runs: 24, threads }));
    expect(portfolio(project, plans).distance).toBeGreaterThanOrEqual(0.25);
    results.push(plans.map((plan) => plan.join('')));
  }
  expect(new Set(results[0]).size).toBe(24);
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toEqual(results[0]);
});

/** Returns how many runs lie beyond 5%. */
function expectWithinLimits(values, best, facts) {
  const slack = 1e-9 * Math.abs(best);
  const beyond = values.filter((value) => value > best + 0.05 * Math.abs(best) + slack).length;
  expect(beyond, facts).toBeLessThanOrEqual(values.length / 2);
  expect(Math.max(...values), facts).toBeLessThanOrEqual((best < 0 ? best / 2 : 2 * best) + slack);
  return beyond;
}

test('default runs are valid, distinct, pruned and within their limits', async () => {
  let beyond = 0;
  for (let seed = 0; seed < 120; seed++) {
    const project = randomProject(seed, 16, 8);
    const valueOf = hardObjective(project);
    const { plans, objective, distinctPlans } = await solveProject(project, byDefault({ runs: 2 + (seed % 7) }));
    expect(new Set(plans.map((plan) => plan.join(''))).size).toBe(distinctPlans);
    beyond += expectWithinLimits(plans.map(valueOf), objective, `seed ${seed}`);
    for (const plan of plans) {
      expect(keepsLocks(project, plan)).toBe(true);
      if (seed % 4 !== 0) continue;
      plan.forEach((selected, unit) => {
        if (selected && project.units.statuses[unit] !== 2)
          expect(valueOf(plan.with(unit, 0)), `seed ${seed}, unit ${unit}`).toBeGreaterThan(valueOf(plan) - 1e-12);
      });
    }
  }
  expect(beyond).toBeGreaterThan(20);
});

test.each(Object.entries({ ...OBJECTIVES, ...CONSTRAINTS }))(
  'with %s, default runs are allowed and within their limits',
  async (_, change) => {
    for (let seed = 0; seed < 5; seed++) {
      const { project: plain, ...luck } = tameProject(seed, 10);
      const project = change(plain, luck);
      const [optimum] = allValues(project, minimised(project));
      if (optimum === undefined) continue;
      const { plans } = await solveProject(project, byDefault({ runs: 4 }));
      expectWithinLimits(plans.map(minimised(project)), optimum, `seed ${seed}`);
    }
  },
);
