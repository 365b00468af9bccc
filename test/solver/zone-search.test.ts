import { expect, test } from 'vitest';
import { formulateZones, scoreZoning } from '../../src/planning/zones/formulate.js';
import { objectiveOf } from '../../src/problem/problem.js';
import { asBinary } from '../../src/problem/zoning-as-binary.js';
import { inOrder } from '../../src/problem/zoning-in-order.js';
import { edgeCharges, zoningObjective } from '../../src/problem/zoning.js';
import { BestSoFar } from '../../src/solver/control/incumbent.js';
import { Effort } from '../../src/solver/effort.js';
import { Pool } from '../../src/solver/threads/pool.js';
import { relaxZones } from '../../src/solver/zones/bound/relaxation.js';
import { priceOutChoices, ZoneBranching } from '../../src/solver/zones/control/branching.js';
import { LayerBound } from '../../src/solver/zones/control/layer-bound.js';
import { allZonePlans, randomZonedProject } from '../support/zones.js';

/** Seeded zonings, a third of them with soft targets, each with all its plans and their objectives. */
function* zonings(count) {
  for (let seed = 0; seed < count; seed++) {
    const project = randomZonedProject(seed, { mostPlans: 800, leastUnits: 4, tightness: 0.5 });
    const formulation = formulateZones(project);
    const zoning = seed % 3 === 0 ? scoreZoning(formulation) : formulation.zoning;
    const plans = allZonePlans(project).map((zones) => Uint8Array.from(zones));
    const objectives = plans.map((plan) => zoningObjective(zoning, plan));
    const noise = 1e-11 * Math.max(0, ...objectives.filter(Number.isFinite).map(Math.abs));
    yield { facts: `seed ${seed}`, zoning, plans, objectives, optimum: Math.min(...objectives), noise };
  }
}

function inlinePool() {
  const pool = new Pool(1, 1);
  pool.inline = true;
  return pool;
}

const relaxed = (zoning) => relaxZones({ zoning, from: undefined, cutoff: Infinity }, new Effort(2e6), () => undefined);

test('both binary forms of a zoning give every plan its objective', () => {
  let ordered = 0;
  for (const { facts, zoning, plans, objectives, noise } of zonings(150)) {
    const steps = inOrder(zoning);
    if (steps && zoning.zones > 2 && zoning.arcs.heads.length > 0) ordered++;
    for (const form of [asBinary(zoning), ...(steps ? [steps] : [])]) {
      const wrong = plans.filter((plan, at) => {
        const values = form.valuesFor(plan);
        const objective = objectiveOf(form.problem, values);
        if (values.some((value, unit) => form.fixed[unit] === 1 - value)) return true;
        return !(objective === objectives[at] || Math.abs(objective - objectives[at]) <= noise);
      });
      expect(wrong, facts).toEqual([]);
    }
    if (steps) expect(steps.planOf(steps.valuesFor(plans.at(-1))), facts).toEqual(plans.at(-1));
  }
  expect(ordered).toBeGreaterThan(8);
});

test("the relaxation's bound, with the regret of any choice that a plan makes, never passes that plan", () => {
  let tight = 0;
  for (const { facts, zoning, plans, objectives, optimum, noise } of zonings(150)) {
    const { bound, regrets } = relaxed(zoning).guide;
    const boundOn = (plan) =>
      bound + Math.max(...Array.from(plan, (zone, unit) => regrets[unit * zoning.zones + zone]));
    expect(
      plans.filter((plan, at) => boundOn(plan) > objectives[at] + noise),
      facts,
    ).toEqual([]);
    if (bound >= optimum - 0.05 * Math.abs(optimum)) tight++;
  }
  expect(tight).toBeGreaterThan(50);
});

test('the bound from the layers never passes the optimum', async () => {
  let tried = 0;
  for (const { facts, zoning, optimum, noise } of zonings(250)) {
    if (!edgeCharges(zoning) || optimum === Infinity) continue;
    const layers = await LayerBound.begin(relaxed(zoning).guide, inlinePool());
    if (!layers) continue;
    for (const apply of await Promise.all(layers.tasks(1e6))) apply();
    expect(layers.bound, facts).toBeLessThanOrEqual(optimum + noise);
    tried++;
  }
  expect(tried).toBeGreaterThan(20);
});

test('branching on the choices that are not priced out finds and proves the optimum', async () => {
  for (const { facts, zoning, plans, objectives, optimum, noise } of zonings(100)) {
    if (optimum === Infinity) continue;
    const objective = [...new Set(objectives.filter(Number.isFinite))]
      .sort((one, other) => one - other)
      .slice(0, 4)
      .at(-1);
    const judge = { objectiveOf: (plan) => zoningObjective(zoning, plan), ceiling: () => Infinity };
    const incumbent = new BestSoFar(
      judge,
      { plan: plans[objectives.indexOf(objective)], objective },
      { gap: 0, step: 0 },
      1,
    );
    const open = priceOutChoices(relaxed(zoning).guide, incumbent);
    await new ZoneBranching(zoning, open, incumbent, 0, inlinePool()).findBest({ usual: Infinity });
    expect(Math.abs(incumbent.best.objective - optimum), facts).toBeLessThanOrEqual(100 * noise);
    expect(Math.abs(incumbent.bound - optimum), facts).toBeLessThanOrEqual(100 * noise);
  }
});
