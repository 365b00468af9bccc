// The tree bound against exhaustive search. A whole solve of a small project would never reach it.
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { makeProblem, objectiveOf, termsOf } from '../../src/problem/problem.js';
import { FREE } from '../../src/problem/terms.js';
import { relax } from '../../src/solver/bound/relaxation.js';
import { Effort } from '../../src/solver/effort.js';
import { cutoffFor } from '../../src/solver/gap.js';
import { patchesOf } from '../../src/solver/reduce/contract.js';
import { squareBlocks } from '../../src/solver/reduce/grid.js';
import { excerpt, expand, fixUnits } from '../../src/solver/reduce/subproblem.js';
import { ascend } from '../../src/solver/tree-bound/ascent.js';
import { blocksOf, firstLevel, liftDual, nextLevel, startLevel } from '../../src/solver/tree-bound/blocks.js';
import { RootDraw } from '../../src/solver/tree-bound/draw.js';
import { blendMeans, firstDual, forEachLink, restrictDual } from '../../src/solver/tree-bound/dual.js';
import { branchOnNodes } from '../../src/solver/tree-bound/nodes.js';
import { liftRow } from '../../src/solver/tree-bound/lift.js';
import { proveAndFix, reprice, withCutFlows } from '../../src/solver/tree-bound/proof.js';
import { raiseRoot } from '../../src/solver/tree-bound/root.js';
import { loadDual, space } from '../../src/solver/tree-bound/space.js';
import { UNITS } from '../../src/solver/workspace.js';
import { coreOf, everyPlan, freeProblem, gridProject, plenty } from '../support/compact.js';
import { agree } from '../support/exhaustive.js';
import { CONSTRAINTS } from '../support/planning.js';
import { randomProject } from '../support/random-project.js';

/** Objectives are themselves sums in floating point. */
const atMost = (bound, objective) => bound <= objective + 1e-14 * Math.abs(objective);
const keeps = (fixed, plan) => fixed.every((value, unit) => value === FREE || value === plan[unit]);

function dualOf(problem, seed, work) {
  const start = firstDual(problem, relax(problem, { tolerance: 1e-3 }, plenty()));
  return ascend(problem, start, new Random(seed), new Effort(work));
}

/** How many plans break the dual's summed row or its mean. Nothing is allowed for rounding: the rows must do that. */
function breaches(problem, { sum, meanSum }, plans) {
  const breaks = ({ unitValues, linkValues, target }, plan) => {
    let total = unitValues.reduce((sofar, value, unit) => sofar + value * plan[unit], 0);
    forEachLink(
      problem,
      (link, unit, arc) => (total += linkValues[link] * (plan[unit] ^ plan[problem.arcs.heads[arc]])),
    );
    return !(total >= target);
  };
  return plans.filter(({ plan }) => breaks(sum, plan) || breaks(meanSum, plan)).length;
}

const KINDS = ['targets alone', 'a soft row', 'a budget', 'a limit', 'neighbours', 'any scale'];

function problemOf(kind, seed) {
  if (kind === 'any scale') return freeProblem({ ...randomProject(seed, 10, 6), boundaryWeight: 1 + (seed % 3) });
  const random = new Random(seed);
  const luck = { random, pick: (...choices) => choices[random.below(choices.length)] };
  const [width, height] = luck.pick([3, 3], [5, 2], [4, 3], [10, 1]);
  const options = { directed: seed % 3 === 0, locks: luck.pick(0, 0.15), blm: luck.pick(0.5, 2, 6) };
  const project = gridProject(seed, width, height, options);
  const problem = freeProblem(CONSTRAINTS[kind]?.(project, luck) ?? project);
  if (kind !== 'a soft row') return problem;
  return makeProblem({ ...problem, penalties: problem.penalties.with(0, luck.pick(0.1, 0.5, 2)) });
}

/** A square map whose links all have the same length. */
function evenGrid(side, options) {
  const project = gridProject(1, side, side, options);
  project.links.lengths.fill(1);
  return freeProblem(project);
}

/** Each row many times over. The plans and their objectives stay, but the problem is too large for exact branching. */
function repeated(problem, times) {
  const { starts, indices, values } = problem.byUnit;
  const spread = (list, valueOf) =>
    new list.constructor(times * list.length).map((_, at) => valueOf(list[Math.floor(at / times)], at % times));
  return makeProblem({
    ...problem,
    targets: spread(problem.targets, (target) => target),
    penalties: spread(problem.penalties, (penalty) => penalty / times),
    byUnit: {
      starts: starts.map((start) => times * start),
      indices: spread(indices, (row, copy) => times * row + copy),
      values: spread(values, (value) => value),
    },
  });
}

