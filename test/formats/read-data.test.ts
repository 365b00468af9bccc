import { describe, expect, it } from 'vitest';
import type { Project } from '../../src/project/project.js';
import { faultOf, read, seeded, SMALL_PROJECT } from '../support/projects.js';

const linksOf = ({ links }: Project): number[][] =>
  Array.from(links.from, (from, link) => [from, links.to[link], links.lengths[link]]);

it('reads a project in the order of its files', () => {
  const project = read();
  expect(project.notices).toEqual([]);
  expect(project.units).toEqual({
    count: 3,
    ids: Float64Array.of(7, 0, 30),
    costs: Float64Array.of(1.5, -2, 0),
    statuses: Uint8Array.of(0, 2, 3),
  });
  expect(project.features).toMatchObject({
    ids: Float64Array.of(5, 2),
    names: ['heath', 'fen'],
    targets: Float64Array.of(3, 1),
    penaltyFactors: Float64Array.of(10, 0),
  });
  expect(project.amounts).toEqual({
    starts: Int32Array.of(0, 2, 3, 4),
    indices: Int32Array.of(0, 1, 1, 0),
    values: Float64Array.of(1, 0.25, 0, 4),
  });
  expect(linksOf(project)).toEqual([
    [0, 1, 1],
    [1, 2, 3.5],
  ]);
  expect([...project.links.outerEdges]).toEqual([2, 0, 0]);
});

describe('units', () => {
  it('go by column name, among unknown columns', () => {
    const { units } = read({ 'input/pu.dat': 'yloc,note,id,xloc\n1,"a, ""b""",7,2\n3,,0,4\n5,c d,30,6\n' });
    expect([...units.costs, ...units.statuses]).toEqual([1, 1, 1, 0, 0, 0]);
    expect(units.locations).toEqual({ x: Float64Array.of(2, 4, 6), y: Float64Array.of(1, 3, 5) });
  });

  it('have no locations unless all have one', () => {
    const project = read({ 'input/pu.dat': 'id,cost,xloc,yloc\n7,1,1,1\n0,1,NA,1\n30,1,1,\n' });
    expect(project.units.locations).toBeUndefined();
    expect(project.notices).toEqual([expect.stringContaining('for 2 units')]);
  });
});

describe('features', () => {
  const featuresOf = (text: string | Buffer): Project['features'] => read({ 'input/spec.dat': text }).features;

  it('take a positive prop over target, and count locked-out units in the total', () => {
    expect([...featuresOf('id,target,prop\n5,3,0.5\n2,9,0').targets]).toEqual([2.5, 9]);
  });

  it('treat negative and empty cells as not set', () => {
    expect(featuresOf('id\ttarget\tprop\ttargetocc\tspf\n5\t-1\t-1\t-1\t-1\n2\t\tNA\t2.00\t\n')).toMatchObject({
      targets: Float64Array.of(0, 0),
      proportions: Float64Array.of(-1, -1),
      occurrenceTargets: Float64Array.of(0, 2),
      penaltyFactors: Float64Array.of(1, 1),
      names: ['', ''],
    });
  });

  it("accept prioritizr's name for the target", () => {
    expect([...featuresOf('id,amount\n5,3\n2,9').targets]).toEqual([3, 9]);
  });

  it('keep names whole', () => {
    expect(featuresOf('id,name,prop\n5,"owl, masked",1\n2,beta 2,1\n').names).toEqual(['owl, masked', 'beta 2']);
    expect(featuresOf('id,prop,name\n5,1,owl, masked\n2,1\n').names).toEqual(['owl, masked', '']);
    for (const encoding of ['utf8', 'latin1'] as const) {
      expect(featuresOf(Buffer.from('id,name\n5,récif\n', encoding)).names).toEqual(['récif']);
    }
  });

  it.each([
    ['id,prop\n5,30\n2,1', 'prop is above 1 for 1 feature'],
    ['id;target\n5;1.000\n2;1', 'the point in "1.000" is read as a decimal point'],
    ['id,goal\n5,3\n2,1', 'sets no targets'],
    ['id,prop,traget\n5,0.5,3\n2,0,1', 'Did you mean "target"?'],
    ['id,target,sepnum\n5,3,2\n2,1,0', 'sepnum is set without a sepdistance'],
  ])('give notice of %j', (text, notice) => {
    expect(read({ 'input/spec.dat': text }).notices).toEqual([expect.stringContaining(notice)]);
  });
});

