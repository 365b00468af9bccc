import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readScenario } from '../../../src/formats/marxan/input-dat/read-scenario.js';
import { readData } from '../../../src/formats/marxan/inputs/read-project.js';
import { evaluatePlan } from '../../../src/project/evaluate.js';
import { ROOT, SHARED } from '../../support/outputs.js';
import { inputWith, noticesOf, readZoned, ZONED_FILES, type Zoned } from './folder.js';

const modelOf = ({ units, features, amounts, links, zones }: Zoned): unknown => ({
  units,
  features,
  amounts,
  links,
  zones,
});

describe('a folder with every kind of file', () => {
  it('is read by id, in the order of its files', () => {
    const project = readZoned();
    expect(project.zones).toEqual({
      count: 3,
      costCount: 2,
      ids: Float64Array.of(5, 2, 9),
      names: ['open', 'partial', 'reserve'],
      costs: Float64Array.of(0, 0.5, 6, 0, 0.25, 4, 0, 1, 10, 0, 4, 17),
      boundaryCosts: Float64Array.of(0, 1, 3, 1, 0, 0.5, 3, 0.5, -1),
      contributions: Float64Array.of(0, 0, 0.5, 0, 1, 0.75),
      targets: Float64Array.of(0, 2, 0, 0, 4, 0),
      occurrenceTargets: Float64Array.of(0, 0, 0, 0, 0, 1),
      locks: Int16Array.of(2, -1, -1, 0),
      permitted: Uint8Array.of(0, 0, 1, 1, 1, 0, 1, 1, 1, 1, 0, 0),
      limits: [],
    });
    expect([...project.units.costs]).toEqual([5, 3.5, 8, 9]);
    expect(project.units.locations?.x).toEqual(Float64Array.of(0, 1, 2, 3));
    expect(noticesOf(project)).toBe('');
  });

  it('lists each file among its inputs', () => {
    const names = Object.keys(ZONED_FILES).map((path) => path.replace('input/', ''));
    expect(
      readZoned()
        .inputs.map(({ name }) => name)
        .sort(),
    ).toEqual(names.sort());
  });

  const rowsOf = (text: string): string[] => text.trimEnd().split('\n');
  const quoted = (row: string): string => row.replace(/[a-z]\w*/g, '"$&"');
  const NAMED = ['pu.dat', 'spec.dat'];
  it.each<[string, (text: string, name: string) => string | Buffer]>([
    ['tabs and CRLF, with blank lines', (text) => text.replaceAll(',', '\t').replaceAll('\n', '\r\n\r\n')],
    ['runs of spaces', (text) => text.replaceAll(',', '   ')],
    ['semicolons and decimal commas', (text) => text.replaceAll(',', ';').replaceAll('.', ',')],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['no headers', (text, name) => (NAMED.includes(name) ? text : rowsOf(text).slice(1).join('\n'))],
    ['a title', (text) => `Made for the second workshop\n\n${text}`],
    ['headers in capitals', (text) => text.replace(/.*/, (header) => header.toUpperCase())],
    [
      "R's write.csv",
      (text) =>
        rowsOf(text)
          .map((row, at) => `"${at || ''}",${quoted(row)}`)
          .join('\n'),
    ],
    [
      "R's write.table",
      (text) =>
        rowsOf(text)
          .map((row, at) => `${at ? `"${at}" ` : ''}${quoted(row).replaceAll(',', ' ')}`)
          .join('\n'),
    ],
    [
      'unquoted row names',
      (text) =>
        rowsOf(text)
          .map((row, at) => `${at ? `${at}\t` : ''}${row.replaceAll(',', '\t')}`)
          .join('\n'),
    ],
    [
      'columns in reverse',
      (text) =>
        rowsOf(text)
          .map((row) => row.split(',').reverse().join())
          .join('\n'),
    ],
    ['each row twice', (text, name) => (name === 'bound.dat' ? text : text + rowsOf(text).slice(1).join('\n'))],
  ])('is the same with %s', (_, retype) => {
    const data = Object.entries(ZONED_FILES).filter(([path]) => path !== 'input.dat');
    const files = data.map(([path, text]) => [path.slice(6), retype(text, path.slice(6))] as const);
    expect(modelOf(readZoned(Object.fromEntries(files)))).toEqual(modelOf(readZoned()));
  });

  it.each(['zonecost.dat', 'zoneboundcost.dat', 'zonetarget.dat', 'pulock.dat', 'puzone.dat'] as const)(
    'has a notice for a %s without rows, and a fault for an empty one',
    (name) => {
      const [header] = rowsOf(ZONED_FILES[`input/${name}`]);
      expect(noticesOf(readZoned({ [name]: header }))).toContain(`${name} has no rows, so`);
      expect(() => readZoned({ [name]: '' })).toThrow(`${name}:1: the file is empty`);
    },
  );

  it('has all its faults told at once', () => {
    const files = {
      'zones.dat': 'zoneid,zonename\n5,open\n2,partial\n9,reserve\n2,buffer\n',
      'pu.dat': ZONED_FILES['input/pu.dat'].replace('0.5', 'n/a'),
      'zonecost.dat': 'zoneid,costid,multiplier\n4,1,1\n9,3,1\n',
      'zoneboundcost.dat': 'zoneid1,zoneid2,cost\n5,1,1\n',
      'zonecontrib.dat': 'zoneid,speciesid,fraction\n2,7,-0.5\n',
      'zonetarget.dat': 'zoneid,speciesid,target,targettype\n9,7,4,5\n',
      'pulock.dat': 'puid,zoneid\n20,2.5\n',
      'puzone.dat': undefined,
    };
    const faults = [
      'The inputs have 9 faults',
      'zones.dat:5: zone 2 is already listed on line 3',
      'pu.dat:3: fishing is "n/a"',
      'zonecost.dat:2: zone 4 is not in input.zones.dat',
      'zonecost.dat:3: cost 3 is not in input.costs.dat',
      'zoneboundcost.dat:2: zone 1 is not in',
      'zonecontrib.dat:2: fraction is -0.5',
      'zonetarget.dat:2: targettype is 5',
      'pulock.dat:2: the zone id is 2.5',
      'input.dat:11: the permitted-zones file "puzone.dat" is not in',
    ];
    expect(() => readZoned(files)).toThrow(new RegExp(faults.join('[^]*')));
  });
});