describe.each(KINDS)('with %s', (kind) => {
  const cases = Array.from({ length: kind === 'any scale' ? 120 : 24 }, (_, seed) => {
    const problem = problemOf(kind, seed);
    return { seed, name: `seed ${seed}`, problem, plans: everyPlan(problem), dual: dualOf(problem, seed, 3e5) };
  });
  const solvable = cases.filter(({ plans }) => plans.length > 0);

  test('every plan keeps the summed row and its mean', () => {
    for (const { name, problem, dual, plans } of cases) expect(breaches(problem, dual, plans), name).toBe(0);
    expect(solvable.filter(({ dual }) => dual.meanSum.target > 0).length).toBeGreaterThan(cases.length / 4);
  });

  test('they are still kept when units are fixed, and when the ascent goes on from there', () => {
    for (const { seed, name, problem, dual, plans } of solvable) {
      const random = new Random(seed);
      const { plan } = plans[random.below(plans.length)];
      const part = fixUnits(
        problem,
        Int8Array.from(plan, (value) => (random.next() < 0.35 ? value : FREE)),
      );
      const left = everyPlan(part.problem);
      const restricted = restrictDual(dual, problem, part);
      for (const own of [restricted, ascend(part.problem, restricted, random, new Effort(1e5))]) {
        expect(breaches(part.problem, own, left), name).toBe(0);
        expect(atMost(proveAndFix(part.problem, own, Infinity, plenty()).bound, left[0].objective), name).toBe(true);
      }
    }
  });

  test('every plan keeps a row that is lifted from blocks of any shape, and what the ascent makes of it', () => {
    let lifted = 0;
    for (const { seed, name, problem, plans } of solvable) {
      const random = new Random(seed);
      const labels = Array.from(problem.costIn, () => random.below(2 + (seed % 3)));
      const partition = seed % 4 === 0 ? squareBlocks(problem, 2) : patchesOf(problem, labels);
      const blocks = blocksOf(problem, partition, plenty());
      if (!blocks) continue;
      const prices = new Float64Array(problem.targets.length);
      const start = startLevel(blocks, 2, prices, plenty());
      const level = { ...start, dual: ascend(start.problem, start.dual, random, new Effort(1e5)) };
      const row = liftRow(problem, level, level.dual, 1);
      expect(breaches(problem, { sum: row, meanSum: row }, plans), name).toBe(0);
      const dual = ascend(
        problem,
        withCutFlows(problem, liftDual(problem, level, prices, plenty()), plenty()),
        random,
        new Effort(2e4),
      );
      expect(breaches(problem, dual, plans), name).toBe(0);
      expect(atMost(proveAndFix(problem, dual, Infinity, plenty()).bound, plans[0].objective), name).toBe(true);
      if (row.target > 0 && partition.count < problem.size) lifted++;
    }
    expect(lifted).toBeGreaterThan(2);
  });

  test('every plan keeps a blend of two means, and repricing it often proves more, but at most the optimum', () => {
    let raised = 0;
    for (const { seed, name, problem, dual, plans } of solvable) {
      const blend = blendMeans(dual, dualOf(problem, seed + 1, 1e4), 0.3);
      expect(breaches(problem, blend, plans), name).toBe(0);
      const halved = { ...blend, meanPrices: blend.meanPrices.map((price) => price / 2) };
      const [before, after] = [proveAndFix(problem, halved, -Infinity, plenty()), reprice(problem, halved, plenty())];
      expect(atMost(after.bound, plans[0].objective), name).toBe(true);
      if (after.bound > before.bound && !agree(after.bound, before.bound)) raised++;
    }
    expect(raised).toBeGreaterThan(2);
  });

  test('the bound is at most the optimum, and fixing loses no plan below the cutoff', () => {
    let fixings = 0;
    for (const { name, problem, dual, plans } of solvable) {
      // A multiple of the row is as valid, and a large one leaves links with negative weights.
      for (const factor of [1, 2, 8]) {
        const { unitValues, linkValues, target, magnitude } = dual.meanSum;
        const meanSum = {
          unitValues: unitValues.map((value) => factor * value),
          linkValues: linkValues.map((value) => factor * value),
          target: factor * target,
          magnitude: factor * magnitude,
        };
        for (const { objective } of plans.slice(0, 6)) {
          const cutoff = objective + 1e-9 * Math.abs(objective);
          const { bound, fixed } = proveAndFix(problem, { ...dual, meanSum }, cutoff, plenty());
          expect(atMost(bound, plans[0].objective), name).toBe(true);
          if (!fixed) continue;
          fixings++;
          expect(
            plans.filter((own) => own.objective <= objective && !keeps(fixed, own.plan)),
            name,
          ).toEqual([]);
        }
      }
    }
    expect(fixings).toBeGreaterThan(5);
  });

  test('a root that is raised again and again bounds both the plans that it holds and those that it has lost', () => {
    for (const { seed, name, problem, plans } of solvable) {
      const cutoff = cutoffFor({ gap: 0, step: 0 }, plans[Math.min(seed % 3, plans.length - 1)].objective);
      let root = coreOf(problem);
      for (let turn = 0; turn < 3; turn++) root = raiseRoot(root, cutoff, new Random(turn), new Effort(4e5));
      for (const { plan, objective } of plans.slice(0, 30)) {
        const own = excerpt(root, plan);
        const inside = Buffer.compare(expand(root, own), plan) === 0;
        expect(atMost(inside ? root.bound : root.outsideBound, objective), name).toBe(true);
        if (inside) expect(agree(objectiveOf(root.problem, own), objective), name).toBe(true);
      }
    }
  });

  test('branching covers the optimum after every node, and ends at it', () => {
    let boundedByTrees = 0;
    for (const { seed, name, problem: small, plans } of cases.slice(0, 6)) {
      const problem = repeated(small, Math.ceil(3000 / (1 + small.byUnit.starts[small.size])));
      const optimum = plans[0]?.objective ?? Infinity;
      const task = { problem, dual: dualOf(problem, seed, 1e6), gapTarget: { gap: 0, step: 0 } };
      let [objective, closedBound] = [Infinity, Infinity];
      let nodes = [{ fixed: new Int8Array(problem.size).fill(FREE), bound: -Infinity }];
      for (let turn = 0; nodes.length > 0; turn++) {
        expect(turn, name).toBeLessThan(2 ** (problem.size + 2));
        const result = branchOnNodes({ ...task, nodes, objective }, new Random(turn), new Effort(1));
        if (result.found) objective = objectiveOf(small, result.found.plan);
        closedBound = Math.min(closedBound, result.closedBound);
        if (result.open.length > nodes.length) boundedByTrees++;
        // Some nodes go without their parent's dual, as they do when memory is short.
        nodes = turn % 3 === 2 ? result.open.map(({ fixed, bound }) => ({ fixed, bound })) : result.open;
        const holders = plans.length > 0 ? nodes.filter(({ fixed }) => keeps(fixed, plans[0].plan)) : [];
        const bound = Math.min(objective, closedBound, ...holders.map((node) => node.bound));
        expect(bound <= optimum || agree(bound, optimum), name).toBe(true);
      }
      expect(agree(objective, optimum), name).toBe(true);
      expect(closedBound >= optimum || agree(closedBound, optimum), name).toBe(true);
    }
    expect(boundedByTrees).toBeGreaterThan(0);
  });
});

