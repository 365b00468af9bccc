import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lpFile } from '../../src/formats/export/lp.js';
import { mpsFile } from '../../src/formats/export/mps.js';
import { namedModel } from '../../src/formats/export/named-model.js';
import { evaluate, readProject, solve } from '../../src/index.js';
import { assessFractions } from '../../src/planning/assess-fractions.js';
import { solveProject } from '../../src/planning/solve.js';
import { tameProject } from '../support/advanced.js';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { textOf } from '../support/outputs.js';
import { CONSTRAINTS, OBJECTIVES, PENALTIES, senseOf } from '../support/planning.js';
import { projectFolder } from '../support/projects.js';
import { exactly } from '../support/settings.js';
import { certificateIn, fiveUnits, json, succeed } from '../support/small-folder.js';

const CHANGES = {
  ...OBJECTIVES,
  ...CONSTRAINTS,
  ...PENALTIES,
  'no links': (project) => ({ ...project, boundaryWeight: 0 }),
  boundary: (project) => ({ ...project, boundaryWeight: 0.5 }),
};

/** Odd seeds give each unit bounds of its own, and even ones give all the same. */
function boundedProject(seed, changes) {
  const { project, ...luck } = tameProject(seed, 9);
  const bounds = (common, locked, ...choices) =>
    Float64Array.from(project.units.statuses, (status) =>
      status === locked ? 3 - locked : seed % 2 ? luck.pick(...choices) : common,
    );
  return {
    ...changes.reduce((changed, name) => CHANGES[name](changed, luck), project),
    proportional: true,
    lowerBounds: bounds(0.1, 3, 0, 0, 0, 0.1, 0.3),
    upperBounds: bounds(0.8, 2, 1, 1, 0.3, 0.65, 0.9),
  };
}

describe.skipIf(!HAS_CBC)("bounded fractions have CBC's optimum, and score as they were solved", () => {
  test.each([
    ['hard', ['no links']],
    ['hard', ['boundary', 'a limit']],
    ['soft', ['boundary', 'a budget']],
    ['hard', ['neighbours', ...Object.keys(PENALTIES)]],
    ['hard', ['min-shortfall', 'rewarded links']],
    ['hard', ['max-utility', 'a column']],
  ])('with %s targets and %j', async (targets, changes) => {
    const folder = projectFolder();
    let solved = 0;
    for (let seed = 0; seed < 4; seed++) {
      const project = boundedProject(seed, changes);
      const model = namedModel(project, targets, '');
      const [name, write] = seed < 2 ? ['model.lp', lpFile] : ['model.mps', mpsFile];
      writeFileSync(join(folder, name), [...write(model)].join(''));
      const optimum = cbcOptimum(folder, name) / model.objectiveFactor;
      const solving = solveProject(project, exactly({ targets, threads: 1 }));
      if (Number.isNaN(optimum)) {
        await expect(solving, `seed ${seed}`).rejects.toThrow(/^No plan can keep to \w/);
        continue;
      }
      const { objective, bound, fractions } = await solving;
      const scored = assessFractions(project, fractions, targets);
      expect(scored.broken, `seed ${seed}`).toEqual([]);
      for (const value of [objective, bound, scored.objective])
        expect(senseOf(project) * value, `seed ${seed}`).toBeCloseTo(optimum, 5);
      solved++;
    }
    expect(solved).toBeGreaterThan(0);
  });
});

const units = (...rows) => ({ 'input/pu.dat': `id,cost,status,least,most\n${rows.join('\n')}\n` });
const UNITS = units('1,10,0,0,0.5', '2,20,0,0,0.8', '3,30,0,0.25,1', '4,21,3,0,1', '5,11,0,0,0.5');
const KEYS = { PROPORTIONAL: '1', LOWERBOUND: 'least', UPPERBOUND: 'most' };
const read = (set, files = UNITS) => readProject(fiveUnits(files), { set: { ...KEYS, ...set } });
const near = (...values) => values.map((value) => expect.closeTo(value, 7));

test('the cheapest units are taken up to their bounds', async () => {
  expect([...(await solve(read({}))).fractions]).toEqual(near(0.5, 0.75, 0.25, 0, 0.5));
});

test.each(['0', '3'])('a target beyond the upper bounds takes all that they allow, with BLM %s', async (BLM) => {
  const { fractions, unreachableTargets } = await solve(read({ ABSTARGET: '3', BLM }));
  expect([...fractions]).toEqual([0.5, 0.8, 1, 0, 0.5]);
  expect(unreachableTargets).toMatchObject([{ target: 3, available: 2.8 }]);
});

test('the largest shortfall is least within the bounds and the budget', async () => {
  // The lower bound costs 7.5, half of each end 10.5, and the last 2 buy a tenth of unit 2.
  const { objective } = await solve(read({ OBJECTIVE: 'min-largest-shortfall', BUDGET: '20' }));
  expect(objective).toBeCloseTo(1 - 1.35 / 2, 7);
});

