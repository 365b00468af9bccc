// Coordinate systems as each format stores them, against Debian's GDAL.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { crsFrom } from '../../src/gis/crs.js';
import { geoPackageFile } from '../../src/gis/formats/geopackage.js';
import { withRaster } from '../../src/gis/formats/raster.js';
import { readVector } from '../../src/gis/formats/vector.js';
import { geoTiffFile } from '../../src/gis/formats/write-geotiff.js';
import { reprojection } from '../../src/gis/reprojection.js';
import { emptyFolder } from '../support/command.js';
import { gdal, hasGdal } from '../support/layers.js';

const placed = (system) => ({ shown: system, crs: crsFrom(system) });
const rasterAt = (path) => withRaster(path, async (raster) => raster);

/** A system, a longitude and latitude in it, and metres of slack where Debian has a grid that we lack. */
const SYSTEMS = [
  ['EPSG:8441', 47, -19], // Laborde
  ['EPSG:2053', 29, -26], // Westings and southings
  ['EPSG:2056', 8, 47], // Oblique Mercator
  ['EPSG:23700', 19, 47],
  ['EPSG:3375', 102, 4],
  ['EPSG:2100', 23, 38], // A large shift between like ellipsoids
  ['EPSG:3405', 105, 20],
  ['EPSG:2039', 35, 32],
  ['EPSG:27200', 174, -41, 10], // New Zealand Map Grid
  ['EPSG:27700', -2, 53],
  ['EPSG:28992', 5, 52], // Oblique stereographic
  ['EPSG:5514', 15, 50], // Krovak
  ['EPSG:27572', 2, 47, 10], // From Paris, in grads
  ['EPSG:3035', 10, 52], // Northing first
  ['EPSG:2227', -122, 37], // US feet
  ['EPSG:3577', 135, -25],
  ['EPSG:3031', 60, -75],
  ['EPSG:3832', -170, -15],
  ['EPSG:5880', -54, -10], // Polyconic
  ['EPSG:8857', 30, 10], // Equal Earth
  ['ESRI:54009', 30, 10], // Mollweide
  ['ESRI:54017', 30, 10], // Behrmann
  ['+proj=sinu +R=6371007.181', 30, 10],
];

describe.skipIf(!hasGdal)('with GDAL', () => {
  it.each(SYSTEMS)(
    '%s is placed alike from each format, and is kept in ours',
    async (system, longitude, latitude, slack = 0.01) => {
      const cwd = emptyFolder();
      const input = `${longitude} ${latitude}`;
      const moved = execFileSync('gdaltransform', ['-s_srs', 'EPSG:4326', '-t_srs', system], {
        input,
        encoding: 'utf8',
      });
      const [x, y] = moved.split(' ').map(Number);
      gdal(cwd, 'gdal_create', '-outsize', '1', '1', '-a_srs', system, '-a_ullr', '0', '1', '1', '0', 'a.tif');
      writeFileSync(join(cwd, 'a.csv'), 'WKT,id\n"POLYGON((0 0,1 0,1 1,0 0))",1\n');
      gdal(cwd, 'ogr2ogr', '-a_srs', system, 'a.shp', 'a.csv');
      const [raster, polygons] = [await rasterAt(join(cwd, 'a.tif')), await readVector(join(cwd, 'a.shp'))];
      writeFileSync(
        join(cwd, 'b.tif'),
        geoTiffFile(raster.grid, [{ name: 'a', whole: true, values: [1] }], raster.crs),
      );
      writeFileSync(
        join(cwd, 'b.gpkg'),
        geoPackageFile(polygons.shapes, [{ name: 'id', whole: true, values: [1] }], polygons.crs),
      );
      const layers = [raster, polygons, await rasterAt(join(cwd, 'b.tif')), await readVector(join(cwd, 'b.gpkg'))];
      for (const layer of layers) {
        const [east, north] = reprojection(placed('EPSG:4326'), layer, [])(longitude, latitude);
        expect(Math.hypot(east - x, north - y), layer.shown).toBeLessThan(slack);
      }
    },
  );
});

it.each([
  ['EPSG:27700', -2, 53, /needs the grid uk_os_OSTN15\S+, which this program lacks\. A simpler one/],
  ['EPSG:4230', 100, 10, /no shift between them is known for this region.*hundreds of metres/],
  ['+proj=utm +zone=33 +ellps=intl', 15, 45, /no shift between them is known/],
  ['+proj=utm +zone=33 +ellps=intl +towgs84=-87,-98,-121', 15, 45, /^$/],
  ['EPSG:2100', 23, 38, /^$/],
  ['EPSG:3577', 135, -25, /^$/],
  ['+proj=laea +lat_0=45 +ellps=GRS80', 1, 45, /^$/],
])('says what is doubtful in the shift to %s', (system, longitude, latitude, notice) => {
  const notices = [];
  reprojection(placed('EPSG:4326'), placed(system), notices)(longitude, latitude);
  expect(notices.join()).toMatch(notice);
});

it('knows the units of a system', () => {
  expect(crsFrom('EPSG:2227').metresPerUnit).toBeCloseTo(1200 / 3937, 12);
  expect(crsFrom('EPSG:7405')).toMatchObject({ metresPerUnit: 1, datum: { radius: 6377563.396 }, isMercator: false });
  expect(crsFrom('EPSG:3857')).toMatchObject({ inDegrees: false, isMercator: true });
  expect(crsFrom('EPSG:4807')).toMatchObject({ inDegrees: false, metresPerUnit: undefined });
});

it('refuses a system that is not understood, unless both layers name it', () => {
  expect(reprojection(placed('site grid'), placed('site grid'), [])).toBeUndefined();
  expect(() => reprojection(placed('EPSG:4326'), placed('EPSG:1'), [])).toThrow('"EPSG:1", has no known place');
});
