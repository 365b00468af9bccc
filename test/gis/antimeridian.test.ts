import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { boundariesOf } from '../../src/gis/geometry/boundaries.js';
import { folded, inDegrees, joined, unwrapped } from '../../src/gis/geometry/longitudes.js';
import { areaOf, boxOf, rectangle, shapeFrom } from '../../src/gis/geometry/shape.js';
import { transformedAcrossCut } from '../../src/gis/geometry/tears.js';
import { emptyFolder } from '../support/command.js';
import { amountsByUnit, gdal, hasGdal, prepared } from '../support/layers.js';
import { succeed } from '../support/small-folder.js';

const closed = (...values) =>
  [...values, ...values.slice(0, 2)].flatMap((x, at, all) => (at % 2 ? [] : [[x, all[at + 1]]]));
const ring = (west, south, east, north) => closed(west, south, east, south, east, north, west, north);
const geometry = (...parts) => ({ type: 'MultiPolygon', coordinates: parts });
const polygons = (...parts) => shapeFrom(geometry(...parts));
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const words = (text) => text.split(' ');

describe('polygons in degrees', () => {
  it('one that jumps across the meridian is mended, with its holes', () => {
    const shape = unwrapped(polygons([ring(178, 0, -177, 4), ring(-179, 1, -178, 2), ring(179, 2.5, -179, 3)]));
    expect([areaOf(shape), boxOf(shape)[2] - boxOf(shape)[0]]).toEqual([18, 5]);
  });

  it.each([
    ['only by half', closed(-179, 1, -179, 0, 179, 0, 179, 1, 180, 1, 180, 0, -180, 0, -180, 1)],
    ['with a stray vertex', closed(-178, 1, -178, 0, 180, 0, -180, 0, -180, 1)],
  ])('so is one that a GIS has split %s', (_, points) => expect(areaOf(unwrapped(polygons([points])))).toBe(2));

  it('a hole that is only the meridian is dropped', () =>
    expect(areaOf(unwrapped(polygons([ring(179, 0, -179, 1), ring(-180, 0.2, 180, 0.8)])))).toBe(2));

  it.each([
    ['the world', ring(-180, -90, 180, 90)],
    ['the world from 0', ring(0, -90, 360, 90)],
    ['a thin band', ring(-180, 10, 180, 11)],
    ['a band with an odd vertex', closed(-180, 0, -170, 0, 180, 0, 180, 2, -180, 2)],
    ['nearly the world', ring(-179.9, -23, 179.9, 23)],
    ['most of the world', ring(-150, -60, 150, 60)],
    ['more than half of it', ring(-100, 0, 100, 10)],
    ['Antarctica', closed(-180, -70, -60, -65, 60, -68, 180, -70, 180, -90, -180, -90)],
  ])('%s stays as it is', (_, points) => expect(joined([polygons([points])])).toEqual([polygons([points])]));

  it('a ring round a pole holds the pole', () => {
    const points = Array.from({ length: 12 }, (_, at) => [-165 + 30 * at, at === 5 ? -70 : -80]);
    expect(areaOf(unwrapped(polygons([closed(...points.flat())])))).toBeCloseTo(360 * 10 + 30 * 10, 9);
  });

  it('so does a square on a polar map', () => {
    const toDegrees = (x, y) => [(Math.atan2(y, x) * 180) / Math.PI, 90 - Math.hypot(x, y)];
    // The mean distance from the middle of a square to its edge, over all directions.
    const mean = (4 / Math.PI) * Math.asinh(1);
    expect(areaOf(inDegrees(rectangle([-1, -1, 1, 1]), toDegrees, 0.5)) / 360).toBeCloseTo(mean, 3);
  });

  it('a split one is joined, and folds back into its parts', () => {
    const split = polygons([ring(179, 0, 180, 1)], [ring(-180, 0, -178, 1)]);
    const [one, other] = joined([split, polygons([ring(-178, 0, -177, 1)])]);
    expect([one.length, boxOf(one), boxOf(other)]).toEqual([1, [179, 0, 182, 1], [182, 0, 183, 1]]);
    const parts = folded(one).map((part) => boxOf([part]));
    expect(parts.sort((a, b) => b[0] - a[0])).toEqual(split.map((part) => boxOf([part])));
  });

  it('units that go round the world meet across the meridian', () => {
    const thirds = [-180, -60, 60].map((west) => rectangle([west, 0, west + 120, 10]));
    const plain = (x0, y0, x1, y1) => Math.hypot(x1 - x0, y1 - y0);
    const { links } = boundariesOf([...thirds, rectangle([-180, 10, 180, 20])], plain, { period: 360 });
    expect([[...links.lengths], [...links.outerEdges]]).toEqual([
      near([10, 10, 120, 10, 120, 120], 9),
      near([120, 120, 120, 360], 9),
    ]);
  });
});

