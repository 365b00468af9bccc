import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { ArcBuilder, makeProblem, objectiveOf } from '../../src/problem/problem.js';
import { FREE } from '../../src/problem/terms.js';
import { StopRule } from '../../src/solver/control/stop-rule.js';
import { crossoverFor } from '../../src/solver/plans/crossover.js';
import { complete } from '../../src/solver/plans/greedy.js';
import { withStrongLinks } from '../../src/solver/reduce/strong-links.js';
import { fixUnits } from '../../src/solver/reduce/subproblem.js';
import { Pool } from '../../src/solver/threads/pool.js';
import { coreOf, freeProblem, gridProject, plenty } from '../support/compact.js';

describe('the stop rule', () => {
  /** The work that is spent, in rounds of 10, when the gap follows `gapAt`. */
  function run(gapAt, workWithoutGain = Infinity) {
    const pool = Object.assign(new Pool(1, 1), { spent: 5000, workWithoutGain });
    const rule = new StopRule(pool, { usual: 1000, whenClose: 300, whenFalling: 2500 });
    while (!rule.ends(100, 100 * (1 - gapAt(pool.spent - 5000)), 10)) pool.spent += 10;
    return { spent: pool.spent - 5000, levelledOff: pool.levelledOff, stalled: pool.stalled };
  }

  test('gives a wide gap more work only while it is falling', () => {
    expect(run(() => 0.1)).toEqual({ spent: 1000, levelledOff: true, stalled: false });
    expect(run((spent) => 1 / Math.sqrt(spent + 4))).toEqual({ spent: 2500, levelledOff: false, stalled: false });
    expect(run((spent) => 0.004 + 0.005 / (1 + spent / 500)).spent).toBe(1000);
  });

  test('gives a close gap less work, unless it is about to be closed', () => {
    expect(run(() => 0.002).spent).toBe(300);
    expect(run((spent) => 0.002 * Math.exp(-spent / 50)).spent).toBe(1000);
  });

  test('gives a close gap no further round if its first has used that share', () => {
    const pool = Object.assign(new Pool(1, 1), { spent: 0 });
    const rule = new StopRule(pool, { usual: 1000, whenClose: 50 });
    pool.spent = 30;
    expect(rule.ends(100, 99.75, -Infinity)).toBe(false);
    pool.spent = 50;
    expect(rule.ends(100, 99.8, 100)).toBe(true);
  });

  test('gives a wide gap that falls by very little more work only if its plan improves', () => {
    const spentWith = (objectiveAt, boundAt) => {
      const pool = new Pool(1, 1);
      const rule = new StopRule(pool, { usual: 1000, whenFalling: 2500 });
      while (!rule.ends(objectiveAt(pool.spent), boundAt(pool.spent), 10)) pool.spent += 10;
      return pool.spent;
    };
    const [level, rising] = [() => 100, (spent) => 98 + spent / 4000];
    expect(spentWith(level, rising)).toBe(1000);
    expect(spentWith((spent) => 100 - spent / 1e5, rising)).toBe(2500);
  });

  test('ends a search that has stalled', () => {
    expect(run(() => 0.1, 200)).toMatchObject({ spent: 200, stalled: true });
  });
});

test('a cross is a valid plan that is no worse than either parent, and often better', () => {
  let gains = 0;
  for (let seed = 0; seed < 30; seed++) {
    const problem = freeProblem(gridProject(seed, 9, 9, { directed: seed % 3 === 0, locks: 0.1, blm: 0.5 }));
    const { prices } = coreOf(problem);
    const random = new Random(seed);
    const [one, other] = [0, 1].map(() => {
      const plan = new Uint8Array(problem.size).map(() => Number(random.next() < 0.3));
      return complete(problem, plan, prices, plenty());
    });
    const parents = structuredClone([one, other]);
    const { plan, objective } = crossoverFor(problem, prices)(one, other, plenty());
    const least = Math.min(one.objective, other.objective);
    expect(objective).toBeLessThanOrEqual(least);
    expect(objectiveOf(problem, plan)).toBeCloseTo(objective, 9);
    expect([one, other]).toEqual(parents);
    if (objective < least) gains++;
  }
  expect(gains).toBeGreaterThan(10);
});

describe('keeping only strong links', () => {
  const SIZE = 40;

  /** Every pair of units is linked, and there are no rows. */
  function densePart(weightAt) {
    const random = new Random(1);
    const links = new ArcBuilder((SIZE * SIZE) / 2);
    for (let to = 0; to < SIZE; to++)
      for (let from = 0; from < to; from++)
        links.add(from, to, weightAt(to - from) * random.next(), weightAt(to - from) * random.next());
    const problem = makeProblem({ ...freeProblem(gridProject(1, SIZE, 1, { features: 0 })), arcs: links.build(SIZE) });
    const base = new Uint8Array(SIZE).map(() => random.below(2));
    return { ...fixUnits(problem, new Int8Array(SIZE).fill(FREE)), base };
  }

  test('drops most links, and keeps what each single flip of the base plan costs', () => {
    const part = densePart((distance) => distance ** -3);
    const { base } = part;
    const { problem: thinned } = withStrongLinks(part);
    expect(thinned.arcs.heads.length).toBeLessThan(part.problem.arcs.heads.length / 3);
    const flipCost = (problem, unit) =>
      objectiveOf(problem, base.with(unit, 1 - base[unit])) - objectiveOf(problem, base);
    for (const unit of base.keys()) expect(flipCost(thinned, unit)).toBeCloseTo(flipCost(part.problem, unit), 10);
  });

  test('leaves links alone that are all about as strong', () => {
    const part = densePart(() => 1);
    expect(withStrongLinks(part)).toBe(part);
  });
});
