import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { lpFile } from '../../src/formats/export/lp.js';
import { namedModel } from '../../src/formats/export/named-model.js';
import { zonedLandscape } from '../../src/generate/zoned-landscape.js';
import { solveProject } from '../../src/planning/solve.js';
import { basePenalty } from '../../src/project/base-penalty.js';
import { WORK } from '../../src/solver/budgets.js';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { emptyFolder } from '../support/command.js';
import { exactly } from '../support/settings.js';
import { allZonePlans, randomZonedProject, shareMissedIn, zonedObjective, zonedTargets } from '../support/zones.js';

const least = (plans, valueOf) => plans.reduce((lowest, plan) => Math.min(lowest, valueOf(plan)), Infinity);
const sizeOf = (project, plans) => -least(plans, (plan) => -Math.abs(zonedObjective(project, plan)));
const expectClose = (value, wanted, size, facts) =>
  expect(Math.abs(value - wanted), facts).toBeLessThanOrEqual(2e-9 * size);

/** Makes the solver search, although it could try every plan of projects that are small enough to check. */
function withoutEnumeration() {
  const { enumeration } = WORK;
  Object.assign(WORK, { enumeration: 0 });
  onTestFinished(() => void Object.assign(WORK, { enumeration }));
}

/** The plans that miss least, and the best objective among them. */
function exhaust(project, plans = allZonePlans(project)) {
  const missedBy = shareMissedIn(project);
  const share = least(plans, missedBy);
  const valid = plans.filter((plan) => missedBy(plan) <= share + (share && 1e-11));
  return {
    missedBy,
    share,
    valid,
    optimum: least(valid, (plan) => zonedObjective(project, plan)),
    size: sizeOf(project, plans),
  };
}

test('with a gap of 0, a zoning equals exhaustive search, whether or not its targets conflict', async () => {
  let conflicts = 0;
  for (let seed = 0; seed < 200; seed++) {
    const project = randomZonedProject(seed, { mostPlans: 1100 });
    const { missedBy, share, optimum, size } = exhaust(project);
    const { status, plans, objective, bound, conflict } = await solveProject(project, exactly());
    const facts = `seed ${seed}: ${bound} to ${objective}, against ${optimum}`;
    expect(status, facts).toBe('optimal');
    expect(conflict !== undefined, facts).toBe(share > 0);
    for (const value of [missedBy(plans[0]), conflict?.shareMissed ?? 0, conflict?.leastShareMissed ?? 0])
      expectClose(value, share, 1, facts);
    for (const value of [zonedObjective(project, plans[0]), objective, bound]) expectClose(value, optimum, size, facts);
    if (conflict) conflicts++;
  }
  expect(conflicts).toBeGreaterThan(30);
  expect(conflicts).toBeLessThan(150);
});

test('the search itself proves the optimum of exhaustive search', async () => {
  withoutEnumeration();
  let solved = 0;
  for (let seed = 200; seed < 300; seed++) {
    const project = randomZonedProject(seed, { mostPlans: 1100, leastUnits: 4, tightness: 0.4 });
    const { share, optimum, size } = exhaust(project);
    if (share > 0) continue;
    const { status, objective, bound } = await solveProject(project, exactly());
    expect(status, `seed ${seed}`).toBe('optimal');
    for (const value of [objective, bound]) expectClose(value, optimum, size, `seed ${seed}`);
    solved++;
  }
  expect(solved).toBeGreaterThan(50);
});

test.skipIf(!HAS_CBC).each([
  ['equal charges', [0, 1, 1, 1, 0, 1, 1, 1, 0]],
  ['a buffer', [0, 0.5, 3, 0.5, 0, 0.5, 3, 0.5, 0]],
  ['negative and diagonal charges', [0.5, -0.3, 1, -0.3, 0, 0.7, 1, 0.7, -0.4]],
])('a landscape with %s gets the optimum that CBC finds', async (_, charges) => {
  const { project: given } = zonedLandscape({ units: 30, features: 3, zones: 3, target: 0.3, seed: 4 });
  const project = { ...given, zones: { ...given.zones, boundaryCosts: Float64Array.from(charges) } };
  const folder = emptyFolder();
  writeFileSync(join(folder, 'model.lp'), [...lpFile(namedModel(project, 'hard', 'A test'))].join(''));
  const { status, objective } = await solveProject(project, exactly());
  expect(status).toBe('optimal');
  expect(objective).toBeCloseTo(cbcOptimum(folder, 'model.lp'), 5);
});

