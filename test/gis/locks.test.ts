import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { gdal, hasGdal, rectangles } from '../support/layers.js';
import { preparedWith, refusal, rowOfUnits, writeLayer, writeRaster } from './marks.js';

function locked(cwd, flags) {
  const { units, notes } = preparedWith(cwd, `--features one ${flags}`);
  return { statuses: units.statuses.join(''), notes };
}

/** Between them they cover 60% of the first unit, 40% of the second, where they overlap, and half of the third. */
function withParks() {
  const cwd = rowOfUnits({}, {}, {}, {});
  writeFileSync(join(cwd, 'a.geojson'), rectangles([[0, 0, 300, 30]]));
  writeFileSync(join(cwd, 'b.geojson'), rectangles([[0, 70, 100, 100]], [[100, 10, 200, 40]], [[200, 20, 300, 50]]));
  return cwd;
}

it('counts layers together, and their overlap once', () => {
  const cwd = withParks();
  const both = '--locked-in a.geojson b.geojson';
  expect(locked(cwd, both)).toEqual({ statuses: '2020', notes: expect.not.stringContaining('locks no unit') });
  expect(locked(cwd, `${both} --lock-share 55%`).statuses).toBe('2000');
  expect(locked(cwd, '--locked-out a.geojson --lock-share 0').statuses).toBe('3330');
  expect(locked(cwd, '--locked-in a.geojson --locked-out b.geojson').statuses).toBe('0000');
  expect(refusal(cwd, '--features one --locked-in one --lock-share 0.3')).toContain('--lock-share has no effect');
});

it.skipIf(!hasGdal)('unites cells with polygons in another system', () => {
  const cwd = withParks();
  gdal(cwd, 'ogr2ogr', '-t_srs', 'EPSG:4326', 'degrees.shp', 'a.geojson');
  // With the polygons, these cover 55%, 30% and 40% of the first three units.
  const rows = [
    '1 1 1 1 0 0 0 0 0 0 0 0',
    '0 0 0 0 0 0 0 0 0 0 0 0',
    '0 0 0 0 0 0 0 0 5 -9 0 5',
    '0 0 0 0 1 1 1 1 1 1 0 0',
  ];
  writeRaster(cwd, 'cells.tif', rows);
  const at = (share) => locked(cwd, `--locked-in degrees.shp cells.tif --lock-share ${share}`).statuses;
  expect([0.39, 0.41, 0.56].map(at)).toEqual(['2020', '2000', '0000']);
});

it('locks the units that hold points, and those that lines cross but do not only touch', () => {
  const cwd = rowOfUnits({}, {}, {}, {}, {});
  writeLayer(cwd, 'site.geojson', ['Point', [450, 50]]);
  writeLayer(cwd, 'road.geojson', [
    'LineString',
    [
      [100, 10],
      [300, 90],
    ],
  ]);
  expect(locked(cwd, '--locked-in site.geojson --locked-out road.geojson').statuses).toBe('03302');
});

const withField = (values) => rowOfUnits(...values.map((state) => ({ state })));

it.each([
  [[0, 1, 2, 3], '--locked-in state', '0020', /is read as Marxan's codes.*1 unit as locked out/s],
  [[null, 1, 2, 3], '--locked-in state --locked-out state', '0023', /is read as Marxan's codes/],
  [
    ['Available', 'conserved', 'Earmarked', 'Excluded'],
    '--locked-in state --locked-out state',
    '0223',
    /^(?!.*state)/s,
  ],
  [[0, 1, 1, 0], '--locked-out state', '0330', /^(?!.*state)/s],
  [[true, false, true, false], '--locked-in state', '2020', /^(?!.*state)/s],
  [[0, 2, 3, 17], '--locked-in state', '0222', /has the value 17, so it is not read as Marxan's codes/],
])('reads the field %j with %s', (values, flags, statuses, notes) => {
  expect(locked(withField(values), flags)).toEqual({ statuses, notes: expect.stringMatching(notes) });
});

it("refuses a word that is not CLUZ's", () => {
  expect(refusal(withField(['Conserved', 'Exluded']), '--features one --locked-in state')).toContain(
    '"Exluded" in unit 2',
  );
});
