import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { command } from '../support/command.js';
import { amountsByUnit, gdal, hasGdal, layerFolder, prepared, rectangles } from '../support/layers.js';
import { succeed } from '../support/small-folder.js';

const UNITS = ['--units', 'units.geojson', '--id', 'code', '--cost', 'price'];
const words = (text) => text.split(' ');
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

it("adds up several locks, and reads a status field as Marxan's codes", () => {
  const cwd = layerFolder();
  const unit = (at, status, park) => [[at, 0, at + 1, 1], { code: at + 1, price: 1, status, park }];
  writeFileSync(join(cwd, 'units.geojson'), rectangles(unit(0, 2, 0), unit(1, 3, 0), unit(2, 0, 1), unit(3, 1, 0)));
  const args = words('--features price --locked-in status --locked-in park --locked-out status');
  expect([...prepared(cwd, ...UNITS, ...args).units.statuses]).toEqual([2, 3, 2, 0]);
});

it('replaces a layer with a map only when forced', () => {
  const cwd = layerFolder();
  prepared(cwd, ...UNITS, '--features', 'sp_owl');
  succeed(cwd, 'project');
  const before = readFileSync(join(cwd, 'units.geojson'), 'utf8');
  expect(command(cwd, 'map', 'project', '--out', 'units.geojson').stderr).toMatch(/exists already.*--force/);
  expect(readFileSync(join(cwd, 'units.geojson'), 'utf8')).toBe(before);
  expect(succeed(cwd, 'map', 'project', '--out', 'units.geojson', '--force')).toMatch(/^Wrote/);
});

describe.skipIf(!hasGdal)('with files from GDAL', () => {
  it.each([27700, 28992, 3413, 6933])('lays a shapefile exactly over a raster in EPSG:%i', (code) => {
    const cwd = layerFolder();
    gdal(cwd, 'gdal_create', ...words(`-outsize 2 2 -burn 1 -a_srs EPSG:${code} -a_ullr 1e5 400200 100200 4e5 a.tif`));
    gdal(cwd, 'gdaltindex', 'a.shp', 'a.tif');
    expect(amountsByUnit(prepared(cwd, ...words('--units a.shp --features a.tif'))).flat()).toEqual(near([4], 3));
  });

  it.each(['-180 90 180 -90', '0 90 360 -90'])('sums across the 180th meridian in a raster of %s', (corners) => {
    const cwd = layerFolder();
    gdal(cwd, 'gdal_create', ...words(`-outsize 360 180 -burn 1 -a_srs EPSG:4326 -a_ullr ${corners} world.tif`));
    gdal(cwd, 'gdal_create', ...words('-outsize 3 1 -burn 1 -a_srs EPSG:3832 -a_ullr 32e5 1e5 35e5 0 a.tif'));
    const amounts = amountsByUnit(prepared(cwd, ...words('--units a.tif --features world.tif')));
    expect(amounts.flat()).toEqual(near([0.812, 0.812, 0.812], 2));
  });

  it('takes no units from the blocks that a sparse raster leaves out', () => {
    const cwd = layerFolder();
    gdal(cwd, 'gdal_create', ...words('-outsize 2 2 -burn 1 -ot Float32 -a_srs EPSG:32633 -a_ullr 0 2 2 0 a.tif'));
    const sparse = '-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co SPARSE_OK=TRUE';
    gdal(cwd, 'gdal_translate', ...words(`-a_nodata nan -srcwin 0 0 64 64 ${sparse} a.tif b.tif`));
    expect(prepared(cwd, ...words('--units b.tif --features a.tif')).units.count).toBe(4);
  });

  it('reads accents in a shapefile that names no code page, and skips deleted records', () => {
    const cwd = layerFolder();
    const [one, other] = [0, 200].map((west) => [west, 0, west + 100, 100]);
    writeFileSync(join(cwd, 'a.geojson'), rectangles([one, { kind: 'gone' }], [other, { kind: 'Forêt' }]));
    gdal(cwd, 'ogr2ogr', 'a.shp', 'a.geojson');
    const table = readFileSync(join(cwd, 'a.dbf'));
    table.write('*', table.readUInt16LE(8));
    writeFileSync(join(cwd, 'a.dbf'), table);
    expect(prepared(cwd, ...UNITS, ...words('--features a.shp --split-by kind')).features.names).toEqual(['Forêt']);
  });
});
