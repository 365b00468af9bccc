import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { lpFile } from '../../src/formats/export/lp.js';
import { namedModel } from '../../src/formats/export/named-model.js';
import { formulate } from '../../src/planning/formulate.js';
import { solveProject } from '../../src/planning/solve.js';
import { isKeptBy } from '../../src/problem/terms.js';
import { Effort } from '../../src/solver/effort.js';
import { firstShapeRoot, guideOf, raiseShapeRoot } from '../../src/solver/shapes/bound/root.js';
import { ShapeCuts } from '../../src/solver/shapes/bound/shape-cuts.js';
import { layoutOf } from '../../src/solver/shapes/layout.js';
import { annealShaped } from '../../src/solver/shapes/plans/anneal.js';
import { evolveShaped } from '../../src/solver/shapes/plans/evolve.js';
import { shaped } from '../../src/solver/shapes/plans/join.js';
import { costOf, labelsOf } from '../support/advanced.js';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { emptyFolder } from '../support/command.js';
import { gridProject } from '../support/compact.js';
import { allValues, keepsLocks } from '../support/exhaustive.js';
import { keepsConstraints, minimised } from '../support/planning.js';
import { exactly } from '../support/settings.js';

const SHAPES = {
  'one patch': { contiguous: true },
  'a patch for each of two features': { contiguousFeatures: [0, 1] },
  'two neighbours': { leastNeighbours: 2 },
  'all three': { contiguous: true, contiguousFeatures: [0], leastNeighbours: 2 },
};

/** Costs differ widely, so the best plan without a shape is scattered. */
function scattered(seed, width, height, shape, options = {}) {
  const project = gridProject(seed, width, height, { blm: seed % 2, ...options });
  const costs = project.units.costs.map((cost) => Math.round(cost ** 5));
  return { ...project, units: { ...project.units, costs }, ...shape };
}

function layoutFor(project) {
  const formulation = formulate(project, 'hard');
  return layoutOf(formulation, formulation.shape);
}

function validPlans(project) {
  const { count } = project.units;
  const valueOf = minimised(project);
  return Array.from({ length: 2 ** count }, (_, bits) =>
    Uint8Array.from({ length: count }, (_, unit) => (bits >> unit) & 1),
  ).filter((plan) => keepsLocks(project, plan) && valueOf(plan) < Infinity);
}