describe('names', () => {
  it.each(['zoneid,zonename\n5,general use\n2,partial\n9,"no take"\n', '5 general use\n2 partial\n9 no take\n'])(
    'keep their spaces in %j',
    (text) => {
      const project = readZoned({ 'zones.dat': text });
      expect(project.zones.names).toEqual(['general use', 'partial', 'no take']);
      expect(noticesOf(project)).toContain('"general use" is kept whole');
    },
  );

  it.each([
    ['', /zones.dat:1: the file is empty/],
    ['zoneid,zonename\nNA,open\n2,partial\n9,reserve\n', /zones.dat:2: the zone id is "NA"/],
    ['zoneid,zonename\n', /no zone follows the header/],
    ['zoneid,zonename\n5,open\n2,\n9,reserve\n', /zones.dat:3: zone 2 has no name/],
    [Array.from({ length: 256 }, (_, id) => `${id},z${id}`).join('\n'), /256 zones, but at most 255/],
  ])('are needed, and few: case %#', (text, fault) => {
    expect(() => readZoned({ 'zones.dat': text })).toThrow(fault);
  });
});

describe('costs', () => {
  it('are 1 without their column', () => {
    const project = readZoned({ 'costs.dat': '2,fishing\n1,forestry\n' });
    expect([...project.units.costs]).toEqual([2, 1.5, 3, 9]);
    expect(noticesOf(project)).toContain('has no "forestry" column, so that cost is 1');
  });

  it('are refused where the column is a slip away', () => {
    expect(() => readZoned({ 'costs.dat': '2,fishng\n1,land\n' })).toThrow(/"fishng", but one is named "fishing"/);
  });

  it('are found in any case, and may share a column', () => {
    const project = readZoned({ 'costs.dat': '2,Land\n1,land\n' });
    expect([...project.units.costs]).toEqual([8, 6, 12, 2]);
    expect(noticesOf(project)).toContain('the cost "Land" is read from a column that is spelt another way');
  });

  it('are the same in every zone without a zone cost file', () => {
    const project = readZoned({}, { ZONECOSTNAME: '' });
    expect([...project.zones.costs.subarray(0, 6)]).toEqual([5, 5, 5, 3.5, 3.5, 3.5]);
    expect(noticesOf(project)).toContain('cost has NO EFFECT');
  });

  it('take the later of two multipliers, and name a cost that has none', () => {
    const project = readZoned({ 'zonecost.dat': '9,1,1\n9,1,3\n' });
    expect(project.zones.costs[2]).toBe(12);
    expect(noticesOf(project)).toMatch(/no row for "fishing"[^]*zonecost.dat:2: 3 replaces the 1/);
  });
});