it('a shape across the curved edge of a map keeps its area', () => {
  const sinusoidal = (x, y) => [(x > 180 ? x - 360 : x) * Math.cos((y * Math.PI) / 180), y];
  const parts = transformedAcrossCut(rectangle([177, 40, 182, 45]), sinusoidal, 0.5);
  const height = (180 / Math.PI) * (Math.sin(Math.PI / 4) - Math.sin((2 * Math.PI) / 9));
  expect(parts.map((part) => areaOf([part]) / height)).toEqual(near([3, 2], 2));
});

function writeLayer(cwd, name, ...geometries) {
  const features = geometries.map((own, at) => ({ type: 'Feature', properties: { id: at + 1 }, geometry: own }));
  writeFileSync(join(cwd, name), JSON.stringify({ type: 'FeatureCollection', features }));
}

it('prepares and maps split and unsplit units, with an unsplit feature', () => {
  const cwd = emptyFolder();
  const split = geometry([ring(179.5, 0, 180, 1)], [ring(-180, 0, -179.5, 1)]);
  const others = [ring(179.5, -1, -179.5, 0), ring(-179.5, 0, -178.5, 1)].map((points) => geometry([points]));
  writeLayer(cwd, 'units.geojson', split, ...others);
  writeLayer(cwd, 'reef.geojson', geometry([ring(179, -1, -179, 1)]));
  const project = prepared(cwd, ...words('--units units.geojson --features reef.geojson'));
  const { units, links } = project;
  // A degree at the equator is 111.3 km wide, 110.6 km high, and holds 12,308 square kilometres.
  expect([...units.costs].map((cost) => cost / 1e6)).toEqual(near([12308.5, 12308.5, 12308.5], 0));
  expect(amountsByUnit(project).map(([amount]) => amount / units.costs[0])).toEqual(near([1, 1, 0.5], 6));
  expect([...units.locations.x]).toEqual(near([180, 180, 181], 6));
  expect([...links.lengths, links.outerEdges[0]].map((length) => length / 1e3)).toEqual(near([111.3, 110.6, 221.9], 1));

  succeed(cwd, 'project', '--runs', '1');
  succeed(cwd, ...words('map project --out plan.geojson'));
  const drawn = JSON.parse(readFileSync(join(cwd, 'plan.geojson'), 'utf8')).features.map((own) =>
    shapeFrom(own.geometry),
  );
  expect([drawn.map(({ length }) => length), drawn.map(areaOf), boxOf(drawn.flat())]).toEqual([
    [2, 2, 1],
    near([1, 1, 1], 6),
    [-180, -1, 180, 1],
  ]);
});

it.skipIf(!hasGdal).each([
  ['EPSG:4326', '-180 30 180 -30'],
  ['EPSG:6933', '-17367530.445 1e6 17367530.445 -1e6'],
])('links the first and last cells of a world raster in %s', (system, corners) => {
  const cwd = emptyFolder();
  gdal(cwd, 'gdal_create', ...words(`-outsize 4 1 -burn 1 -a_srs ${system} -a_ullr ${corners} a.tif`));
  const { links } = prepared(cwd, ...words('--units a.tif --features a.tif'));
  expect(Array.from(links.from, (unit, link) => `${unit}-${links.to[link]}`).sort()).toEqual(words('0-1 0-3 1-2 2-3'));
});
