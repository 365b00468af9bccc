import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readProject } from '../../src/index.js';
import { evaluatePlan } from '../../src/project/evaluate.js';
import { solveProject } from '../../src/planning/solve.js';
import { SHARED } from '../support/outputs.js';
import { ADVANCED, advancedCheck, costOf, tameProject, validityCheck } from '../support/advanced.js';
import { allValues, keepsLocks, objectiveByDefinition, softObjective } from '../support/exhaustive.js';
import { exactly } from '../support/settings.js';

const names = Object.keys(ADVANCED);

function projectWith(seed, ...features) {
  const { project, ...luck } = tameProject(seed);
  return features.reduce((changed, name) => ADVANCED[name](changed, luck), project);
}

function valuesUnder(project, targets) {
  const isValid = targets === 'hard' ? validityCheck(project) : advancedCheck(project);
  const plain = !project.clumping && !project.separation && !project.chances;
  const score = plain ? softObjective(project) : (plan) => evaluatePlan(project, plan).score;
  return allValues(project, (plan) =>
    !isValid(plan) ? Infinity : targets === 'hard' ? objectiveByDefinition(project, plan) : score(plan),
  );
}

async function expectOptimum(project, asked, label) {
  const targets =
    asked === 'hard' && project.costLimit !== undefined && valuesUnder(project, 'hard').length === 0 ? 'soft' : asked;
  const [optimum] = valuesUnder(project, targets);
  const solving = solveProject(project, exactly({ targets: asked }));
  if (optimum === undefined) return expect(solving, label).rejects.toThrow(/^No plan can keep to \w/);
  const solution = await solving;
  expect([solution.status, solution.targets], label).toEqual(['optimal', targets]);
  expect(solution.objective, label).toBeCloseTo(optimum, 6);
  expect(keepsLocks(project, solution.plans[0]) && advancedCheck(project)(solution.plans[0]), label).toBe(true);
}

describe('equals exhaustive search', () => {
  test.each(names)('with %s', async (name) => {
    for (let seed = 0; seed < 60; seed++)
      await expectOptimum(projectWith(seed, name), seed % 3 ? 'hard' : 'soft', `seed ${seed}`);
  });

  test('with any two of them', async () => {
    const pairs = names.flatMap((first, at) => names.slice(at + 1).map((second) => [first, second]));
    for (let seed = 0; seed < 4 * pairs.length; seed++) {
      const pair = pairs[seed % pairs.length];
      await expectOptimum(projectWith(100 + seed, ...pair), seed % 5 ? 'hard' : 'soft', `seed ${seed}: ${pair}`);
    }
  });

  test.each(names.slice(0, 3))('in the top portfolio with %s', async (name) => {
    for (let seed = 0; seed < 8; seed++) {
      const project = projectWith(seed, name);
      const expected = valuesUnder(project, 'hard').slice(0, 4);
      const { plans, distinctPlans } = await solveProject(project, exactly({ runs: 4, portfolio: 'top' }));
      expect(distinctPlans, `seed ${seed}`).toBe(expected.length);
      expected.forEach((value, run) =>
        expect(objectiveByDefinition(project, plans[run]), `seed ${seed}`).toBeCloseTo(value, 6),
      );
    }
  });
});

test('under soft targets, what stays hard is named', async () => {
  const { notices } = await solveProject(projectWith(1, 'clumps', 'separation'), exactly({ targets: 'soft' }));
  expect(notices.join()).toMatch(/stay hard.*target2.*sepnum/);
});

const folder = join(SHARED, 'projects', 'tasmania-prioritizr');

describe.skipIf(!existsSync(folder))('on a real project', () => {
  const byFeature = ({ features }, value) => features.targets.map(value);
  const chances = (project, kind, presence) => ({
    chances: [
      { kind, presence: project.amounts.values.map(presence), confidences: byFeature(project, () => 0.95), weight: 1 },
    ],
  });
  const CHANGES = {
    clumps: (project) => ({
      clumping: { leastSizes: byFeature(project, (target) => target / 5), smallClumps: 'nothing' },
    }),
    separation: (project) => ({
      separation: { counts: byFeature(project, () => 3), distances: byFeature(project, () => 1e5) },
    }),
    probability: (project) => chances(project, '2D', (_, at) => 0.8 + (at % 3) / 10),
    'a negative BLM': () => ({ boundaryWeight: -0.1 }),
    'inner connectivity': ({ links }) => ({ boundaryWeight: -0.5, links: { ...links, countInside: true } }),
    'a cost limit': () => ({ costLimit: 9e7 }),
  };

  test.each(Object.keys(CHANGES))('%s gives valid plans and a bound under them', async (name) => {
    const plain = readProject(folder);
    const project = { ...plain, ...CHANGES[name](plain) };
    const { plans, bound, objective, targets } = await solveProject(
      project,
      exactly({ gap: 0.05, runs: 2, timeLimit: 4 }),
    );
    expect(targets).toBe(project.costLimit ? 'soft' : 'hard');
    // The test of separation here takes exponential time, so that one is left to the evaluator.
    const isValid = (project.costLimit ? advancedCheck : validityCheck)({ ...project, separation: undefined });
    expect(plans.every((plan) => keepsLocks(project, plan) && isValid(plan))).toBe(true);
    expect(costOf(project, plans[0])).toBeLessThanOrEqual(project.costLimit ?? Infinity);
    expect(bound).toBeLessThanOrEqual(objective);
  });
});