describe('zone boundary costs', () => {
  it('are all 1 without a file', () => {
    const project = readZoned({}, { ZONEBOUNDCOSTNAME: '' });
    expect([...new Set(project.zones.boundaryCosts)]).toEqual([1]);
    expect(noticesOf(project)).toContain('BLM 2 has NO EFFECT');
  });

  it('take the later of two directions', () => {
    const project = readZoned({ 'zoneboundcost.dat': '5,2,1\n2,5,4\n' });
    expect([project.zones.boundaryCosts[1], project.zones.boundaryCosts[3]]).toEqual([4, 4]);
    expect(noticesOf(project)).toContain('zoneboundcost.dat:2: 4 replaces the 1');
  });

  it('need links', () => {
    expect(noticesOf(readZoned({}, { BOUNDNAME: '' }))).toContain('NO EFFECT, because no units are linked');
  });

  it.each([
    [inputWith('BLM 2', 'BLM 0'), /2\.01, because it has zone boundary costs and BLM 0.*NO EFFECT.*set BLM 1/],
    [inputWith('BLM 2', 'BLM 2\nAVAILABLEZONE 1'), /2\.01, because it has AVAILABLEZONE.*multiplied by 2.*set BLM 1/],
    [inputWith(/ZONEBOUND.*/, 'AVAILABLEZONE 1'), /2\.01.*charged BLM for each boundary of the first zone/],
    [{ 'zonetarget.dat': '9,7,4\n' }, /2\.01, because a zone target has no type/],
  ])('are explained to a folder for 2.01: case %#', (files, notice) => {
    expect(noticesOf(readZoned(files))).toMatch(notice);
  });

  it('are switched off without a word by a BLM of 0 for this run', () => {
    expect(noticesOf(readZoned({}, { BLM: '0' }))).toBe('');
  });
});

describe('contributions', () => {
  const only = (key: string): Record<string, string> => ({ ZONECONTRIBNAME: '', [key]: 'zonecontrib.dat' });

  it('may be given by zone', () => {
    const { zones } = readZoned({ 'zonecontrib.dat': 'zoneid,fraction\n2,0.25\n9,1\n' }, only('ZONECONTRIB2NAME'));
    expect([...zones.contributions]).toEqual([0, 0, 0.25, 0.25, 1, 1]);
  });

  it('may vary by unit', () => {
    const text = 'zoneid,puid,speciesid,fraction\n9,10,3,0.5\n2,10,7,0.25\n9,40,7,1\n9,40,3,1\n';
    const project = readZoned({ 'zonecontrib.dat': text }, only('ZONECONTRIB3NAME'));
    expect([...evaluatePlan(project, Uint8Array.of(2, 1, 2, 2)).held]).toEqual([6, 0]);
    expect([...evaluatePlan(project, Uint8Array.of(1, 2, 2, 2)).held]).toEqual([0, 1]);
  });

  it('come from one file', () => {
    expect(() => readZoned({}, { ZONECONTRIB2NAME: 'zonecontrib.dat' })).toThrow(
      /ZONECONTRIBNAME and ZONECONTRIB2NAME/,
    );
  });

  it.each([
    [{}, { ZONECONTRIBNAME: '' }, 'No contribution file is given'],
    [{ 'zonecontrib.dat': 'zoneid,speciesid,fraction\n' }, {}, 'has no rows, so every zone contributes in full'],
  ])('are all 1 where none is given: case %#', (files, set, notice) => {
    const project = readZoned(files, set);
    expect([...new Set(project.zones.contributions)]).toEqual([1]);
    expect(noticesOf(project)).toContain(notice);
  });

  it.each([
    ['9,-1,1\n', [0, 0, 0, 0, 1, 1], 'feature -1 is read as every feature'],
    ['9,7,1\n9,8,1\n', [0, 0, 0, 0, 1, 0], /no zone contributes to the target of 1 feature[^]*:2: feature 8 is not in/],
    ['9,7,50\n9,3,1\n', [0, 0, 0, 0, 50, 1], 'Write 50% as 0.5'],
  ])('%j get a notice', (text, expected, notice) => {
    const project = readZoned({ 'zonecontrib.dat': text });
    expect([...project.zones.contributions]).toEqual(expected);
    expect(noticesOf(project)).toMatch(notice);
  });
});

