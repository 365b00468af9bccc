import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lpFile } from '../../src/formats/export/lp.js';
import { mpsFile } from '../../src/formats/export/mps.js';
import { namedModel } from '../../src/formats/export/named-model.js';
import { evaluatePlan } from '../../src/project/evaluate.js';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { command, emptyFolder } from '../support/command.js';
import { allValues, hardObjective, softObjective } from '../support/exhaustive.js';
import { randomProject } from '../support/random-project.js';
import { fiveUnits } from '../support/small-folder.js';
import { allZonePlans, randomZonedProject } from '../support/zones.js';

/** Powers of two, from about 1e-30 to 1e30, so that ties stay ties. */
const SIZES = [-100, -40, -20, 0, 25, 35, 45, 70, 100].map((power) => 2 ** power);
const times = (values, factor) => values.map((value) => value * factor);

/** CBC's optimum, divided by the factor that the file states. */
function optimumIn(folder, name): number {
  const factor = /objective is multiplied by (\S+),/.exec(readFileSync(join(folder, name), 'utf8'))?.[1] ?? 1;
  return cbcOptimum(folder, name) / Number(factor);
}

function expectOptimum(project, targets, seed: number, expected: number, costSize: number): void {
  const folder = emptyFolder();
  const [name, write] = seed % 8 < 4 ? ['model.lp', lpFile] : ['model.mps', mpsFile];
  writeFileSync(join(folder, name), [...write(namedModel(project, targets, 'A test'))].join(''));
  const error = Math.abs(optimumIn(folder, name) - expected);
  expect(error, `seed ${seed}, ${targets}`).toBeLessThanOrEqual(1e-7 * Math.max(costSize, Math.abs(expected)));
}

const seeds = (count: number) => [...Array(2 * count).keys()].filter((seed) => seed % 4 < 2);

/** Five units with one feature, whose amounts are their areas too. A cost may be followed by a status. */
function inALine(costs: (number | string)[], amounts: number[], target: number) {
  return fiveUnits({
    'input.dat': 'BLM 0\n',
    'input/pu.dat': `id,cost,status,area\n${costs.map((cost, at) => `${at + 1},${String(cost).includes(',') ? cost : `${cost},0`},${amounts[at]}`).join('\n')}\n`,
    'input/spec.dat': `id,target\n1,${target}\n`,
    'input/puvspr.dat': `species,pu,amount\n${amounts.map((amount, at) => `1,${at + 1},${amount}`).join('\n')}\n`,
  });
}

function exported(cwd, ...flags) {
  const { status, stderr } = command(cwd, 'export', '--out', 'model.lp', ...flags);
  expect(status, stderr).toBe(0);
  return stderr;
}

describe.skipIf(!HAS_CBC)('CBC, where it is installed,', () => {
  it('finds the optimum of exhaustive search at every size of costs and amounts', () => {
    seeds(36).forEach((seed, at) => {
      const project = randomProject(seed, 8);
      const { units, links, amounts, features } = project;
      const [costSize, amountSize] = [SIZES[at % 9], SIZES[(at + 2 * Math.floor(at / 9) + 1) % 9]];
      for (const values of [units.costs, links.lengths, links.outerEdges]) values.set(times(values, costSize));
      for (const values of [amounts.values, features.targets]) values.set(times(values, amountSize));
      const [targets, objective] = at % 5 < 3 ? ['hard', hardObjective] : ['soft', softObjective];
      expectOptimum(project, targets, seed, allValues(project, objective(project))[0], costSize);
    });
  });

  it('does so with zones and their limits', () => {
    seeds(18).forEach((seed, at) => {
      const free = randomZonedProject(seed, { mostPlans: 300, leastUnits: 3 });
      // Some penalties are about 1 whatever the costs are, so no factor would suit the most extreme costs.
      const [costSize, size] = [SIZES[1 + (at % 6)], SIZES[(at + 2 * Math.floor(at / 9) + 1) % 9]];
      const { zones, links, amounts, features } = free;
      for (const values of [zones.costs, links.lengths, links.outerEdges]) values.set(times(values, costSize));
      for (const values of [amounts.values, features.targets, zones.targets]) values.set(times(values, size));
      const values = zones.costs.map((_, choice) => size * Number(choice % zones.count === 1));
      const limits = [{ name: 'a count', values, sense: '<=', bound: 2 * size }];
      const project = { ...free, zones: { ...zones, limits } };
      const plans = allZonePlans(project).filter((plan) => plan.filter((zone) => zone === 1).length <= 2);
      const best = Math.min(...plans.map((plan) => evaluatePlan(project, Uint8Array.from(plan)).score));
      if (best < Infinity) expectOptimum(project, 'soft', seed, best, costSize);
    });
  });

  it.each([1e-21, 1e21])('keeps to a limit on amounts of %s', (size) => {
    const cwd = inALine([-1, -2, -3, -4, -5], times([1, 1, 1, 1, 3], size), size);
    expect(exported(cwd, '--limit', `area<=${3.5 * size}`)).toBe('');
    expect(cbcOptimum(cwd, 'model.lp')).toBe(-2 - 3 - 4);
  });

  it('pays in full for a unit that dwarfs a target, and leaves it out if it dwarfs a limit', () => {
    const cwd = inALine([10, 20, 25, 21, 11], [1, 1, 1e25, 1, 1], 3);
    exported(cwd);
    expect(cbcOptimum(cwd, 'model.lp')).toBe(25);
    exported(cwd, '--limit', 'area<=4');
    expect(cbcOptimum(cwd, 'model.lp')).toBe(10 + 11 + 20);
  });

  it('is not put off by the cost of a unit that is locked out', () => {
    const cwd = inALine([10, 20, '1e30,3', 21, 11], [1, 1, 1, 1, 1], 2);
    expect(exported(cwd)).not.toMatch(/other solvers/i);
    expect(cbcOptimum(cwd, 'model.lp')).toBe(10 + 11);
  });
});

it("gives the objective's factor, and warns of costs that no factor suits", () => {
  const ones = [1, 1, 1, 1, 1];
  expect(exported(inALine(times(ones, 2 ** 70), ones, 2))).toContain(`multiplied by ${2 ** -60},`);
  expect(exported(inALine([10, 20, 1e30, 21, 11], ones, 2))).toContain('differ too much in size');
  expect(exported(inALine([1e-30, 2e-30, 3e-30, 4e-30, 1], ones, 2))).toContain('differ too much in size');
});