test('on a boundary-led grid, the rows close over half of the gap between the relaxation and a plain plan', () => {
  const problem = freeProblem(gridProject(1, 14, 14, { blm: 4 }));
  const core = coreOf(problem);
  const bands = Array.from({ length: problem.size }, (_, end) =>
    objectiveOf(problem, new Uint8Array(problem.size).fill(1, 0, end)),
  );
  const objective = Math.min(...bands);
  const { bound } = raiseRoot(core, Infinity, new Random(1), new Effort(5e7));
  expect(core.bound).toBeLessThan(0.85 * objective);
  expect(bound).toBeGreaterThan((core.bound + objective) / 2);
  expect(bound).toBeLessThan(objective);
});

test('square blocks are found from the links alone, in straight rows around a hole', () => {
  const project = gridProject(1, 12, 12);
  project.units.statuses[5 * 12 + 5] = 3;
  const { count, groupOf } = squareBlocks(freeProblem(project), 4);
  const cells = [...Array(144).keys()].filter((cell) => cell !== 5 * 12 + 5);
  const squares = cells.map((cell) => 3 * Math.floor(cell / 48) + Math.floor((cell % 12) / 4));
  expect(count).toBe(9);
  expect([...groupOf]).toEqual(squares);
});

test('on a wide grid the root starts on blocks, proves far more than the relaxation, and goes on to single units', () => {
  const problem = evenGrid(96, { features: 1, blm: 40 });
  const core = coreOf(problem);
  const band = (end) => objectiveOf(problem, new Uint8Array(problem.size).fill(1, 0, 96 * (end + 1)));
  const objective = Math.min(...Array.from({ length: 96 }, (_, end) => band(end)));
  const root = raiseRoot(core, Infinity, new Random(1), new Effort(2.5e8));
  expect(root.coarse.level.side).toBe(2);
  expect(root.bound).toBeGreaterThan(core.bound + 0.6 * (objective - core.bound));
  expect(root.bound).toBeLessThan(objective);
  for (const from of [core, root])
    expect(raiseRoot(from, Infinity, new Random(2), new Effort(1e9, Int32Array.of(1))).bound).toBeLessThan(objective);
  const next = raiseRoot(root, Infinity, new Random(2), new Effort(1e7));
  expect([next.coarse, next.dual.shares.length]).toEqual([undefined, problem.size]);
  expect(proveAndFix(problem, next.dual, -Infinity, plenty()).bound).toBeGreaterThan(0.97 * root.bound);
});

