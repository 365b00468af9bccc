// Passes against trial cutoffs, and what they do at a node, against exhaustive search and against plain branching.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { transpose } from '../../src/base/sparse.js';
import { formulate } from '../../src/planning/formulate.js';
import { ArcBuilder, heldBy, makeProblem, objectiveOf } from '../../src/problem/problem.js';
import { hasWeakLinks, withoutWeakLinks } from '../../src/solver/bound/weak-links.js';
import { BranchAndBound } from '../../src/solver/control/branch-and-bound.js';
import { Incumbent } from '../../src/solver/control/incumbent.js';
import { Effort } from '../../src/solver/effort.js';
import { localCore } from '../../src/solver/exact/local-core.js';
import { SimplexSolver } from '../../src/solver/exact/node-solvers.js';
import { Remainders } from '../../src/solver/exact/remainders.js';
import { ROOT, searchTree } from '../../src/solver/exact/tree.js';
import { TrialCutoff } from '../../src/solver/exact/trial-cutoff.js';
import { objectiveStep } from '../../src/solver/gap.js';
import { excerpt, fixUnits } from '../../src/solver/reduce/subproblem.js';
import { Pool } from '../../src/solver/threads/pool.js';
import { coreOf, everyPlan, freeProblem, gridProject, plenty } from '../support/compact.js';
import { agree } from '../support/exhaustive.js';
import { randomProject } from '../support/random-project.js';

/** Links every pair of units both ways, a few strongly. */
function denseProblem(seed, width, height) {
  const random = new Random(seed);
  const problem = freeProblem(gridProject(seed, width, height, { features: 4 }));
  const links = new ArcBuilder(problem.size ** 2);
  const weight = () => (random.next() < 1 / problem.size ? 0.5 : 0.05 / problem.size) * random.next();
  for (let unit = 0; unit < problem.size; unit++)
    for (let other = 0; other < unit; other++) links.add(unit, other, weight(), weight());
  return makeProblem({ ...problem, arcs: links.build(problem.size) });
}

/** Whole cells, nearly whole ones and cut ones, which cost about their area. With an even seed, some plan has no surplus. */
function cellProblem(seed) {
  const random = new Random(seed);
  const grid = freeProblem(gridProject(seed, 4, 3, { blm: 0.002 }));
  const { size } = grid;
  const areas = Float64Array.from({ length: size }, (_, unit) =>
    unit % 2 ? 100 * random.next() : 100 - (seed % 3) * 1e-8 * random.next(),
  );
  const byRow = { starts: Int32Array.of(0, size), indices: Int32Array.from(areas.keys()), values: areas };
  const rows = { targets: Float64Array.of(0), penalties: Float64Array.of(Infinity), byUnit: transpose(byRow, size) };
  const problem = makeProblem({ ...grid, ...rows, costIn: areas.map((area) => area + 0.3 * random.next()) });
  const some = new Uint8Array(size).map((_, unit) => Number(unit < 5));
  problem.targets[0] = heldBy(problem, some)[0] - (seed % 2) * 50 * random.next();
  return problem;
}

const solved = (kind, count, make) =>
  Array.from({ length: count }, (_, seed) => {
    const problem = make(seed);
    return { name: `${kind} ${seed}`, problem, plans: everyPlan(problem) };
  });

const dense = solved('dense', 12, (seed) => denseProblem(seed, 4, 3));
const cells = solved('cells', 24, cellProblem);
const small = solved('seed', 60, (seed) => {
  const { problem: whole, fixed } = formulate(randomProject(seed, 13, 5), seed % 4 === 1 ? 'soft' : 'hard');
  return seed % 2
    ? fixUnits(whole, fixed).problem
    : freeProblem(gridProject(seed, 4, 3, { features: 5, directed: seed % 4 === 0, blm: (seed % 3) / 10 }));
});

const noPrices = (problem) => problem.targets.map(() => 0);

/** Searches the whole tree in tasks of `work` each, which hand their open nodes on. */
function pass(problem, cutoff, work = 1e9) {
  const task = { problem, prices: noPrices(problem), gapTarget: { gap: 0, step: 0 }, places: 1, aim: 'proof' };
  const flipCosts = problem.costIn;
  const trial = cutoff === undefined ? undefined : { cutoff, firstCut: problem.targets.length, flipCosts };
  let [nodes, best, bound] = [[ROOT], Infinity, Infinity];
  while (nodes.length > 0) {
    const ranked = [{ objective: best, print: NaN }];
    const result = searchTree({ ...task, method: 'simplex', ranked, nodes, pass: trial }, new Effort(work));
    for (const { plan } of result.found) best = Math.min(best, objectiveOf(problem, plan));
    nodes = result.open;
    bound = Math.min(bound, result.closedBound, best);
  }
  return { best, bound };
}

