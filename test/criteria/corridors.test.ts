import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { readProject, solve } from '../../src/index.js';
import { COMMAND, command } from '../support/command.js';
import { textOf } from '../support/outputs.js';
import { bestIn, certificateIn, FIVE_UNITS, fiveUnits, json, succeed } from '../support/small-folder.js';

/** Heath grows in all five units of the line, and fen only at its two ends. Unit 4 has little forest. */
const FILES = {
  'input/pu.dat': 'id,cost,status,forest\n1,10,0,1\n2,20,0,1\n3,30,0,0.5\n4,21,0,0.1\n5,11,0,1\n',
  'input/spec.dat': 'id,target,spf,name\n1,2,1,heath\n7,2,1,fen\n9,1,0,moss\n',
  'input/puvspr.dat': `${FIVE_UNITS['input/puvspr.dat']}7,1,1\n7,5,1\n`,
};

const read = (set, files = {}) => readProject(fiveUnits({ ...FILES, ...files }), { set });
const best = async (set, files) => (await solve(read(set, files))).plans[0].join('');

test.each([
  [{}, '10001'],
  [{ CONTIGUOUSFEATURES: '1' }, '11001'],
  [{ CONTIGUOUSFEATURES: '1', LOCKOUT: '2' }, '10011'],
  [{ CONTIGUOUSFEATURES: '7', CROSSABLE: 'forest>=0.1' }, '11111'],
  [{ CONTIGUOUSFEATURES: 'ALL', CROSSABLE: 'cost <= 30' }, '11111'],
  // Unit 1 holds heath, but may not be used, so its amount does not count.
  [{ CONTIGUOUSFEATURES: '1', CROSSABLE: 'cost>=11' }, '10011'],
  [{ CONTIGUOUSFEATURES: '9' }, '10001'],
  [{ CONTIGUOUSFEATURES: '1', OBJECTIVE: 'min-shortfall', BUDGET: '31' }, '11000'],
])('%j gives the plan %s', async (set, plan) => {
  expect(await best(set)).toBe(plan);
});

test('occurrences must lie in the patch too', async () => {
  const files = { 'input/spec.dat': 'id,target,targetocc,spf\n1,0,3,1\n7,0,0,1\n' };
  expect(await best({ CONTIGUOUSFEATURES: '1' }, files)).toBe('11100');
});

test('the user is told what asks for nothing, and what stays hard', () => {
  const { notices } = read({ CONTIGUOUSFEATURES: '1,9', OBJECTIVE: 'max-utility', BUDGET: '40' });
  expect(notices.join('\n')).toMatch(/No patch is asked for feature 9[^]*Even with max-utility/);
});

test.each([
  [{ CONTIGUOUSFEATURES: 'heath' }, /"all" or the ids of features are needed/],
  [{ CONTIGUOUSFEATURES: '1,4' }, /no feature has the id 4/],
  [{ CROSSABLE: 'forest>=1' }, /applies only to contiguous features/],
  [{ CONTIGUOUSFEATURES: '1', CROSSABLE: 'forest' }, /a column, >= or <=, and a number are needed/],
  [{ CONTIGUOUSFEATURES: '1', CROSSABLE: 'slope<=3' }, /pu\.dat has no column "slope"/],
])('%j is refused', (set, message) => {
  expect(() => read(set)).toThrow(message);
});

test('it needs links, whole units and no zones', async () => {
  const set = { CONTIGUOUSFEATURES: '1' };
  expect(() => read(set, { 'input/bound.dat': 'id1,id2,boundary\n1,1,4\n' })).toThrow(/no units are known to touch/);
  await expect(best({ ...set, PROPORTIONAL: '1' })).rejects.toThrow(/cannot be combined with one patch for feature 1/);
  const zones = { 'input/zones.dat': 'zoneid,zonename\n1,open\n2,reserve\n' };
  expect(() => read({ ...set, ZONESNAME: 'zones.dat' }, zones)).toThrow(
    'CONTIGUOUSFEATURES cannot be used in a project',
  );
});

test.each([[[]], [['check']]])('a feature that no patch can hold is named, with a remedy: %j', (args) => {
  const { status, stdout, stderr } = command(fiveUnits(FILES), ...args, '--contiguous-features', 'all');
  expect(status).toBe(1);
  expect(stdout + stderr).toMatch(/No plan can keep to[^]*fen \(id 7\): target 2, most in one patch 1\n.*--crossable/);
  expect(stdout + stderr).not.toContain('heath (id 1)');
});

test('it is a flag, a key and a variable, in every command', () => {
  const cwd = fiveUnits(FILES);
  const flags = ['--contiguous-features', '1'];
  succeed(cwd, ...flags);
  expect([bestIn(cwd), certificateIn(cwd)]).toMatchObject([[1, 2, 5], { objective: 41, bound: 41 }]);
  expect(command(cwd, 'score', '.', '1,5', ...flags).stdout).toContain('one patch for feature 1');
  expect(json(cwd, 'report', '.', '--out', 'report.html', ...flags).bound).toBe(41);
  expect(textOf(cwd, 'report.html')).toContain('one patch for feature 1');
  expect(succeed(cwd, 'export', ...flags)).toMatch(/held_f1_1: \+ 1 in_f1_1 /);
  const { points } = json(cwd, 'sweep', '.', '--target', '20%,40%', ...flags);
  expect(points).toMatchObject([{ objective: 10 }, { objective: 30 }]);

  const keyed = fiveUnits({
    ...FILES,
    'input.dat': `${FIVE_UNITS['input.dat']}CONTIGUOUSFEATURES 1\nCROSSABLE cost>=11\n`,
  });
  succeed(keyed);
  expect(bestIn(keyed)).toEqual([1, 4, 5]);
  const env = { ...process.env, MARXAN_EXACT_CROSSABLE: 'forest>=0.5' };
  expect(spawnSync(process.execPath, [COMMAND], { cwd: keyed, env }).status).toBe(0);
  expect(bestIn(keyed)).toEqual([1, 2, 5]);
});
