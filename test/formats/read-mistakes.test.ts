import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { faultOf, projectFolder, read } from '../support/projects.js';
import { command } from '../support/command.js';

const ROW_OF_FOUR = {
  'input.dat': 'BOUNDNAME bound.dat\nSCENNAME out\nSAVEBEST 3\nSAVETARGMET 3\nSAVESPEC 3\n',
  'input/pu.dat': 'id,cost,status,area\n1,1,0,1\n2,2,0,1\n3,3,0,1\n4,4,0,1\n',
  'input/spec.dat': 'id,target,name\n1,2,oak\n',
  'input/puvspr.dat': 'species,pu,amount\n1,1,1\n1,2,1\n1,3,1\n1,4,1\n',
  'input/bound.dat': '1,2,1\n2,3,1\n3,4,1\n',
};

describe('prose in input.dat', () => {
  it.each([
    'blm 2 was too high',
    'blm 2',
    'cm 2',
    'BLM 2 was too high',
    'BLM was set by eye',
    'Inputdir is on the shared drive',
    'INPUTDIR and OUTPUTDIR were moved',
    'Targets revised',
    'TARGETS AND PENALTIES',
    'Budget 2021/22',
    'BUDGET 2021 was cut',
    'Limits 2020',
    'Puname changed last week',
    'Numreps 10 gave the same',
  ])('%j changes nothing', (note) => {
    for (const text of [`BLM 0.5\n${note}`, `${note}\nBLM 0.5`]) {
      const { boundaryWeight, scenario } = read({ 'input.dat': text });
      expect([boundaryWeight, [...scenario.entries.keys()]]).toEqual([0.5, ['BLM']]);
    }
  });

  it('is named in the errors that it may cause', () => {
    expect(faultOf({ 'input.dat': 'BLM 0\nPuname changed' })).toContain('input.dat:2: "Puname changed" is read as');
    const { status, stderr } = command(projectFolder({ ...ROW_OF_FOUR, 'input.dat': 'BLM 0\nBudget 2' }), '.');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/No plan can[^]*input.dat:2: "Budget 2"/)]);
  });
});

it.each([
  ['id,cost,locked_in,locked_out\n7,1,TRUE,FALSE\n', '"locked_in" and "locked_out" look like locks'],
  ['id,cost,PU_STATUS\n7,1,2\n', '"pu_status" looks like locks'],
  ['id,cost\n7,-9999\n0,-2\n', 'no-data value (-9999; first: id 7). The cost is negative for 2 units'],
  ['id,cost\n7,-3.4028235e+38\n', 'no-data value (-3.4028235e+38'],
])('the units %j get a notice', (text, notice) => {
  expect(read({ 'input.dat': 'BLM 0', 'input/pu.dat': text }).notices).toContainEqual(expect.stringContaining(notice));
});

it('takes neither a block nor a large cost for a mistake', () => {
  expect(read({ 'input/pu.dat': 'id,cost,block\n7,999999,1\n0,1,1\n30,1,2\n' }).notices).toEqual([]);
});

it.each([
  ['id,prop,name\n1,0.5,oak\n2,0.3,orchid\n', []],
  ['id,target,name\n1,2,oak\n2,1,orchid\n', ['--set', 'MISSLEVEL=0']],
  ['id,name\n1,oak\n2,orchid\n', ['--log-targets', '1:100%,10:10%']],
])('a feature in no unit is named and not met, with %j', (features, flags) => {
  const cwd = projectFolder({ ...ROW_OF_FOUR, 'input/spec.dat': features });
  expect(command(cwd, '.', ...flags).stdout).toMatch(/in no unit.*orchid \(id 2\)[^]*met for 1 of 2 features/);
  expect(readFileSync(join(cwd, 'output/out_mvbest.csv'), 'utf8')).toMatch(/^2,orchid,.*,no,0\.0+$/m);
  expect(command(cwd, 'check', ...flags).stdout).not.toContain('Every target can be reached');
  expect(command(cwd, 'score', '.', '--json', ...flags).stdout).toMatch(/"feature": "orchid",\s+"met": false/);
  const counted = command(cwd, '.', '--objective', 'max-features', '--budget', '100%', ...flags);
  expect(counted.stdout).toMatch(/Objective: 0\.99\d* \(the number of targets met/);
});

describe('check', () => {
  const locked = { 'input/pu.dat': 'id,cost,status\n1,1,2\n2,2,3\n3,3,0\n4,4,2\n' };

  it.each([
    [locked, ['--budget', '4'], 'the budget of 4: with the locked-in units, the least is 5'],
    [{}, ['--budget', '2.5'], 'the budget of 2.5 and the targets'],
    [{}, ['--limit', 'area>=5'], 'give at most 4'],
    [{}, ['--limit', 'area<=1'], 'the limit area <= 1 and the targets'],
    [{}, ['--neighbours', '2', '--budget', '9'], 'neighbours'],
    [locked, ['--contiguous'], 'contiguity and the locked units'],
  ])('reports conflict %#', (files, flags, message) => {
    const { status, stderr } = command(projectFolder({ ...ROW_OF_FOUR, ...files }), 'check', ...flags);
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  });

  it('passes a budget that is just enough', () => {
    const { status, stdout } = command(projectFolder(ROW_OF_FOUR), 'check', '--budget', '3');
    expect([status, stdout]).toEqual([0, expect.stringContaining('There is such a plan')]);
  });
});

describe("names in Marxan's tables", () => {
  const legacy = Buffer.from([0xc1, 0x67, 0x80, 0x81, 0x8d, 0x92, 0xe0, 0xa0]);
  const start = 'id,target,name\n1,2,';

  it.each([
    ['a code page', Buffer.concat([Buffer.from(start), legacy, Buffer.from('\r\n')]), legacy],
    ['UTF-8', Buffer.from(`${start}Águila 海\n`), Buffer.from('Águila 海')],
    ['UTF-16', Buffer.from(`\ufeff${start}Águila 海\n`, 'utf16le'), Buffer.from('Águila 海')],
  ])('come whole from %s', (_, content, name) => {
    const cwd = projectFolder({ ...ROW_OF_FOUR, 'input/spec.dat': content });
    command(cwd, '.');
    for (const table of ['out_mvbest.csv', 'out_spec.csv'])
      expect(readFileSync(join(cwd, 'output', table), 'latin1')).toContain(`\n1,${name.toString('latin1')},`);
  });
});