describe('amounts', () => {
  it.each([
    ['a,b,c\n5,30,4\n2,0,0\n2,7,0.25\n5,7,1\n', undefined],
    ['pu,species,amount\n7,5,1\n7,2,0.25\n0,2,0\n30,5,4\n', 'as the header has them'],
    ['5,7,1\n2,7,0.25\n2,0,0\n5,30,4\n', 'has no header'],
    [`${SMALL_PROJECT['input/puvspr.dat']}5,7,1\n2,0,0\n`, 'skipped 2 repeats'],
    [`${SMALL_PROJECT['input/puvspr.dat']}9,7,1\n5,8,1\n`, 'first: line 6, feature 9'],
  ])('are the same from %j', (text, notice) => {
    const project = read({ 'input/puvspr.dat': text });
    expect(project.amounts).toEqual(read().amounts);
    expect(project.notices).toEqual(notice ? [expect.stringContaining(notice)] : []);
  });

  it('come from a wide table, where 0 is no occurrence', () => {
    expect(read({ 'input/puvspr.dat': 'pu,2,5\n7,0.25,1\n0,0,\n30,0,4\n' }).amounts).toEqual({
      starts: Int32Array.of(0, 2, 2, 3),
      indices: Int32Array.of(0, 1, 0),
      values: Float64Array.of(1, 0.25, 4),
    });
  });
});

describe('links', () => {
  const boundary = '7,0,1\n7,7,2\n0,7,5\n7,7,0.5\n30,0,0\n7,0,1\n';

  it('need no header, add self rows, and keep the first of a pair', () => {
    const project = read({ 'input/bound.dat': boundary });
    expect(linksOf(project)).toEqual([
      [0, 1, 1],
      [2, 1, 0],
    ]);
    expect([...project.links.outerEdges]).toEqual([2.5, 0, 0]);
    expect(project.notices).toEqual([
      expect.stringContaining('skipped 1 repeat'),
      expect.stringContaining('skipped 1 row giving another length'),
    ]);
  });

  it('keep every row but self rows when directed', () => {
    const project = read({ 'input.dat': 'BOUNDNAME bound.dat\nASYMMETRICCONNECTIVITY 1', 'input/bound.dat': boundary });
    expect(project.links).toMatchObject({ directed: true, outerEdges: new Float64Array(3) });
    expect(linksOf(project)).toEqual([
      [0, 1, 1],
      [1, 0, 5],
      [2, 1, 0],
      [0, 1, 1],
    ]);
  });

  it.each([undefined, '', '""\n', 'id1,id2,boundary\n'])('are absent with a notice when the file is %j', (text) => {
    const project = read({ 'input/bound.dat': text });
    expect(linksOf(project)).toEqual([]);
    expect(project.notices).toEqual([expect.stringContaining('BLM 2 has NO EFFECT')]);
  });
});

