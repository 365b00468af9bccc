import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { command } from '../support/command.js';
import { gdal, hasGdal, rectangles, SOUTH, WEST } from '../support/layers.js';
import { textOf } from '../support/outputs.js';
import { succeed } from '../support/small-folder.js';
import { planText, stripFolder } from '../support/strip-of-zones.js';

const NAME = 'réserve<&amp>';

const FILES = {
  'input/zones.dat': `id,name\n10,open\n20,partial\n30,${NAME}\n`,
  'input/pulock.dat': 'unit,zone\n4,10\n',
  'output/output_best.csv': planText(30, 10, 20, 10),
  'output/output_r00001.csv': planText(30, 10, 20, 10),
  'output/output_r00002.csv': planText(20, 20, 20, 10),
  'units.geojson': rectangles(...[4, 3, 2, 1].map((id) => [[100 * id, 0, 100 * id + 100, 100], { id }])),
};
const MAP = ['map', '.', '--map', 'units.geojson', '--set', 'PULOCKNAME=pulock.dat', '--out'];

const RECORDS = [
  { id: 1, zone: 30, zone_name: NAME, freq_10: 0, freq_20: 0.5, freq_30: 0.5, locked: 0 },
  { id: 2, zone: 10, zone_name: 'open', freq_10: 0.5, freq_20: 0.5, freq_30: 0, locked: 0 },
  { id: 3, zone: 20, zone_name: 'partial', freq_10: 0, freq_20: 1, freq_30: 0, locked: 0 },
  { id: 4, zone: 10, zone_name: 'open', freq_10: 1, freq_20: 0, freq_30: 0, locked: 1 },
];

const recordsIn = (text) => JSON.parse(text).features.map(({ properties }) => properties);

it("writes each unit's zone, and its frequency in each", () => {
  const cwd = stripFolder(FILES);
  expect(succeed(cwd, ...MAP, 'plan.geojson')).toContain('id, zone, zone_name, freq_10, freq_20, freq_30, locked.');
  expect(recordsIn(textOf(cwd, 'plan.geojson'))).toEqual(RECORDS);
});

it('refuses --importance', () => {
  const cwd = stripFolder(FILES);
  expect(command(cwd, ...MAP, 'plan.gpkg', '--importance', 'rank').stderr).toMatch(/--importance .* no meaning/);
  expect(existsSync(join(cwd, 'plan.gpkg'))).toBe(false);
});

it('keeps long ids apart in short names, and refuses one that a raster would round', () => {
  const cwd = stripFolder({
    ...FILES,
    'input/zones.dat': 'id,name\n10,open\n20,partial\n30,reserve\n123456789,spare\n',
  });
  expect(succeed(cwd, ...MAP, 'plan.geojson')).toContain('f10, f20, f30, f123456789,');
  expect(command(cwd, ...MAP, 'plan.tif').stderr).toContain('The zone id 123456789 is too large for a raster');
});

describe.skipIf(!hasGdal)('GDAL', () => {
  it('reads the GeoPackage, and loses nothing by making it a shapefile', () => {
    const cwd = stripFolder(FILES);
    succeed(cwd, ...MAP, 'plan.gpkg');
    gdal(cwd, 'ogr2ogr', '-lco', 'ENCODING=UTF-8', 'plan.shp', 'plan.gpkg');
    expect(recordsIn(gdal(cwd, 'ogr2ogr', '-f', 'GeoJSON', '/vsistdout/', 'plan.shp'))).toEqual(RECORDS);
  });

  it("reads the raster's zone ids and their names", () => {
    const cwd = stripFolder(FILES);
    succeed(cwd, ...MAP, 'plan.tif');
    const { bands } = JSON.parse(gdal(cwd, 'gdalinfo', '-json', 'plan.tif'));
    expect(bands.map(({ description }) => description)).toEqual(['zone', 'freq_10', 'freq_20', 'freq_30', 'locked']);
    expect(bands[0].metadata['']).toEqual({ zone_10: 'open', zone_20: 'partial', zone_30: NAME });
    const place = [WEST + 150, SOUTH + 50].map(String);
    expect(gdal(cwd, 'gdallocationinfo', '-valonly', '-geoloc', 'plan.tif', ...place)).toBe('30\n0\n0.5\n0.5\n0\n');
  });
});