describe('a local core', () => {
  test('keeps every plan below its node with its objective, and leaves the parent as it was', () => {
    let cuts = 0;
    for (const { name, problem, plans } of small) {
      const obeys = ({ plan }) => plan.every((value, unit) => unit % 3 > 0 || value === plans[0].plan[unit]);
      const parent = new SimplexSolver(problem, noPrices(problem));
      for (let unit = 0; unit < problem.size; unit += 3)
        parent.setLimits(unit, plans[0].plan[unit], plans[0].plan[unit]);
      parent.solve(Infinity, plenty());
      const before = { values: parent.values.slice(), bound: parent.prove(Infinity, plenty()).bound };
      const resume = parent.suspend(plenty());
      const core = localCore(parent, problem.targets.length, plans[0].objective, plenty());
      core.solver.solve(Infinity, plenty());
      resume();
      cuts += core.problem.targets.length - core.firstCut;
      const isKept = ({ plan, objective }) => agree(objectiveOf(core.problem, excerpt(core, plan)), objective);
      expect(plans.filter(obeys).every(isKept), name).toBe(true);
      expect({ values: parent.values, bound: parent.prove(Infinity, plenty()).bound }, name).toEqual(before);
    }
    expect(cuts).toBeGreaterThan(40);
  });
});

describe('leaving weak links out', () => {
  test('raises no objective, and keeps those of the plans that follow the flip costs', () => {
    for (const { name, problem, plans } of dense) {
      const flipCosts = problem.costIn.map((cost) => cost - 1.5);
      const thinned = withoutWeakLinks(problem, flipCosts);
      expect(thinned.arcs.heads.length, name).toBeLessThanOrEqual(4 * problem.size);
      expect(
        plans.every(({ plan, objective }) => objectiveOf(thinned, plan) <= objective),
        name,
      ).toBe(true);
      const held = problem.targets;
      const plan = Uint8Array.from(flipCosts, (cost) => Number(cost < 0));
      expect(objectiveOf(thinned, plan, held), name).toBeCloseTo(objectiveOf(problem, plan, held), 10);
    }
  });

  test('does not apply to a map, or to links that are all alike', () => {
    const { problem } = dense[0];
    const weights = problem.arcs.weights.map((_, arc) => 1 + arc / 1000);
    expect(hasWeakLinks(problem)).toBe(true);
    expect(hasWeakLinks({ ...problem, arcs: { ...problem.arcs, weights } })).toBe(false);
    expect(hasWeakLinks(freeProblem(gridProject(0, 9, 9, { directed: true })))).toBe(false);
  });
});

describe('remainders', () => {
  test('rule out no plan below the cutoff, where they rule out some or all that the prices allow', () => {
    const seen = { none: 0, fixings: 0 };
    for (const { name, problem, plans } of cells) {
      const solver = new SimplexSolver(problem, noPrices(problem));
      solver.solve(Infinity, plenty());
      const { bound, flipCosts } = solver.prove(Infinity, plenty());
      const { objective } = plans[0];
      for (const cutoff of [(bound + objective) / 2, objective + 1e-7, objective + 0.3]) {
        const priced = { prices: solver.prices, flipCosts, room: cutoff - bound };
        const fixings = new Remainders(problem, 1).at(solver, priced, plenty())?.fixings ?? [];
        const keeps = ({ plan }) => fixings !== 'none' && fixings.every((fixing) => plan[fixing >> 1] === (fixing & 1));
        expect(plans.filter((plan) => plan.objective < cutoff).every(keeps), name).toBe(true);
        if (fixings === 'none') seen.none++;
        else seen.fixings += fixings.length;
      }
    }
    expect(seen.none).toBeGreaterThan(3);
    expect(seen.fixings).toBeGreaterThan(50);
  });
});