test('a budget that the lower bounds pass is named with them', async () => {
  await expect(solve(read({ OBJECTIVE: 'min-shortfall', BUDGET: '7' }))).rejects.toThrow(
    /^No plan can keep to the budget of 7 and the lower bounds\..* alone cost 7\.5\./,
  );
  expect((await solve(read({ OBJECTIVE: 'min-shortfall', BUDGET: '7.5' }))).objective).toBeCloseTo(0.875, 9);
});

test.each([
  ['2,20,0,0,50', /pu\.dat:4: unit 2 has an upper bound of 50, but a share from 0 to 1/],
  ['2,20,0,-1,1', /pu\.dat:4: unit 2 has a lower bound of -1, but/],
  ['2,20,0,0.6,0.5', /pu\.dat:4: unit 2 has a lower bound of 0\.6, above its upper bound of 0\.5/],
  ['2,20,2,0,0.5', /pu\.dat:4: unit 2 is locked in, but has an upper bound/],
  ['2,20,3,0.5,1', /pu\.dat:4: unit 2 is locked out, but has a lower bound/],
  ['2,20,0,0,NA', /pu\.dat:4: most is .* Give every unit a share/],
])('the row %s is refused', (row, message) => {
  expect(() => read({}, units('1,10,0,0,1', '', row, '3,1,0,0,1', '4,1,0,0,1', '5,1,0,0,1'))).toThrow(message);
});

test('bounds need proportional decisions', () => {
  expect(() => read({ PROPORTIONAL: '' })).toThrow('--lower-bound: LOWERBOUND needs proportional decisions');
});

test('no shortfall at all is proven optimal', async () => {
  const result = await solve(read({ OBJECTIVE: 'min-shortfall', BUDGET: '50' }));
  expect(result).toMatchObject({ objective: 0, bound: 0, status: 'optimal' });
});

test('the library measures fractions where the project allows them', () => {
  const fractions = [0.5, 0.75, 0.25, 0, 0.5];
  const { cost, held, terms } = evaluate(read({ PENALTY: 'most=2' }), fractions);
  expect([cost, held[0], terms[0].amount]).toEqual(near(33, 2, 1.35));
  expect(() => evaluate(read({}), [0, 0, 1.5, 0, 0])).toThrow('1.5 for unit 3, but a fraction from 0 to 1 is needed');
  expect(() => evaluate(readProject(fiveUnits()), fractions)).toThrow('but 0 or 1 is needed');
});

const FLAGS = ['--proportional', '--lower-bound', 'least', '--upper-bound', 'most'];

test('report and diff judge the fractions, unless their file has changed', () => {
  const placed = UNITS['input/pu.dat'].replace('most', 'most,xloc,yloc').replace(/^(\d).*/gm, '$&,$1,0');
  const cwd = fiveUnits({ 'input/pu.dat': placed });
  succeed(cwd, ...FLAGS);
  const { summary, objective, bound } = json(cwd, 'report', '.');
  expect([objective, bound]).toEqual(near(33, 33));
  expect(summary.join(' ')).toMatch(
    /4 of 5 units, 4 of them in part, at a cost of 33\. It meets every target\. It is proven optimal/,
  );
  const [, mapped] = /"Share of the unit","values":(\[.*?\])/.exec(textOf(cwd, 'output/out_overview.html'));
  expect(JSON.parse(mapped)).toEqual([0.5, 0.75, 0.25, null, 0.5]);
  expect(json(cwd, 'diff', '.', 'output', 'output').b).toMatchObject({
    cost: 33,
    targetsMissed: 0,
    broken: [],
    aboveBound: expect.closeTo(0, 7),
    mismatches: [],
  });
  writeFileSync(join(cwd, 'output', 'out_fractions.csv'), 'id,fraction\n1,0.5\n');
  expect(json(cwd, 'report', '.')).toMatchObject({ objective: 71, bound: null });
}, 60_000);

test('sweep solves each step for fractions', () => {
  const cwd = fiveUnits(UNITS);
  expect(json(cwd, 'sweep', '.', ...FLAGS, '--target', '20%,40%,60%').points).toMatchObject([
    { status: 'optimal', cost: expect.closeTo(15.25, 7), targets_met: 1 },
    { status: 'optimal', cost: expect.closeTo(33, 7), targets_met: 1 },
    { status: 'optimal', cost: expect.closeTo(56.5, 7), targets_met: 0 },
  ]);
  expect(textOf(cwd, 'output/out_sweep_plans.csv')).toContain('\n2,0,0.75,0.8\n');
}, 60_000);

test('score measures the fractions', () => {
  const cwd = fiveUnits({ ...UNITS, 'own.csv': 'id,fraction\n1,0.75\n3,0.25\n' });
  const flags = [...FLAGS, '--set', 'BLM=1'];
  succeed(cwd, ...flags);
  const { objective } = certificateIn(cwd);
  expect(json(cwd, 'score', '.')).toMatchObject({
    objective: expect.closeTo(objective, 7),
    broken: [],
    features: [{ met: true }],
  });
  expect(json(cwd, 'score', '.', 'own.csv', ...flags)).toMatchObject({
    summary: { Cost: 15, Connectivity: 4.25 },
    broken: ['the upper bounds'],
    features: [{ absolute_held: 1 }],
  });
}, 60_000);
