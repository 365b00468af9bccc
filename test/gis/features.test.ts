import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ProgressLine } from '../../src/cli/prepare/progress.js';
import { readProject } from '../../src/index.js';
import { command } from '../support/command.js';
import { amountsByUnit, gdal, hasGdal } from '../support/layers.js';
import { near, preparedWith, refusal, rowOfUnits, words, writeLayer, writeRaster } from './marks.js';

const path = (text) => text.split(', ').map((place) => words(place).map(Number));

describe('points and lines', () => {
  it('counts a point on an edge once, sums a field, and tells of points outside', () => {
    const cwd = rowOfUnits({}, {});
    writeLayer(
      cwd,
      'nests.geojson',
      ['Point', [100, 50], { kind: 'owl', eggs: 3 }],
      ['Point', [200, 100], { kind: 'owl', eggs: null }],
      ['MultiPoint', path('10 10, 150 10, 160 10, 900 10'), { kind: 'tern', eggs: 8 }],
    );
    const counted = preparedWith(cwd, '--features nests.geojson');
    expect(amountsByUnit(counted)).toEqual([[2], [3]]);
    expect(counted.notes).toContain('1 of 6 points lies in no unit');
    const summed = preparedWith(cwd, '--features nests.geojson --sum eggs --split-by kind');
    expect([summed.features.names, ...amountsByUnit(summed)]).toEqual([
      ['owl', 'tern'],
      [3, 2],
      [0, 4],
    ]);
    expect(summed.notes).toContain('eggs is empty in 1 record');
    expect(refusal(cwd, '--features one --sum eggs')).toContain('--sum has no effect');
  });

  it('measures a line along an edge once, and never adds lengths to areas or counts', () => {
    const cwd = rowOfUnits({}, {});
    writeLayer(
      cwd,
      'rivers.geojson',
      ['LineString', path('100 -50, 100 150'), { kind: 'between' }],
      ['LineString', path('-20 0, 130 0, 130 0'), { kind: 'shore' }],
      ['MultiLineString', [path('70 10, 130 90'), path('150 50, 300 50')], { kind: 'across' }],
      ['Point', [5, 5], { kind: 'across' }],
    );
    const rivers = preparedWith(cwd, '--features rivers.geojson --split-by kind');
    expect(amountsByUnit(rivers)).toEqual(
      near(
        [
          [100, 100, 50],
          [0, 30, 100],
        ],
        6,
      ),
    );
    expect(rivers.notes).toContain('read as lines, so the points of 1 record are left out');
    writeLayer(cwd, 'mixed.geojson', ['LineString', path('0 5, 200 5')], ['Polygon', [path('0 0, 20 0, 0 20, 0 0')]]);
    const mixed = preparedWith(cwd, '--features mixed.geojson');
    expect(amountsByUnit(mixed)).toEqual(near([[200], [0]], 2));
    expect(mixed.notes).toContain('read as polygons, so the lines of 1 record are left out');
  });

  it.skipIf(!hasGdal)('agrees with GDAL on units with holes, from a layer in degrees', () => {
    const cwd = rowOfUnits();
    const hole = path('30 30, 70 35, 50 80, 30 30');
    writeLayer(
      cwd,
      'units.geojson',
      ['Polygon', [path('0 0, 120 0, 80 50, 130 100, 0 100, 0 0'), hole]],
      ['Polygon', [hole]],
      ['Polygon', [path('120 0, 200 0, 200 100, 130 100, 80 50, 120 0')]],
    );
    const zigzag = Array.from({ length: 40 }, (_, at) => [((at * 83.7) % 240) - 20, ((at * 47.3) % 130) - 15]);
    writeLayer(cwd, 'line.geojson', ['LineString', zigzag]);
    writeLayer(cwd, 'points.geojson', ['MultiPoint', zigzag]);
    for (const name of ['line', 'points'])
      gdal(cwd, 'ogr2ogr', '-t_srs', 'EPSG:4326', `${name}.json`, `${name}.geojson`);
    const within = (name) => `ST_Intersection(units.geometry, ${name}.geometry)`;
    const query = `SELECT ST_Length(${within('l')}), ST_NumGeometries(${within('p')}) FROM units, "line.geojson".line l, "points.geojson".points p`;
    const [, ...rows] = gdal(cwd, 'ogr2ogr', ...words('-f CSV -dialect sqlite /vsistdout/ units.geojson -sql'), query)
      .replaceAll('"', '')
      .trim()
      .split('\n');
    const expected = rows.map((row) => row.split(',').map(Number));
    expect(amountsByUnit(preparedWith(cwd, '--features line.json points.json'))).toEqual(near(expected, 1));
  });
});

