// Each step of the method on its own, against exhaustive search. Small projects would otherwise never reach most of them.
import { describe, expect, test } from 'vitest';
import { formulate } from '../../src/planning/formulate.js';
import { FREE } from '../../src/problem/terms.js';
import { heldBy, objectiveOf } from '../../src/problem/problem.js';
import { flipCosts } from '../../src/solver/bound/flip-costs.js';
import { linearProgram } from '../../src/solver/bound/linear-program.js';
import { CutNetwork } from '../../src/solver/bound/min-cut.js';
import { relax } from '../../src/solver/bound/relaxation.js';
import { Simplex } from '../../src/solver/bound/simplex.js';
import { objectiveStep } from '../../src/solver/gap.js';
import { ROOT, searchTree } from '../../src/solver/exact/tree.js';
import { roundingCuts } from '../../src/solver/reduce/cuts.js';
import { fixDominated, fixEssential } from '../../src/solver/reduce/forced.js';
import { expand, fixUnits } from '../../src/solver/reduce/subproblem.js';
import { relaxAndRound, tighten, wholeCore } from '../../src/solver/reduce/tighten.js';
import { HighsThread } from '../../src/solver/threads/highs-thread.js';
import { Random } from '../../src/base/random.js';
import { everyPlan, plenty } from '../support/compact.js';
import { agree } from '../support/exhaustive.js';
import { randomProject } from '../support/random-project.js';

const atMost = (a, b) => a <= b || agree(a, b);

const cases = Array.from({ length: 240 }, (_, seed) => {
  const { problem: whole, fixed } = formulate(randomProject(seed, 11, 5), seed % 3 === 0 ? 'soft' : 'hard');
  const part = fixUnits(whole, fixed);
  return {
    name: `seed ${seed}`,
    tame: seed % 4 < 2,
    whole,
    part,
    problem: part.problem,
    plans: everyPlan(part.problem),
  };
});

describe('reductions', () => {
  test('folding locked units keeps every objective', () => {
    for (const { name, whole, part, plans } of cases) {
      expect(
        plans.every(({ plan, objective }) => agree(objectiveOf(whole, expand(part, plan)), objective)),
        name,
      ).toBe(true);
    }
  });

  test('essential units are in every plan, and fixing dominated units keeps a best one', () => {
    const counts = [0, 0];
    for (const { name, problem, plans } of cases) {
      const fixed = new Int8Array(problem.size).fill(FREE);
      const obeys = ({ plan }) => fixed.every((value, unit) => value === FREE || value === plan[unit]);
      const countFixed = () => fixed.filter((value) => value !== FREE).length;
      fixEssential(problem, fixed);
      const essential = countFixed();
      expect(plans.every(obeys), name).toBe(true);
      fixDominated(problem, fixed);
      expect(agree(plans.find(obeys).objective, plans[0].objective), name).toBe(true);
      counts[0] += essential;
      counts[1] += countFixed() - essential;
    }
    expect(Math.min(...counts)).toBeGreaterThan(50);
  });

  test('cuts remove no plan', () => {
    let count = 0;
    for (const { name, problem, plans } of cases) {
      for (const { units, values, target } of roundingCuts(
        problem,
        relax(problem, { tolerance: 1e-9 }, plenty()).shares,
      )) {
        count++;
        expect(
          plans.every(({ plan }) => values.reduce((sum, value, at) => sum + value * plan[units[at]], 0) >= target),
          name,
        ).toBe(true);
      }
    }
    expect(count).toBeGreaterThan(40);
  });

  test('no plan with a flipped unit is below the bound plus its flip cost', () => {
    for (const { name, problem, plans } of cases) {
      const { network, selected, bound } = relax(problem, { tolerance: 1e-9 }, plenty());
      flipCosts(network, selected, Infinity, plenty(), 6).forEach((cost, unit) => {
        const flipped = plans.find(({ plan }) => plan[unit] !== selected[unit]);
        expect(atMost(bound + Math.abs(cost) * (1 - 1e-12), flipped?.objective ?? Infinity), name).toBe(true);
      });
    }
  });

  test('a core holds a best plan, from whichever plan it is made', () => {
    for (const { name, problem, plans } of cases) {
      const start = plans[Math.min(3, plans.length - 1)];
      const whole = wholeCore(problem, relaxAndRound(problem, 1e-9, plenty()).relaxed);
      const { core, found } = tighten(whole, start, { gap: 0, step: objectiveStep(problem) }, undefined, plenty());
      const inside = everyPlan(core.problem)[0]?.objective ?? Infinity;
      expect(agree(Math.min(inside, found.objective), plans[0].objective), name).toBe(true);
      expect(atMost(Math.min(core.bound, core.outsideBound, found.objective), plans[0].objective), name).toBe(true);
    }
  });

  test('objectives differ by whole steps', () => {
    const stepped = cases.filter(({ problem }) => objectiveStep(problem) > 0);
    expect(stepped.length).toBeGreaterThan(40);
    for (const { name, problem, plans } of stepped) {
      const steps = plans.map(({ objective }) => (objective - plans[0].objective) / objectiveStep(problem));
      expect(
        steps.every((count) => Math.abs(count - Math.round(count)) < 1e-6),
        name,
      ).toBe(true);
    }
  });
});