describe('zone targets', () => {
  it('for one feature are an exception to an earlier row for all', () => {
    const project = readZoned({ 'zonetarget.dat': '9,-1,0.5,1\n9,3,1,0\n2,-1,0.5,3\n5,7,1.2,2\n' });
    expect([...project.zones.targets]).toEqual([0, 0, 0, 0, 5, 1]);
    expect([...project.zones.occurrenceTargets]).toEqual([2, 0, 2, 1, 0, 0]);
    expect(noticesOf(project)).toBe('');
  });

  it('of the second file come last', () => {
    const project = readZoned({ 'all.dat': 'zoneid,target,targettype\n9,0.5,1\n' }, { ZONETARGET2NAME: 'all.dat' });
    expect([...project.zones.targets]).toEqual([0, 2, 0, 0, 5, 4]);
    expect(noticesOf(project)).toContain('all.dat:2: 5 replaces the 4');
  });

  it.each(['zoneid,speciesid,target\n9,7,4\n', 'zoneid,speciesid,target,targettype\n9,7,4\n', 'z,f,t,k\n9,7,4,\n'])(
    'without a type are amounts in %j',
    (text) => {
      const project = readZoned({ 'zonetarget.dat': text });
      expect([...project.zones.targets]).toEqual([0, 0, 0, 0, 4, 0]);
      expect(noticesOf(project)).toContain('zonetarget.dat:2: the target has no type');
    },
  );

  it('take a share of the units that hold a feature, rounded up exactly', () => {
    const ids = Array.from({ length: 100 }, (_, at) => at + 1);
    const project = readZoned({
      'pu.dat': `id,land,fishing\n${ids.map((id) => `${id},1,1`).join('\n')}`,
      'puvspr.dat': ids.map((id) => `7,${id},1\n3,${id},${id % 2}`).join('\n'),
      'zonetarget.dat': '9,7,0.07,3\n9,3,0.5,3\n',
    });
    expect([...project.zones.occurrenceTargets.subarray(4)]).toEqual([7, 25]);
    expect(noticesOf(project)).toMatch(/would ask for 8.* 2 rows in all/);
  });

  it('are enough, but some target is expected', () => {
    const files = { 'spec.dat': 'id,name\n7,reef\n3,kelp\n' };
    expect(noticesOf(readZoned(files))).toBe('');
    expect(noticesOf(readZoned(files, { ZONETARGETNAME: '' }))).toContain('No target is set');
  });
});

describe('locks', () => {
  it.each([
    [{ 'pulock.dat': '20,NA\n40,9\n' }, [2, -1, -1, -1], 'pulock.dat:1: no zone is given'],
    [{ 'pulock.dat': '40,9\n20,NA\n99,9\n' }, [2, -1, -1, -1], /pulock.dat:3: unit 99 is not in/],
    [{ 'pulock.dat': '40,9\n20,4\n' }, [2, -1, -1, -1], /pulock.dat:2: zone 4 is not in/],
    [{ 'pulock.dat': '40,9\n40,2\n' }, [1, -1, -1, -1], 'The later row counts'],
    [{ 'pulock.dat': '10,9\n' }, [-1, 2, -1, -1], 'the zone of the lock is not listed for 1 unit (first: id 10)'],
    [{ 'puzone.dat': '30,2\n' }, [2, -1, 1, 0], 'only one zone is listed for 1 unit (first: id 30)'],
  ])('%j give %j', (files, locks, notice) => {
    const project = readZoned(files);
    expect([...project.zones.locks]).toEqual(locks);
    expect(noticesOf(project)).toMatch(notice);
    for (const [unit, zone] of locks.entries())
      if (zone >= 0)
        expect([...project.zones.permitted.subarray(3 * unit, 3 * unit + 3)]).toEqual(
          [0, 1, 2].map((own) => Number(own === zone)),
        );
  });

  it('do not come from a status where the zones are named', () => {
    const project = readZoned({ 'pu.dat': 'id,status,land,fishing\n40,2,1,1\n10,free,1,1\n30,3,1,1\n20,0,1,1\n' });
    expect([...project.zones.locks]).toEqual([2, -1, -1, 0]);
    expect(noticesOf(project)).toContain('status is 2 or 3 for 1 unit (first: id 30), but a status names no zone');
  });
});