it.each([
  ['pu', '', '1: the file is empty'],
  ['pu', 'id,cost\n', '1: no unit follows the header'],
  ['pu', '7,1\n', '1: the file has no header'],
  ['pu', 'puid,cost\n7,1\n', '1: the header "puid,cost" has no "id" column'],
  ['pu', 'id,cost,cost\n7,1,2\n', '1: the header has more than one "cost" column'],
  ['pu', 'id,cost\n7,1\n\n0,n/a\n', '4: cost is "n/a", but a number is needed. To exclude this unit'],
  ['pu', 'id,cost\n7,\n', '2: cost is empty'],
  ['pu', 'id,cost\n7,1e999\n', '2: cost is "1e999"'],
  ['pu', 'id,cost\n7,0x10\n', '2: cost is "0x10"'],
  ['pu', 'id;cost\n7;1,500\n', '2: cost is "1,500", but its comma could mark decimals or thousands. Use a point'],
  ['pu', 'id;cost\n7;1.500\n0;2,5\n', '3: cost is "2,5", but the file also has "1.500"'],
  ['pu', 'id;cost\n7;1.500,25\n', '2: cost is "1.500,25", but a number is needed. Use a point'],
  ['pu', 'id,cost\n1,1,5\n2,3,25\n', '2: this row has 3 cells, but line 1 has 2'],
  ['pu', 'id,prob\n7,20\n', '2: prob is 20'],
  ['pu', 'PK\x03\x04\0\0', ' this is binary data'],
  ['spec', 'id,sepnum,sepdistance\n5,2,9\n', "2: sepnum needs each unit's location"],
  ['spec', 'id,ptarget1d\n5,95\n', '2: ptarget1d is 95'],
  ['bound', 'id1,id2,boundary\nx,0,1\n7,0,1\n', '2: id1 is "x"'],
  ['puvspr', 'species,pu,amount\nx,7,1\n5,7,1\n', '2: the feature id is "x"'],
  ['pu', 'id,cost\n7,1,5\n', '2: this row has 3 cells, but line 1 has 2'],
  ['pu', 'id,cost,status\n7,1\n', '2: this row has 2 cells, but line 1 has 3'],
  ['pu', 'id,cost\n7,"1\n', '2: the quotation marks'],
  ['pu', 'id,status\n7,4\n', '2: status is 4'],
  ['pu', 'id\n7.5\n', '2: id is "7.5"'],
  ['pu', 'id\n9007199254740993\n', '2: id is "9007199254740993"'],
  ['pu', 'id,cost\n7,1\n\n0,1\n30,1\n0,2\n', '6: unit 0 is already listed on line 4'],
  ['spec', 'id,name\n5,oak\n5,ash\n', '3: feature 5 is already listed on line 2'],
  ['spec', 'id,prop,spf,name\n5,0,3,10,heath\n', '2: this row has 5 cells'],
  ['spec', 'id,targetocc\n5,0.5\n', '2: targetocc is 0.5'],
  ['puvspr', '', '1: the file is empty'],
  ['puvspr', 'species,pu\n5,7\n', '1: 3 columns are needed'],
  ['puvspr', 'species,pu,amount\n5,7,-9999\n', '2: amount is -9999'],
  ['puvspr', 'a,b,c\n7,5,1\n', '1: no amount is for a listed feature in a listed unit'],
  ['puvspr', 'a,b,c\n5,7,1\n2,7,1\n5,7,2\n', '4: feature 5 has amount 2 in unit 7, but line 2 gives 1'],
  ['bound', 'id1,id2,boundary\n7,8,1\n', '2: unit 8 is not in input/pu.dat'],
])('explains %s.dat %j', (file, text, message) => {
  expect(faultOf({ [`input/${file}.dat`]: text })).toContain(`input/${file}.dat:${message}`);
});

describe('large files', () => {
  it.each([
    ['close ids', 1, '\n'],
    ['scattered ids', 2 ** 32 + 1, '\r\n'],
    ['lines that end in CR', 1000, '\r'],
  ])('with %s agree with a plain reading', (_, step, newline) => {
    const random = seeded(step);
    const ids = Array.from({ length: 20_000 }, (_, unit) => ((unit * 7919) % 20_000) * step);
    const costs = ids.map(() => random() * 100);
    const pairs = Array.from({ length: 60_000 }, () => {
      const from = Math.floor(random() * (ids.length - 3));
      const to = from + 1 + Math.floor(random() * 3);
      return random() < 0.5 ? [from, to, random()] : [to, from, random()];
    });
    const table = (header: string, rows: number[][]): string => [header, ...rows].join(newline);
    const project = read({
      'input/pu.dat': table(
        'id,cost',
        ids.map((id, unit) => [id, costs[unit]]),
      ),
      'input/puvspr.dat': table('species,pu,amount', ids.map((id, unit) => [5, id, unit]).reverse()),
      'input/bound.dat': table(
        'id1,id2,boundary',
        pairs.map(([from, to, length]) => [ids[from], ids[to], length]),
      ),
    });

    const firsts = new Map<string, number[]>();
    for (const pair of pairs) {
      const key = pair.slice(0, 2).sort().join();
      if (!firsts.has(key)) firsts.set(key, pair);
    }
    expect([...project.units.costs]).toEqual(costs);
    expect([...project.amounts.values]).toEqual([...ids.keys()]);
    expect(linksOf(project)).toEqual([...firsts.values()]);
  });

  it('count lines past one that is longer than a block', () => {
    const text = `id,note\n7,${'x'.repeat(700_000)}\n0,y\n0,z\n`;
    expect(faultOf({ 'input/pu.dat': text })).toContain('pu.dat:4: unit 0 is already listed on line 3');
  });
});