test('links of very uneven weight get no blocks, since lifting would overload them', () => {
  const problem = freeProblem(gridProject(1, 96, 96, { features: 1, blm: 40 }));
  const even = { problem, shares: new Float64Array(problem.size).fill(0.3), prices: Float64Array.of(0.6) };
  expect(firstLevel(even, plenty())).toBeUndefined();
});

test('roots are drawn mostly near those that have yielded, sometimes anywhere, and never from whole units', () => {
  const problem = freeProblem(gridProject(1, 100, 1));
  const shares = new Float64Array(100).fill(0.5).fill(1, 52, 60);
  loadDual(problem, { ...dualOf(problem, 1, 1), shares, yields: new Float64Array(100).fill(1, 50, 51) });
  space.shares.set(shares);
  const [draw, random] = [new RootDraw(1000), new Random(1)];
  draw.list();
  const roots = Array.from({ length: 1000 }, () => draw.next(random));
  expect(roots.filter((root) => Math.abs(root - 50) <= 7).length).toBeGreaterThan(800);
  expect(new Set(roots).size).toBeGreaterThan(60);
  expect(roots.filter((root) => shares[root] === 1)).toEqual([]);
});

test('blocks of four by four hand their solution to blocks of two by two, whose lifted row is sound', () => {
  const problem = evenGrid(16, { blm: 40 });
  const { prices, bound: plain } = coreOf(problem);
  const raised = (level) => ({ ...level, dual: ascend(level.problem, level.dual, new Random(1), new Effort(2e7)) });
  const large = raised(startLevel(blocksOf(problem, squareBlocks(problem, 4), plenty()), 4, prices, plenty()));
  const small = raised(nextLevel(problem, large, liftDual(problem, large, prices, plenty()), plenty()));
  const dual = liftDual(problem, small, prices, plenty());
  const bands = Array.from({ length: 256 }, (_, end) => new Uint8Array(256).fill(1, 0, end))
    .map((plan) => ({ plan, objective: objectiveOf(problem, plan) }))
    .filter(({ objective }) => objective < Infinity);
  const { bound } = proveAndFix(problem, dual, Infinity, plenty());
  expect([small.side, small.count, breaches(problem, dual, bands)]).toEqual([2, 64, 0]);
  expect(bound).toBeGreaterThan(1.2 * plain);
  expect(bound).toBeLessThan(Math.min(...bands.map(({ objective }) => objective)));
});

test('a signal leaves the root with a sound bound, and loses no open node', () => {
  const stopped = () => new Effort(1e9, Int32Array.of(1));
  for (let seed = 0; seed < 20; seed++) {
    const problem = problemOf('targets alone', seed);
    const [{ objective }] = everyPlan(problem);
    const earlier = raiseRoot(coreOf(problem), Infinity, new Random(seed), new Effort(2e5));
    const { bound, dual } = raiseRoot(earlier, Infinity, new Random(seed), stopped());
    expect(atMost(bound, objective)).toBe(true);
    const nodes = [{ fixed: new Int8Array(problem.size).fill(FREE), bound }];
    const task = { problem, dual, nodes, objective: Infinity, gapTarget: { gap: 0, step: 0 } };
    expect(branchOnNodes(task, new Random(seed), stopped()).open).toEqual(nodes);
  }
});

test('a problem that outgrows the workspace gets a sound dual, and leaves nothing behind for the next', () => {
  const small = freeProblem(gridProject(2, 8, 8));
  const before = dualOf(small, 1, 1e6);
  const side = Math.ceil(Math.sqrt(UNITS)) + 4;
  const large = freeProblem(gridProject(3, side, side, { features: 1, blm: 1e4 }));
  const even = {
    shares: new Float64Array(large.size).fill(0.3),
    prices: Float64Array.of(0.6),
    network: { room: large.arcs.weights },
  };
  const dual = ascend(large, firstDual(large, even), new Random(1), new Effort(400 * termsOf(large)));
  const plans = [0, 0.5].map((from) => ({
    plan: new Uint8Array(large.size).fill(1, from * large.size, (from + 0.5) * large.size),
  }));
  expect(dual.sum.target).toBeGreaterThan(0);
  expect([dual.shares.length, dual.shares.every(Number.isFinite)]).toEqual([large.size, true]);
  expect(breaches(large, dual, plans)).toBe(0);
  expect(dualOf(small, 1, 1e6)).toEqual(before);
});