describe('a pass', () => {
  test('finds the optimum below its cutoff, and otherwise proves the cutoff and no more than is true', () => {
    for (const { name, problem, plans } of [...small, ...dense, ...cells]) {
      const { objective } = plans[0];
      const margin = (name.startsWith('cells') ? 1e-4 : 0.02) * Math.abs(objective) + 1e-6;
      const above = pass(problem, objective + margin);
      expect(agree(above.best, objective) && agree(above.bound, objective), name).toBe(true);
      const { bound } = pass(problem, objective - margin);
      expect(bound, name).toBeGreaterThanOrEqual(objective - margin);
      expect(bound <= objective || agree(bound, objective), name).toBe(true);
    }
  });

  test('agrees with plain branching on larger problems, however often it is interrupted', () => {
    for (let seed = 0; seed < 6; seed++) {
      const problem = freeProblem(gridProject(seed, 7, 6, { features: 4, locks: 0.05, blm: (seed % 3) / 20 }));
      const { best } = pass(problem, undefined);
      for (const work of [1e6, 1e9]) {
        const result = pass(problem, 1.03 * best, work);
        expect(agree(result.best, best) && agree(result.bound, best), `seed ${seed}`).toBe(true);
      }
    }
  });
});

describe('one pass after another', () => {
  /** Starts from the plan that takes every unit. Gives the last plan's objective, and every bound on the way. */
  async function close(problem) {
    const pool = new Pool(1, 1);
    pool.inline = true;
    const bounds = [];
    const incumbent = new Incumbent(problem, { gap: 0, step: objectiveStep(problem) }, 1, () =>
      bounds.push(incumbent.bound),
    );
    const branching = new BranchAndBound(coreOf(problem), incumbent, pool);
    while (!incumbent.reachedGap && !branching.isFinished) {
      await branching.tightenIfQuick(Infinity);
      await branching.runShortPasses(1e6);
      if (!incumbent.reachedGap) await branching.applyRound(branching.tasks(3, 1e6));
    }
    return { best: incumbent.best.objective, bounds, reachedGap: incumbent.reachedGap };
  }

  test('proves the optimum, and never more on the way', async () => {
    const inWholeSteps = (problem) => ({ ...problem, costIn: problem.costIn.map((cost) => Math.round(20 * cost)) });
    const larger = [
      ...[0, 1, 2].map((seed) => denseProblem(seed, 6, 5)),
      ...[0, 1, 2].map((seed) =>
        makeProblem(inWholeSteps(freeProblem(gridProject(seed, 7, 6, { features: 5, blm: 0 })))),
      ),
    ];
    const cases = [
      ...[...dense, ...cells].map(({ problem, plans }) => ({ problem, optimum: plans[0].objective })),
      ...larger.map((problem) => ({ problem, optimum: pass(problem, undefined).best })),
    ];
    for (const [at, { problem, optimum }] of cases.entries()) {
      const { best, bounds, reachedGap } = await close(problem);
      expect(reachedGap && agree(best, optimum), `case ${at}`).toBe(true);
      expect(agree(Math.max(...bounds, optimum), optimum), `case ${at}`).toBe(true);
    }
  });
});

describe('the trial cutoff', () => {
  function trialsFor(gap) {
    const trial = new TrialCutoff(gap);
    const values = [trial.value];
    while (trial.value < gap.cutoff) {
      trial.raise({ ...gap, bound: trial.value });
      values.push(trial.value);
    }
    return values;
  }

  test('reaches the real one in a few passes while they are quick', () => {
    expect(trialsFor({ bound: 100, cutoff: 116, step: 0 })).toEqual([101, 103, 107, 116]);
  });

  test('proves at least one more step each time, where objectives come in steps', () => {
    expect(trialsFor({ bound: 100.25, cutoff: 104, step: 1 })).toEqual([101, 102, 104]);
  });

  test('is lowered when a pass goes on and on, and then stays below the one that failed', () => {
    const gap = { bound: 100, cutoff: 148, step: 0 };
    const trial = new TrialCutoff(gap);
    expect([trial.lowerIfStuck(gap), trial.value]).toEqual([false, 103]);
    trial.count(1e10);
    expect([trial.lowerIfStuck(gap), trial.value]).toEqual([true, 101]);
    trial.raise({ ...gap, bound: 101 });
    expect(trial.value).toBe(102);
  });

  test('lets a pass go on when it aims only one step above the bound', () => {
    const gap = { bound: 100, cutoff: 104, step: 1 };
    const trial = new TrialCutoff(gap);
    trial.count(1e10);
    expect([trial.lowerIfStuck(gap), trial.value]).toEqual([false, 101]);
  });
});