describe.skipIf(!hasGdal)('rasters', () => {
  const COVER = ['7 7 20 20', '7 3 20 -9'];

  it('makes a feature of each class, and never adds up codes in silence', () => {
    const cwd = rowOfUnits({}, {});
    writeRaster(cwd, 'cover.tif', COVER);
    const split = preparedWith(cwd, '--classes cover.tif');
    expect([split.features.names, ...amountsByUnit(split)]).toEqual([
      words('cover_3 cover_7 cover_20'),
      [1, 3, 0],
      [0, 0, 3],
    ]);
    expect(preparedWith(cwd, '--features cover.tif one --classes ./cover.tif').features.names).toEqual(
      words('cover_3 cover_7 cover_20 one'),
    );
    const summed = preparedWith(cwd, '--features cover.tif');
    expect([amountsByUnit(summed), summed.notes]).toEqual([[[24], [60]], expect.stringContaining('--classes')]);
    expect(preparedWith(cwd, '--continuous cover.tif').notes).not.toContain('--classes');
  });

  function withBytes(rows: string[]): string {
    const cwd = rowOfUnits({}, {});
    writeRaster(cwd, 'cover.tif', rows, ...words('-ot Byte -a_nodata 255'));
    return cwd;
  }

  it('splits bytes that look like a legend, unless they are called continuous', () => {
    const cwd = withBytes(['11 11 42 42', '11 90 42 42']);
    const split = preparedWith(cwd, '--features cover.tif');
    expect([split.features.names, ...amountsByUnit(split)]).toEqual([
      words('cover_11 cover_42 cover_90'),
      [3, 0, 1],
      [0, 4, 0],
    ]);
    expect(split.notes).toMatch(/look like class codes, such as 11, 42, 90.*--continuous/);
    expect(split.notes).not.toContain('added up');
    expect(amountsByUnit(preparedWith(cwd, '--continuous cover.tif'))).toEqual([[123], [168]]);
  });

  it.each([
    ['are close together', ['1 1 2 2', '1 5 2 2'], [[8], [8]]],
    ['come in even steps', ['25 25 50 50', '25 100 50 50'], [[175], [200]]],
    ['include 0', ['11 0 42 42', '11 90 42 42'], [[112], [168]]],
    ['seldom recur', ['11 23 42 57', '11 90 68 42'], [[135], [209]]],
  ])('adds up bytes that %s', (_, rows, sums) => {
    expect(amountsByUnit(preparedWith(withBytes(rows), '--features cover.tif'))).toEqual(sums);
  });

  it('splits a raster that names its classes, unless it is a presence or is called continuous', () => {
    const cwd = rowOfUnits({}, {});
    const categories = ['Sea', 'Wet heath', '', 'Fen'].map((name) => `<Category>${name}</Category>`).join('');
    const table = `<PAMDataset><PAMRasterBand band="1"><CategoryNames>${categories}</CategoryNames></PAMRasterBand></PAMDataset>`;
    for (const [name, rows] of Object.entries({ cover: ['1 1 3 3', '1 2 3 -9'], seen: ['0 1'] })) {
      writeRaster(cwd, `${name}.tif`, rows);
      writeFileSync(join(cwd, `${name}.tif.aux.xml`), table);
    }
    const split = preparedWith(cwd, '--features cover.tif seen.tif');
    expect([split.features.names, ...amountsByUnit(split)]).toEqual([
      words('cover_Wet_heath cover_2 cover_Fen seen'),
      [3, 1, 0, 0],
      [0, 0, 3, 1],
    ]);
    expect(split.notes).toMatch(/cover.tif has a table.*--continuous/);
    expect(amountsByUnit(preparedWith(cwd, '--continuous cover.tif'))).toEqual([[5], [9]]);
  });

  it('takes presences and fractions as amounts', () => {
    const cwd = rowOfUnits({}, {});
    writeRaster(cwd, 'seen.tif', ['0 1']);
    writeRaster(cwd, 'chance.tif', ['2 0.5']);
    expect(preparedWith(cwd, '--features seen.tif chance.tif').notes).not.toContain('--classes');
    expect(refusal(cwd, '--classes chance.tif')).toContain('0.5, but a class code is a whole number');
    expect(refusal(cwd, '--classes one')).toContain('--classes takes rasters');
  });

  it('takes costs from a raster, and leaves out the units that it has none for', () => {
    const cwd = rowOfUnits({ own: 5 }, { own: 6 }, { own: 7 }, { own: 8 });
    writeRaster(cwd, 'cost.tif', ['-9 -9 1 2 5 -9', '-9 -9 3 4 7 -9']);
    const summed = preparedWith(cwd, '--features own --cost cost.tif');
    const { units, links } = summed;
    const lists = [units.ids, units.costs, links.from, links.to, links.lengths, links.outerEdges];
    expect(lists.map((list) => [...list])).toEqual([[2, 3], [10, 12], [0], [1], [100], [300, 300]]);
    expect(amountsByUnit(summed)).toEqual([[6], [7]]);
    expect(summed.notes).toMatch(/is the sum of.*left out 2 units.*no data in part of 1 unit, such as 3/s);
    expect([...preparedWith(cwd, '--features own --cost cost.tif --cost-rule mean').units.costs]).toEqual([2.5, 6]);
    expect(refusal(cwd, '--features own --cost own --cost-rule mean')).toContain('--cost-rule has no effect');
    writeRaster(cwd, 'project/geometry.tif', ['1 2 3 4']);
    expect(refusal(cwd, '--features own --cost project/geometry.tif')).toContain('would be replaced');
  });

  it('takes costs from a raster for units made from an area, and does not say that they cost their area', () => {
    const cwd = rowOfUnits({}, {});
    writeRaster(cwd, 'cost.tif', ['2.5 2.5']);
    const flags = '--area units.geojson --unit-area 1ha --clip --cost cost.tif --features cost.tif --out project';
    const { status, stderr } = command(cwd, 'prepare', ...words(flags));
    expect(status, stderr).toBe(0);
    expect(readProject(join(cwd, 'project')).units.costs.reduce((sum, cost) => sum + cost)).toBeCloseTo(5, 4);
    expect(stderr).toContain('the sum of its cells in cost.tif');
    expect(stderr).not.toContain('No --cost');
  });
});

