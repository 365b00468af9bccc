import { describe, expect, it } from 'vitest';
import { basePenalty } from '../../src/project/base-penalty.js';
import { evaluatePlan } from '../../src/project/evaluate.js';
import { meets } from '../../src/project/project.js';
import type { Project } from '../../src/project/project.js';
import { read, seeded, type Files } from '../support/projects.js';

const ROW_OF_FOUR: Files = {
  'input.dat': 'BLM 2\nBOUNDNAME bound.dat\n',
  'input/pu.dat': 'id,cost,status\n1,10,0\n2,20,0\n3,30,0\n4,40,3\n',
  'input/spec.dat': 'id,target,spf\n1,8,3\n',
  'input/puvspr.dat': 'species,pu,amount\n1,1,4\n1,2,2\n1,3,6\n',
  'input/bound.dat': 'id1,id2,boundary\n1,1,0.5\n4,4,0.25\n1,2,1\n2,3,2\n3,4,4\n',
};

const evaluate = (files: Files, ...plan: number[]) =>
  evaluatePlan(read({ ...ROW_OF_FOUR, ...files }), Uint8Array.from(plan));

describe('evaluatePlan', () => {
  it('measures cost, boundary and penalty', () => {
    // Alone, unit 1 is worth 10 + 2 × 1.5 and unit 3 is worth 30 + 2 × 6. The greedy choice takes both.
    const penalty = 3 * (13 + 42) * 0.25;
    expect(evaluate({}, 1, 1, 0, 0)).toEqual({
      objective: 35,
      score: 35 + penalty,
      cost: 30,
      selectedUnits: 2,
      connectivity: 2.5,
      linkLengths: { total: 7.75, inside: 1, edge: 2.5, outside: 4.25 },
      penalty,
      shortfall: 2,
      missingFeatures: 1,
      leastShareMet: 0.75,
      held: Float64Array.of(6),
      occurrences: Float64Array.of(2),
      sharesMet: Float64Array.of(0.75),
      reportedMet: Uint8Array.of(0),
      separated: Float64Array.of(0),
      prospects: [],
    });
  });

  it('charges a directed link only when it leaves the plan for a unit that could be selected', () => {
    const directed = { 'input.dat': 'BLM 2\nBOUNDNAME bound.dat\nASYMMETRICCONNECTIVITY 1\n' };
    expect(evaluate(directed, 0, 1, 0, 0)).toMatchObject({ connectivity: 2, linkLengths: { edge: 3, total: 7 } });
    expect(evaluate(directed, 0, 0, 1, 0)).toMatchObject({ connectivity: 0, linkLengths: { edge: 6, total: 7 } });
  });

  it('averages the missing shares of the two kinds of target, and adds their shortfalls', () => {
    const both = { 'input.dat': 'BLM 0\n', 'input/spec.dat': 'id,target,targetocc\n1,8,3\n' };
    const { penalty, shortfall, sharesMet } = evaluate(both, 1, 0, 0, 0);
    expect(penalty).toBeCloseTo((60 * (1 / 2 + 2 / 3)) / 2, 12);
    expect([shortfall, ...sharesMet]).toEqual([4 + 2, 1 / 3]);
  });

  it('reports a target as met at the miss level, but still charges its shortfall', () => {
    const lenient = evaluate({ 'input.dat': 'MISSLEVEL 0.75\n' }, 1, 1, 0, 0);
    expect(lenient).toMatchObject({ missingFeatures: 0, shortfall: 2, penalty: 3 * 40 * 0.25 });
  });

  it('finds no shortfall where only the rounding of decimals is missing', () => {
    const decimals = {
      'input/spec.dat': 'id,target\n1,0.8\n',
      'input/puvspr.dat': 'species,pu,amount\n1,1,0.1\n1,2,0.7\n',
    };
    const evaluation = evaluate(decimals, 1, 1, 0, 0);
    expect(evaluation.held[0]).toBeLessThan(0.8);
    expect(evaluation).toMatchObject({ shortfall: 0, penalty: 0, missingFeatures: 0, leastShareMet: 1 });
    expect([meets(0, 0), meets(1 - 1e-13, 1), meets(0, 1e-300)]).toEqual([true, false, false]);
  });

  it('keeps a small cost between large ones that cancel', () => {
    expect(evaluate({ 'input/pu.dat': 'id,cost\n1,1e12\n2,1e-9\n3,-1e12\n4,0\n' }, 1, 1, 1, 0).cost).toBe(1e-9);
  });
});

describe('basePenalty', () => {
  /** Marxan's rule as it is stated, with a full scan for every pick. For one feature, and no links. */
  function byScanning({ units, features, amounts, basePenaltyStart }: Project): number {
    const [target, occurrenceTarget] = [features.targets[0], features.occurrenceTargets[0]];
    const all = [...units.costs].map((cost, unit) => {
      const listed = amounts.starts[unit + 1] > amounts.starts[unit];
      return { cost, listed, status: units.statuses[unit], amount: listed ? amounts.values[amounts.starts[unit]] : 0 };
    });
    const taken = all.filter(({ status, listed }) => status === 2 && (listed || basePenaltyStart === 'all-locked'));
    const free = all.filter(({ status, amount }) => status < 2 && amount > 0);
    for (const unit of free) unit.cost ||= 1e-14;
    for (;;) {
      const held = taken.reduce((sum, { amount }) => sum + amount, 0);
      const spent = taken.reduce((sum, { cost }) => sum + cost, 0);
      if (held >= target && taken.length >= occurrenceTarget) return spent;
      let [pick, covered, ratio] = [-1, false, 0];
      for (const [at, { amount, cost }] of free.entries()) {
        if (amount >= target - held && (!covered || cost < free[pick].cost)) [pick, covered] = [at, true];
        else if (amount / cost > ratio) [pick, ratio] = [at, amount / cost];
      }
      if (pick < 0) {
        const forOccurrences =
          taken.length > 0 && taken.length < occurrenceTarget ? occurrenceTarget / taken.length : 0;
        return spent * ((held < target ? target / (held || 1e-14) : 0) + forOccurrences);
      }
      taken.push(...free.splice(pick, 1));
    }
  }

  it('equals the full scan, with ties, locks, free units and unreachable targets', () => {
    const random = seeded(1);
    const upTo = (most: number): number => Math.floor(random() * (most + 1));
    for (let trial = 0; trial < 200; trial++) {
      const ids = Array.from({ length: 2 + upTo(40) }, (_, id) => id);
      const holders = ids.filter((id) => id === 0 || random() < 0.8);
      const project = read({
        'input.dat': trial % 2 ? 'BLM 0\n' : 'MATRIXSPORDERNAME puvspr.dat\n',
        'input/pu.dat': `id,cost,status\n${ids.map((id) => `${id},${upTo(9)},${random() < 0.2 ? upTo(3) : 0}\n`).join('')}`,
        'input/spec.dat': `id,target,targetocc\n1,${upTo(8 * ids.length)},${trial % 3 ? 0 : upTo(ids.length)}\n`,
        'input/puvspr.dat': `species,pu,amount\n${holders.map((id) => `1,${id},${upTo(random() < 0.1 ? 60 : 6)}\n`).join('')}`,
      });
      expect(basePenalty(project, 0), `trial ${trial}`).toBe(byScanning(project));
    }
  });

  it('never rewards a shortfall, even where locked-in units have negative costs', () => {
    expect(
      basePenalty(read({ ...ROW_OF_FOUR, 'input/pu.dat': 'id,cost,status\n1,-99,2\n2,1,0\n3,1,0\n4,1,0\n' }), 0),
    ).toBe(0);
  });
});
