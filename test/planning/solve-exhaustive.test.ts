import { expect, test } from 'vitest';
import { solveProject } from '../../src/planning/solve.js';
import { agree, allValues, hardObjective, keepsLocks, softObjective } from '../support/exhaustive.js';
import { randomProject } from '../support/random-project.js';
import { exactly } from '../support/settings.js';

test('with a gap of 0, the result equals exhaustive search', async () => {
  for (let seed = 0; seed < 800; seed++) {
    const project = randomProject(seed);
    const valueOf = hardObjective(project);
    const [optimum] = allValues(project, valueOf);
    const { status, plans, objective, bound } = await solveProject(project, exactly());
    const facts = `seed ${seed}: ${bound} to ${objective}, against ${optimum}`;
    expect(status, facts).toBe('optimal');
    expect(keepsLocks(project, plans[0]), facts).toBe(true);
    expect(agree(valueOf(plans[0]), optimum), facts).toBe(true);
    expect(agree(objective, optimum) && agree(bound, optimum), facts).toBe(true);
  }
});

test('with a wide gap, the bound never passes the optimum', async () => {
  for (let seed = 0; seed < 300; seed++) {
    const project = randomProject(seed, 13);
    const [optimum] = allValues(project, hardObjective(project));
    const { bound, gap } = await solveProject(project, exactly({ gap: 0.2 }));
    expect(bound <= optimum || agree(bound, optimum), `seed ${seed}`).toBe(true);
    expect(gap, `seed ${seed}`).toBeLessThanOrEqual(0.2);
  }
});

test('every run keeps the locks, meets the targets, lies within the spread and holds no idle unit', async () => {
  let alternatives = 0;
  for (let seed = 0; seed < 120; seed++) {
    const project = randomProject(seed, 16, 8);
    const valueOf = hardObjective(project);
    const { plans, objective, distinctPlans } = await solveProject(project, exactly({ runs: 4, spread: 0.3 }));
    expect(plans).toHaveLength(4);
    expect(new Set(plans.map((plan) => plan.join(''))).size).toBe(distinctPlans);
    alternatives += distinctPlans - 1;
    for (const plan of plans) {
      expect(keepsLocks(project, plan)).toBe(true);
      expect(valueOf(plan), `seed ${seed}`).toBeLessThanOrEqual(objective + (0.3 + 1e-12) * Math.abs(objective));
      if (seed % 4 !== 0) continue;
      plan.forEach((selected, unit) => {
        if (!selected || project.units.statuses[unit] === 2) return;
        expect(valueOf(plan.with(unit, 0)), `seed ${seed}, unit ${unit}`).toBeGreaterThan(valueOf(plan) - 1e-12);
        if (project.boundaryWeight === 0) expect(valueOf(plan.with(unit, 0))).toBeGreaterThan(valueOf(plan));
      });
    }
  }
  expect(alternatives).toBeGreaterThan(60);
});

test('with soft targets, the score equals exhaustive search', async () => {
  let tradedOff = 0;
  for (let seed = 1000; seed < 1400; seed++) {
    const project = randomProject(seed, 13);
    const valueOf = softObjective(project);
    const [optimum] = allValues(project, valueOf);
    const { status, plans, objective, bound } = await solveProject(project, exactly({ targets: 'soft' }));
    const facts = `seed ${seed}: ${bound} to ${objective}, against ${optimum}`;
    expect(status, facts).toBe('optimal');
    expect(keepsLocks(project, plans[0]), facts).toBe(true);
    expect(
      [valueOf(plans[0]), objective, bound].every((value) => agree(value, optimum)),
      facts,
    ).toBe(true);
    if (hardObjective(project)(plans[0]) === Infinity) tradedOff++;
  }
  expect(tradedOff).toBeGreaterThan(40);
});

test('the top portfolio is the best plans of exhaustive search, in order', async () => {
  for (let seed = 2000; seed < 2160; seed++) {
    const project = randomProject(seed, 12);
    const targets = seed % 5 === 0 ? 'soft' : 'hard';
    const valueOf = targets === 'soft' ? softObjective(project) : hardObjective(project);
    const expected = allValues(project, valueOf).slice(0, 8);
    const { plans, distinctPlans, notices } = await solveProject(
      project,
      exactly({ portfolio: 'top', runs: 8, targets }),
    );
    expect([distinctPlans, notices], `seed ${seed}`).toEqual([expected.length, []]);
    expect(new Set(plans.map((plan) => plan.join(''))).size).toBe(expected.length);
    expected.forEach((value, run) => expect(agree(valueOf(plans[run]), value), `seed ${seed}, run ${run}`).toBe(true));
  }
});