describe('bounds', () => {
  const tame = cases.filter((entry) => entry.tame);

  test('the minimum cut is the cheapest plan at its prices', () => {
    const random = new Random(1);
    for (const { name, problem } of tame) {
      const free = { ...problem, penalties: problem.penalties.map(() => 0) };
      const network = new CutNetwork(problem);
      for (let round = 0; round < 2; round++) {
        const prices = problem.targets.map((target) => (20 * random.next()) / target);
        const priced = (plan) =>
          heldBy(problem, plan).reduce(
            (sum, held, row) => sum + prices[row] * (problem.targets[row] - held),
            objectiveOf(free, plan),
          );
        const least = Math.min(...everyPlan(free).map(({ plan }) => priced(plan)));
        const { selected, bound } = network.minimise(prices, plenty());
        expect(priced(selected), name).toBeCloseTo(least, 8);
        expect(bound, name).toBeCloseTo(least, 8);
      }
    }
  });

  test('partition refinement reaches the value of the full linear program', () => {
    for (const { name, problem } of tame) {
      const simplex = new Simplex(linearProgram(problem), new Float64Array(0));
      expect(simplex.solve(Infinity, plenty()), name).toBe('optimal');
      expect(relax(problem, { tolerance: 1e-10 }, plenty()).bound, name).toBeCloseTo(simplex.objective, 5);
    }
  });

  test.each(['simplex', 'cuts'])('branching with %s finds and proves the optimum unaided', (method) => {
    for (const { name, problem, plans } of cases) {
      const task = {
        problem,
        prices: problem.targets.map(() => 0),
        gapTarget: { gap: 0, step: 0 },
        places: 1,
        ranked: [],
        nodes: [ROOT],
        aim: 'proof',
        method,
      };
      const { found, open, closedBound } = searchTree(task, plenty());
      expect(open, name).toEqual([]);
      expect(agree(found[0].objective, plans[0].objective), name).toBe(true);
      expect(agree(Math.min(closedBound, found[0].objective), plans[0].objective), name).toBe(true);
    }
  });
});

describe('HiGHS', () => {
  const sample = cases.filter(({ tame, problem }) => tame && problem.size > 5).slice(0, 12);
  const jobFor = ({ problem, plans }) => ({
    problem,
    start: plans.at(-1).plan,
    objective: plans.at(-1).objective,
    gap: 0,
  });

  test('finds and proves the optimum from the worst plan', async () => {
    for (const entry of sample) {
      const { plan, bound, finished } = (await new HighsThread(jobFor(entry), false).advance(1e12)).at(-1);
      expect(finished, entry.name).toBe(true);
      expect(objectiveOf(entry.problem, plan), entry.name).toBeCloseTo(entry.plans[0].objective, 7);
      expect(bound, entry.name).toBeCloseTo(entry.plans[0].objective, 5);
    }
  });

  test.each([
    ['traps', 'throw new WebAssembly.RuntimeError("unreachable")', 60, /unreachable/],
    ['runs out of memory', 'new ArrayBuffer(2 ** 52)', 60, /allocation failed/],
    ['stalls', 'for (;;);', 0.2, /no progress/],
  ])('is given up when it %s', async (_, source, stallSeconds, cause) => {
    const thread = new HighsThread(jobFor(sample[0]), true, source, stallSeconds);
    expect(await thread.advance(1e9)).toEqual([]);
    expect(thread.failure).toMatch(cause);
  });
});
