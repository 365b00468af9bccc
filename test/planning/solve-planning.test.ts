import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readProject } from '../../src/index.js';
import { solveProject } from '../../src/planning/solve.js';
import { SHARED } from '../support/outputs.js';
import { tameProject } from '../support/advanced.js';
import { allValues, keepsLocks } from '../support/exhaustive.js';
import { CONSTRAINTS, minimised, OBJECTIVES, senseOf } from '../support/planning.js';
import { exactly } from '../support/settings.js';

const CHANGES = { ...OBJECTIVES, ...CONSTRAINTS };
const names = Object.keys(CHANGES);

function projectWith(seed, ...changes) {
  const { project, ...luck } = tameProject(seed, 10);
  return changes.reduce((changed, name) => CHANGES[name](changed, luck), project);
}

async function expectOptimum(project, label) {
  const valueOf = minimised(project);
  const [optimum] = allValues(project, valueOf);
  const solving = solveProject(project, exactly());
  if (optimum === undefined) return expect(solving, label).rejects.toThrow(/^No plan can keep to \w/);
  const {
    status,
    objective,
    plans: [plan],
  } = await solving;
  expect([status, keepsLocks(project, plan)], label).toEqual(['optimal', true]);
  expect(senseOf(project) * objective, label).toBeCloseTo(optimum, 7);
  expect(valueOf(plan), label).toBeCloseTo(optimum, 7);
  // With a boundary term, a unit that is of use can tie with the boundary that it adds. One that earns money is of use.
  const idle = [...plan.keys()].filter(
    (unit) =>
      project.boundaryWeight === 0 &&
      plan[unit] &&
      project.units.statuses[unit] < 2 &&
      project.units.costs[unit] >= 0 &&
      valueOf(plan.with(unit, 0)) <= valueOf(plan),
  );
  expect(idle, `${label}: idle units`).toEqual([]);
}

describe('equals exhaustive search', () => {
  test.each(names)('with %s', async (name) => {
    for (let seed = 0; seed < 40; seed++) await expectOptimum(projectWith(seed, name), `seed ${seed}`);
  });

  const pairs = names.flatMap((first, at) =>
    names.slice(at + 1).flatMap((second) => (second in CONSTRAINTS ? [[first, second]] : [])),
  );
  test.each(pairs)('with %s and %s', async (...pair) => {
    for (let seed = 100; seed < 112; seed++) await expectOptimum(projectWith(seed, ...pair), `seed ${seed}`);
  });
});

test.each(names)('with %s, every run is allowed and within the spread', async (name) => {
  for (let seed = 0; seed < 5; seed++) {
    const project = projectWith(seed, name);
    const [optimum] = allValues(project, minimised(project));
    const { plans } =
      optimum === undefined ? { plans: [] } : await solveProject(project, exactly({ runs: 3, spread: 0.3 }));
    for (const plan of plans)
      expect(minimised(project)(plan), `seed ${seed}`).toBeLessThanOrEqual(optimum + 0.3 * Math.abs(optimum) + 1e-9);
  }
});

test.each(['min-shortfall', 'min-largest-shortfall', 'max-utility', 'neighbours', 'a limit'])(
  'fractions with %s are proven, and no worse than whole units',
  async (name) => {
    for (let seed = 0; seed < 20; seed++) {
      const project = projectWith(seed, name);
      const [optimum] = allValues(project, minimised(project));
      if (optimum === undefined) continue;
      const { objective, bound } = await solveProject({ ...project, proportional: true }, exactly());
      expect(senseOf(project) * objective, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-7);
      expect(bound, `seed ${seed}`).toBeCloseTo(objective, 6);
    }
  },
);

describe.skipIf(!existsSync(join(SHARED, 'projects')))('on real projects', () => {
  const read = (name, set) => readProject(join(SHARED, 'projects', name), { set });

  test("prioritizr's example is beaten", async () => {
    const washington = read('washington', { BLM: '0', RELTARGET: '20%', OBJECTIVE: 'min-shortfall', BUDGET: '5%' });
    const project = { ...washington, units: { ...washington.units, statuses: new Uint8Array(washington.units.count) } };
    const { plans, objective, bound } = await solveProject(project, exactly({ gap: undefined }));
    expect(project.budget).toBeCloseTo(8748.49, 2);
    expect(minimised(project)(plans[0])).toBeCloseTo(objective, 9);
    expect(objective).toBeLessThanOrEqual(4.1);
    expect(bound).toBeGreaterThan(4.05);
  });

  test.each([{ NEIGHBOURS: '3' }, { CONTIGUOUS: '1' }])('%j gives a valid plan and a bound under it', async (set) => {
    const project = read('tasmania', set);
    const { plans, objective, bound } = await solveProject(project, exactly({ gap: 0.05, timeLimit: 5 }));
    expect(minimised(project)(plans[0]) / objective).toBeCloseTo(1, 9);
    expect(bound).toBeLessThanOrEqual(objective);
  });
});