describe('a table of targets', () => {
  const FLAGS = '--features a b c d --names names.txt --target 50% --targets';
  function withTable(text) {
    const cwd = rowOfUnits({ a: 10, b: 20, c: 30, d: 40 });
    writeFileSync(join(cwd, 'names.txt'), 'Wet heath\nOak, old\nFen\nDune\n');
    writeFileSync(join(cwd, 'targets.csv'), text);
    return cwd;
  }

  it.each([
    'name,prop,target\nWet_heath,0.25,\n"Oak, old",0,7.5\nFen,10%,99\n',
    '\ufeffFeature;Amount\r\nWet heath;25 %\r\nOak__old;7,5\r\nFen;10%\r\nDune;\r\n',
  ])('reads %j', (text) => {
    const { features, notes } = preparedWith(withTable(text), `${FLAGS} targets.csv`);
    expect([...features.targets]).toEqual([2.5, 7.5, 3, 20]);
    expect(notes).toContain('no target for 1 feature, such as Dune');
  });

  it.each([
    ['name,prop\nFen,0.1\nDunes,0.1\n', 'targets.csv:3: no feature is named "Dunes". The nearest name is "Dune"'],
    ['name,prop\nFen,30\n', 'targets.csv:2: prop is "30", but a share from 0 to 1'],
    ['name;target\nFen;1,500\n', 'targets.csv:2: target is "1,500"'],
    ['name,target\nFen,1,500\n', 'targets.csv:2: the row has more cells'],
    ['name,target\nFen,1\nFen,2\n', 'targets.csv:3: "Fen" is already listed on line 2'],
    ['Fen,1\n', 'has no "name" column'],
  ])('refuses %j', (text, message) => {
    expect(refusal(withTable(text), `${FLAGS} targets.csv`)).toContain(message);
  });

  it('is never replaced', () => {
    const [cwd, text] = [withTable(''), 'name,prop\nFen,0.1\n'];
    mkdirSync(join(cwd, 'project/input'), { recursive: true });
    writeFileSync(join(cwd, 'project/input/spec.dat'), text);
    expect(refusal(cwd, `${FLAGS} project/input/spec.dat`)).toContain('would be replaced');
    expect(readFileSync(join(cwd, 'project/input/spec.dat'), 'utf8')).toBe(text);
  });
});

it('logs progress only once work is long, and then now and then', () => {
  let [time, written] = [0, ''];
  const line = new ProgressLine({ write: (text) => (written += text) }, () => time);
  for (; time < 10_000; time += 250) line.show('Reading a.tif', time / 10_000);
  line.clear();
  expect(written).toBe('Reading a.tif: 30%\nReading a.tif: 80%\n');
});
