import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { replacementCosts } from '../../src/analysis/replacement.js';
import { currentCertificate, findJobs } from '../../src/batch/scenarios.js';
import { parseList, writeList } from '../../src/criteria/penalties/weighted-list.js';
import { lpFile } from '../../src/formats/export/lp.js';
import { namedModel } from '../../src/formats/export/named-model.js';
import { protectInputs } from '../../src/formats/marxan/outputs/protect-inputs.js';
import { evaluate, readProject, solve, writeOutputs } from '../../src/index.js';
import { solveProject } from '../../src/planning/solve.js';
import { tameProject } from '../support/advanced.js';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { allValues, softObjective } from '../support/exhaustive.js';
import { textOf } from '../support/outputs.js';
import { CONSTRAINTS, minimised, OBJECTIVES, PENALTIES, penaltiesByDefinition, senseOf } from '../support/planning.js';
import { projectFolder } from '../support/projects.js';
import { exactly } from '../support/settings.js';
import { certificateIn, FIVE_UNITS, fiveUnits, json, succeed } from '../support/small-folder.js';

const CHANGES = { ...OBJECTIVES, ...CONSTRAINTS, ...PENALTIES };
const KINDS = Object.keys(PENALTIES);

function projectWith(seed, ...changes) {
  const { project, ...luck } = tameProject(seed, 9);
  return changes.reduce((changed, name) => CHANGES[name](changed, luck), project);
}

async function expectOptimum(project, seed, valueOf = minimised(project), targets = 'hard') {
  const [optimum] = allValues(project, valueOf);
  const solving = solveProject(project, exactly({ targets, threads: 1 }));
  if (optimum === undefined) return expect(solving, `seed ${seed}`).rejects.toThrow(/^No plan can keep to \w/);
  const { objective, bound, plans } = await solving;
  for (const value of [senseOf(project) * objective, senseOf(project) * bound, valueOf(plans[0])])
    expect(value, `seed ${seed}`).toBeCloseTo(optimum, 6);
}

describe('equals exhaustive search', () => {
  test.each(KINDS)('with %s', async (kind) => {
    for (let seed = 0; seed < 20; seed++) await expectOptimum(projectWith(seed, kind), seed);
  });

  test.each(Object.keys({ ...OBJECTIVES, ...CONSTRAINTS }))('with every penalty and %s', async (name) => {
    for (let seed = 50; seed < 55; seed++) await expectOptimum(projectWith(seed, name, ...KINDS), seed);
  });

  test('with soft targets', async () => {
    for (let seed = 0; seed < 12; seed++) {
      const project = projectWith(seed, ...KINDS);
      const valueOf = (plan) => softObjective(project)(plan) + penaltiesByDefinition(project, plan);
      await expectOptimum(project, seed, valueOf, 'soft');
    }
  });
});

test.skipIf(!HAS_CBC)('an exported model has the same optimum', () => {
  const folder = projectFolder();
  for (let seed = 0; seed < 6; seed++) {
    const project = projectWith(seed, ...KINDS);
    // The export gives a target as it was written, so the project must be able to meet it.
    const valueOf = (plan) => softObjective(project)(plan) + penaltiesByDefinition(project, plan);
    const model = namedModel(project, 'soft', '');
    writeFileSync(join(folder, 'model.lp'), [...lpFile(model)].join(''));
    expect(cbcOptimum(folder, 'model.lp') / model.objectiveFactor).toBeCloseTo(allValues(project, valueOf)[0], 5);
  }
});

test.each([
  ['a b.dat=2, c=-1e-3', ['a b.dat', '2'], ['c', '-1e-3']],
  ['year=2020.dat=1,north,south.dat=.5', ['year=2020.dat', '1'], ['north,south.dat', '.5']],
  ['a=1,2020.dat=0,1', ['a', '1'], ['2020.dat', '0', '1']],
  ['"year=1,run=2"=3', ['year=1,run=2', '3']],
])('the list %s is read, and written back', (text, ...items) => {
  const list = items.map(([source, ...weights]) => ({ source, weights }));
  expect([parseList(text), parseList(writeList(list))]).toEqual([list, list]);
});

const FLOWS = {
  'input/pairs.dat': 'id1,id2,boundary\n1,2,8\n2,1,8\n1,2,8\n2,2,3\n1,5,1\n',
  'input/flow, v=2.dat': 'id1,id2,boundary\n2,4,1\n2,4,0.5\n4,2,7\n5,3,2\n1,1,9\n',
};
const KEYS = { PENALTY: 'area=0.5', REWARDLINKS: 'pairs.dat=2', CHARGELINKS: 'flow, v=2.dat=4' };
const read = (set, files = {}) => readProject(fiveUnits({ ...FLOWS, ...files }), { set });

test('a pair is rewarded once, and a link is charged wherever it leaves the plan', () => {
  const project = read({ ...KEYS, LOCKOUT: '3' });
  const amounts = (plan) => evaluate(project, plan).terms.map(({ amount, value }) => [amount, value]);
  expect(amounts([1, 1, 0, 0, 0])).toEqual([
    [6, 3],
    [11, -22],
    [1.5, 6],
  ]);
  expect(amounts([1, 0, 0, 0, 1])).toEqual([
    [10, 5],
    [1, -2],
    [2, 8],
  ]);
  expect(evaluate(project, [1, 1, 0, 0, 0])).toMatchObject({ objective: 30, score: 30, connectivity: 5 });
});