test('with soft targets, the score of a zoning equals exhaustive search', async () => {
  withoutEnumeration();
  for (let seed = 300; seed < 360; seed++) {
    const project = randomZonedProject(seed, { mostPlans: 1100 });
    const targets = zonedTargets(project);
    const priceOf = (feature) => project.features.penaltyFactors[feature] * basePenalty(project, feature);
    const scoreOf = (plan) =>
      targets.reduce(
        (sum, { feature, target, heldBy }) => sum + priceOf(feature) * Math.max(0, 1 - heldBy(plan) / target),
        zonedObjective(project, plan),
      );
    const all = allZonePlans(project);
    const optimum = least(all, scoreOf);
    const { status, plans, objective, bound } = await solveProject(project, exactly({ targets: 'soft' }));
    expect(status, `seed ${seed}`).toBe('optimal');
    for (const value of [scoreOf(plans[0]), objective, bound])
      expectClose(value, optimum, Math.abs(optimum) + sizeOf(project, all), `seed ${seed}`);
  }
});

test('a limit on one zone is kept at the least cost, and is named where it leaves no plan', async () => {
  const outcomes = { kept: 0, refused: 0 };
  for (let seed = 500; seed < 600; seed++) {
    const free = randomZonedProject(seed, { mostPlans: 1100, leastUnits: 5, tightness: 0.5 });
    const { share, valid, size } = exhaust(free);
    if (share > 0) continue;
    const { count, costs } = free.zones;
    const [sense, bound] = [['<=', '>=', '='][seed % 3], 1 + (seed % 5)];
    const limit = {
      name: 'the limit on units',
      values: costs.map((_, choice) => Number(choice % count === 1)),
      sense,
      bound,
    };
    const keeps = (plan) => sense.includes('>=<'[1 - Math.sign(plan.filter((zone) => zone === 1).length - bound)]);
    const optimum = least(valid.filter(keeps), (plan) => zonedObjective(free, plan));
    const solving = solveProject({ ...free, zones: { ...free.zones, limits: [limit] } }, exactly());
    outcomes[optimum < Infinity ? 'kept' : 'refused']++;
    if (optimum === Infinity)
      await expect(solving, `seed ${seed}`).rejects.toThrow(/^No plan can keep to the limit on units/);
    else expectClose((await solving).objective, optimum, size, `seed ${seed}`);
  }
  expect(Math.min(outcomes.kept, outcomes.refused)).toBeGreaterThan(10);
});

test('the other runs of a zoning differ, meet the targets and lie within the spread, on any number of threads', async () => {
  let alternatives = 0;
  for (let seed = 700; seed < 740; seed++) {
    const project = randomZonedProject(seed, { leastUnits: 7, tightness: 0.3 });
    const { share, missedBy, size } = exhaust(project);
    if (share > 0) continue;
    const settings = exactly({ runs: 4, spread: 0.5 });
    const { plans, objective, constant, distinctPlans } = await solveProject(project, settings);
    expect(new Set(plans.map((plan) => plan.join())).size).toBe(distinctPlans);
    alternatives += distinctPlans - 1;
    for (const plan of plans) {
      expect(missedBy(plan)).toBe(0);
      expect(zonedObjective(project, plan)).toBeLessThanOrEqual(
        objective + 0.5 * Math.abs(objective - constant) + 1e-12 * size,
      );
    }
    if (seed % 4 === 0) expect((await solveProject(project, { ...settings, threads: 1 })).plans).toEqual(plans);
  }
  expect(alternatives).toBeGreaterThan(20);
});

test('the top runs of a zoning are the best plans in order', async () => {
  for (let seed = 800; seed < 830; seed++) {
    const project = randomZonedProject(seed, { mostPlans: 300, leastUnits: 4, tightness: 0.3 });
    const { share, valid, size } = exhaust(project);
    if (share > 0) continue;
    const best = valid.map((plan) => zonedObjective(project, plan)).sort((one, other) => one - other);
    const { plans, distinctPlans } = await solveProject(project, exactly({ runs: 4, portfolio: 'top' }));
    expect(distinctPlans, `seed ${seed}`).toBe(Math.min(4, best.length));
    plans
      .slice(0, distinctPlans)
      .forEach((plan, run) => expectClose(zonedObjective(project, plan), best[run], size, `seed ${seed}`));
  }
});

test('soft targets that cost nothing to miss are pointed out', async () => {
  const project = randomZonedProject(5, { leastUnits: 4 });
  const noticesWith = async (penalty) => {
    const basePenalties = project.features.ids.map(() => penalty);
    return (await solveProject({ ...project, basePenalties }, exactly({ targets: 'soft' }))).notices.join();
  };
  expect(await noticesWith(0)).toMatch(/The base penalty is 0 for \d+ feature/);
  expect(await noticesWith(1)).not.toMatch(/base penalty/);
});