describe('features', () => {
  it('keep a target beside a prop, and know fpf', () => {
    const project = readZoned({ 'spec.dat': 'id,target,prop,fpf\n7,0,0.5,3\n3,2,0,4\n' });
    expect([...project.features.targets, ...project.features.penaltyFactors]).toEqual([5, 2, 3, 4]);
    expect(noticesOf(project)).toMatch(/^[^\n]*target is used for 1 feature without a prop[^\n]*$/);
  });

  it.each(['target2', 'sepnum', 'ptarget1d', 'ptarget2d'])('cannot have a %s', (column) => {
    const text = `id,target,sepdistance,${column}\n7,1,9,0\n3,1,9,${column.startsWith('p') ? 0.9 : 2}\n`;
    expect(() => readZoned({ 'spec.dat': text })).toThrow(new RegExp(`^input.spec.dat:3: ${column} is .* Set it to 0`));
  });

  it('may have those columns if they ask for nothing', () => {
    const text = 'id,target,target2,sepnum,sepdistance,ptarget1d\n7,1,0,1,50,-1\n3,1,-1,3,0,0\n';
    expect([...readZoned({ 'spec.dat': text }).features.targets]).toEqual([1, 1]);
  });

  it('are filled from block definitions', () => {
    const files = { 'spec.dat': 'id,type\n7,1\n3,2\n', 'blocks.dat': 'type,prop,fpf\n1,0.5,6\n' };
    const project = readZoned(files, { BLOCKDEFNAME: 'blocks.dat' });
    expect([...project.features.targets, ...project.features.penaltyFactors]).toEqual([5, 0, 6, 1]);
    expect(noticesOf(project)).toContain('the block definitions are applied');
  });

  it.each([
    ['spid,penalty\n7,11\n3,12\n', /^$/],
    ['spid,penalty\n3,12\n7,11\n', /penalty.dat:2: the rows are not in the order/],
  ])('take the penalties %j by id', (text, notice) => {
    const project = readZoned({ 'penalty.dat': text }, { PENALTYNAME: 'penalty.dat' });
    expect(project.basePenalties).toEqual(Float64Array.of(11, 12));
    expect(noticesOf(project)).toMatch(notice);
  });
});

it('reads the example without a notice', () => {
  const project = readData(readScenario(join(ROOT, 'testdata/zones')));
  expect([project.zones?.names, project.units.locations?.x.length, noticesOf(project)]).toEqual([
    ['open', 'recreation', 'sanctuary'],
    project.units.count,
    '',
  ]);
});

describe.skipIf(!existsSync(join(SHARED, 'zones')))("MarZone's best plan has the Score that MarZone gives it", () => {
  it.each(['rottnest', 'bc-shelf', 'made-tas-metric', 'made-reef-diagonal', 'made-reef-conflict'])('on %s', (name) => {
    const project = readData(readScenario(join(SHARED, 'zones', name)));
    const results = join(SHARED, 'zones', name, 'marzone-4.0.6');
    const column = (ending: string): number[] => {
      const file = readdirSync(results).find((own) => own.endsWith(ending)) ?? ending;
      const rows = readFileSync(join(results, file), 'utf8').trim().split('\n').slice(1);
      return rows.map((row) => Number(row.split(',')[1]));
    };
    const plan = Uint8Array.from(column('_best.csv'), (id) => project.zones?.ids.indexOf(id) ?? 0);
    expect(evaluatePlan(project, plan).score / Math.min(...column('_sum.csv'))).toBeCloseTo(1, 4);
  });
});