test('lines of input.dat add up', () => {
  const project = read({}, { 'input.dat': 'PENALTY area=1\nPENALTY xloc=2\nPenalty weights are guesses\n' });
  expect(evaluate(project, [0, 0, 0, 0, 1]).terms.map(({ value }) => value)).toEqual([5, 10]);
});

test('these links do not make units neighbours', async () => {
  const { plans } = await solve(read({ REWARDLINKS: 'pairs.dat=0.1', CONTIGUOUS: '1' }));
  expect([...plans[0]]).toEqual([1, 1, 0, 0, 0]);
});

test.each([
  [{ PENALTY: 'area' }, /--penalty: PENALTY is "area", but a column, = and a weight are needed/],
  [{ PENALTY: 'area=1e999' }, /a weight are needed/],
  [{ PENALTY: 'area=1e308' }, /the values of "area", with a weight of 1e\+308, are too large/],
  [{ REWARDLINKS: 'pairs.dat=-1e308' }, /too large to add up/],
  [{ PENALTY: 'area=0,5' }, /"area" has 2 weights/],
  [{ PENALTY: 'area=1,AREA=2' }, /"AREA" is named twice/],
  [{ PENALTY: 'risk=1' }, /pu\.dat has no column "risk"/],
  [{ CHARGELINKS: 'none.dat=1' }, /"none\.dat" is not in the folder/],
  [{ REWARDLINKS: 'flow, v=2.dat=1' }, /v=2\.dat:3: this pair has the value 0\.5, but 1 on line 2/],
  [{ REWARDLINKS: 'odd.dat=1' }, /odd\.dat:2: unit 9 is not in/],
])('%j is refused', (set, message) => {
  expect(() => read(set, { 'input/odd.dat': 'id1,id2,boundary\n1,9,1\n' })).toThrow(message);
});

test.each(Object.entries(KEYS))('a project with zones refuses %s', (key, value) => {
  const zones = { 'input/zones.dat': 'zoneid,zonename\n1,open\n2,reserve\n' };
  expect(() => read({ [key]: value, ZONESNAME: 'zones.dat' }, zones)).toThrow(
    `${key} cannot be used in a project with`,
  );
});

test('a links file is an input: protected, recorded, and watched by batch', async () => {
  const folder = fiveUnits({ ...FLOWS, 'input.dat': `${FIVE_UNITS['input.dat']}REWARDLINKS pairs.dat=2\n` });
  const [job] = findJobs([folder], {}, {});
  const file = join(folder, 'input', 'pairs.dat');
  expect(() => protectInputs(job.setup, [file])).toThrow(/this input file would be replaced/);
  const project = readProject(folder, { cwd: folder });
  const result = await solve(project);
  writeOutputs(project, result);
  expect(currentCertificate(job)).toMatchObject({ objective: 8, terms: [{ source: 'pairs.dat', value: -22 }] });
  const settings = { targets: 'hard', gap: 0, threads: 1, seed: 1 };
  // Without unit 2, units 1 and 5 cost 21 and earn 2.
  expect((await replacementCosts(project, result.plans[0], settings)).costs[1]).toBeCloseTo(11, 9);
  writeFileSync(file, `${readFileSync(file, 'utf8')}4,5,1\n`);
  expect(currentCertificate(job)).toBeUndefined();
});

test('the commands show each term apart', () => {
  const cwd = fiveUnits(FLOWS);
  const flags = ['--penalty', 'area=0.5', '--reward-links', 'input/pairs.dat=2', '--charge-links', 'flow, v=2.dat=4'];
  const row = /Links kept in pairs\.dat +11 +2 +-22\n/;
  expect(succeed(cwd, ...flags)).toMatch(row);
  expect(certificateIn(cwd)).toMatchObject({ objective: 17, bound: 17, bestPlan: { score: 30 } });
  expect(succeed(cwd, 'score', '.')).toMatch(row);
  expect(succeed(cwd, 'diff', '.', 'output', 'output', ...flags)).toMatch(/Links lost in flow, v=2\.dat +1\.5 +1\.5/);
  expect(json(cwd, 'report', '.', '--out', 'report.html', '--reward-links', 'pairs.dat=2').bound).toBe(17);
  expect(json(cwd, 'report', '.', '--out', 'other.html', '--reward-links', 'pairs.dat=3').bound).toBeNull();
  expect(textOf(cwd, 'report.html')).toContain('Sum of area');

  const { points } = json(cwd, 'sweep', '.', '--reward-links', 'pairs.dat=0,2', '--charge-links', 'flow, v=2.dat=0');
  expect(points).toMatchObject([
    { weight: 0, objective: 21, 'reward-links:pairs.dat': 1 },
    { weight: 2, objective: 8, 'reward-links:pairs.dat': 11 },
  ]);
  expect(textOf(cwd, 'output/out_sweep.csv')).toContain(',"charge-links:flow, v=2.dat",');
}, 60_000);