describe.each(Object.entries(SHAPES))('with %s', (_, shape) => {
  test('no cut loses a plan, and the bound is below the optimum', () => {
    let [cutCount, raised] = [0, 0];
    for (let seed = 0; seed < 4; seed++) {
      const project = scattered(seed, 4, 3, shape, { locks: 0.05 * seed });
      const plans = validPlans(project);
      const layout = layoutFor(project);
      if (plans.length === 0) continue;
      const random = new Random(seed);
      const first = firstShapeRoot(layout, new Effort(1e8));
      const ones = new Float64Array(12).fill(1);
      const points = plans.map((plan) => shaped(layout, plan, ones)).map((all) => first.units.map((own) => all[own]));
      const cuts = new ShapeCuts(layout, first, random);
      for (let round = 0; round < 15; round++) {
        const shares = Float64Array.from(first.units, () => (random.next() < 0.5 ? 0 : Math.min(1, 2 * random.next())));
        for (const cut of cuts.brokenBy(shares, new Effort(1e8))) {
          cutCount++;
          expect(isKeptBy(cut, shares)).toBe(false);
          expect(points.find((point) => !isKeptBy(cut, point))).toBeUndefined();
        }
      }
      const { bound } = raiseShapeRoot(layout, first, random, new Effort(5e6));
      expect(bound).toBeLessThanOrEqual(Math.min(...plans.map(minimised(project))));
      raised += Number(bound > 1.02 * first.bound);
    }
    expect([cutCount > 20, raised > 0]).toEqual([true, true]);
  });

  test('every move keeps the shape', () => {
    for (let seed = 0; seed < 6; seed++) {
      // Without targets that can be met, the annealer gives its last plan and not its best.
      const project = { ...scattered(seed, 9, 8, shape, { locks: 0.03 }), budget: 1 };
      const layout = layoutFor(project);
      if (!layout) continue;
      const random = new Random(seed);
      const plain = layoutFor({ ...project, budget: undefined });
      const guide = guideOf(plain, firstShapeRoot(plain, new Effort(1e8)));
      const start = shaped(layout, new Uint8Array(72).fill(1), project.units.costs);
      const prices = new Float64Array(layout.problem.targets.length).fill(0.5);
      const schedule = { hot: 2 * guide.weight, cold: 0.2 * guide.weight, work: 1e6 };
      const all = annealShaped({ ...guide, layout, prices }, start, schedule, random, new Effort(1e9));
      const plan = all.slice(0, 72);
      expect(plan).not.toEqual(start.slice(0, 72));
      expect(keepsLocks(project, plan)).toBe(true);
      expect(keepsConstraints({ ...project, budget: undefined, contiguousFeatures: undefined }, plan)).toBe(true);
      for (const { first, end } of layout.layers) {
        const members = [...layout.unitOf.subarray(first, end)].filter((_, at) => all[first + at]);
        expect(members.filter((unit) => !plan[unit])).toEqual([]);
        expect(new Set(labelsOf(project, members).values()).size).toBeLessThanOrEqual(1);
      }
    }
  });

  test('the best runs are those of exhaustive search', async () => {
    const project = scattered(1, 4, 3, shape);
    const { plans } = await solveProject(project, exactly({ runs: 4, portfolio: 'top' }));
    const expected = [...allValues(project, minimised(project))].slice(0, 4);
    plans.forEach((plan, run) => expect(minimised(project)(plan)).toBeCloseTo(expected[run], 9));
  });

  test.skipIf(!HAS_CBC)('CBC finds the same optimum in the exported model', async () => {
    const folder = emptyFolder();
    for (let seed = 0; seed < 2; seed++) {
      const project = scattered(seed, 5, 4, shape);
      writeFileSync(join(folder, 'model.lp'), [...lpFile(namedModel(project, 'hard', 'test'))].join(''));
      const { objective, status } = await solveProject(project, exactly());
      expect(status).toBe('optimal');
      expect(cbcOptimum(folder, 'model.lp')).toBeCloseTo(objective, 5);
    }
  });
});

test('annealing alone comes within 1% of the proven optimum on 100 units', async () => {
  for (let seed = 0; seed < 2; seed++) {
    const project = scattered(seed, 10, 10, { contiguous: true }, { features: 2 });
    const { objective, status, plans } = await solveProject(project, exactly());
    expect([status, minimised(project)(plans[0])]).toEqual(['optimal', expect.closeTo(objective, 9)]);
    const layout = layoutFor(project);
    const random = new Random(seed);
    const root = raiseShapeRoot(layout, firstShapeRoot(layout, new Effort(1e8)), random, new Effort(2e7));
    const found = evolveShaped({ guide: guideOf(layout, root), others: [] }, random, new Effort(1e8));
    expect(minimised(project)(found.plan)).toBeLessThanOrEqual(1.01 * objective);
    expect(found.objective).toBeGreaterThanOrEqual(objective - 1e-9);
  }
});

test('a budget that only the cheapest patch fits gives that plan, and a smaller one a proven conflict', async () => {
  for (let seed = 0; seed < 4; seed++) {
    const project = scattered(seed, 6, 6, { contiguous: true }, { blm: 0 });
    const budget = costOf(project, (await solveProject(project, exactly())).plans[0]);
    const tight = { ...project, budget, boundaryWeight: 1 };
    const { plans } = await solveProject(tight, exactly({ gap: undefined }));
    expect(minimised(tight)(plans[0])).toBeLessThan(Infinity);
    const solving = solveProject({ ...tight, budget: budget - 1 }, exactly({ gap: undefined }));
    await expect(solving).rejects.toThrow(/^No plan can keep to the budget/);
  }
});

test('the runs do not depend on the number of threads', async () => {
  const project = scattered(1, 18, 18, { contiguous: true }, { locks: 0.01 });
  const solve = (threads) => solveProject(project, exactly({ gap: 0.12, runs: 4, threads }));
  const [one, three] = [await solve(1), await solve(3)];
  expect([three.plans, three.bound, one.distinctPlans]).toEqual([one.plans, one.bound, 4]);
  for (const plan of one.plans) expect(minimised(project)(plan)).toBeLessThanOrEqual(1.05 * one.objective);
});
