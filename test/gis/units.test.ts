import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { unitRecipeOf } from '../../src/cli/prepare/unit-options.js';
import { areaOf, boxOf, rectangle } from '../../src/gis/geometry/shape.js';
import { amongCells, amongPolygons } from '../../src/gis/units/finding.js';
import { linksOf } from '../../src/gis/units/links.js';
import { command, emptyFolder } from '../support/command.js';
import { amountsByUnit, gdal, hasGdal, layerFolder, prepared, rectangles } from '../support/layers.js';

const words = (text) => text.split(' ');
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('the flags for units', () => {
  it.each([
    ['5ha', 5e4],
    ['2.5 km2', 2.5e6],
    ['900m²', 900],
    ['640acres', 1609.344 ** 2],
  ])('read %s', (unitArea, area) => expect(unitRecipeOf({ area: 'a', unitArea }).tiling.area).toBeCloseTo(area, 6));

  it.each([
    [{}, '--units, or a study area with --area'],
    [{ units: 'a', area: 'b' }, 'both given'],
    [{ units: 'a', clip: true }, '--clip has no effect'],
    [{ units: 'a', snap: '-1' }, 'a distance in metres'],
    [{ area: 'a' }, 'like --unit-area 5ha'],
    [{ area: 'a', unitArea: '5ha', id: 'x' }, '--id has no effect'],
    ...['5', '5km', '0ha', '1,5ha'].map((unitArea) => [{ area: 'a', unitArea }, 'm2, ha, km2 or acres']),
  ])('refuse %j', (options, message) => expect(() => unitRecipeOf(options)).toThrow(message));
});

describe('a study area', () => {
  it('is divided into squares in reading order', () => {
    const cwd = layerFolder();
    writeFileSync(join(cwd, 'area.geojson'), rectangles([[0, 0, 250, 200]]));
    const project = prepared(
      cwd,
      ...words('--area area.geojson --grid squares --unit-area 1ha --clip --features wood.geojson'),
    );
    expect([...project.units.ids]).toEqual([1, 2, 3, 4, 5, 6]);
    expect([...project.units.costs].map(Math.round)).toEqual([1e4, 1e4, 5e3, 1e4, 1e4, 5e3]);
    expect(amountsByUnit(project).flat().map(Math.round)).toEqual([0, 5e3, 2500, 0, 1e4, 5e3]);
  });

  it.each([
    ['0.01m2', /more than the limit of 1,000,000. For about 10,000, give --unit-area 20m2/],
    ['5km2', /larger than all of it/],
  ])('is not divided into units of %s', (size, message) => {
    const args = words(`prepare --area units.geojson --unit-area ${size} --features wood.geojson --out p`);
    expect(command(layerFolder(), ...args).stderr.replace(/\s+/g, ' ')).toMatch(message);
  });

  /** The area between two meridians and two parallels, on the WGS 84 ellipsoid, by the midpoint rule. */
  function areaOnEarth(west, south, east, north) {
    const [radians, squash] = [Math.PI / 180, 0.00669437999014];
    const strips = Array.from({ length: 2000 }, (_, at) => radians * (south + ((north - south) * (at + 0.5)) / 2000));
    const mean = sum(strips.map((up) => Math.cos(up) / (1 - squash * Math.sin(up) ** 2) ** 2)) / 2000;
    return (
      6378137 ** 2 *
      (1 - squash) *
      mean *
      radians ** 2 *
      (north - south) *
      (east > west ? east - west : 360 + east - west)
    );
  }

  function folderWith([west, south, east, north]) {
    const cwd = emptyFolder();
    const corners = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ];
    writeFileSync(join(cwd, 'area.geojson'), JSON.stringify({ type: 'Polygon', coordinates: [corners] }));
    return cwd;
  }

  it.each([
    ['across the meridian', [178, -18, -179, -16], '500km2'],
    ['round a pole', [-180, -90, 180, -80], '30000km2'],
    ['of the whole world', [-180, -90, 180, 90], '4000000km2'],
  ])('%s keeps its area', (_, box, size) => {
    const project = prepared(
      folderWith(box),
      ...words(`--area area.geojson --unit-area ${size} --clip --features area.geojson`),
    );
    const totals = [sum(project.units.costs), sum(project.amounts.values)];
    expect(totals.map((total) => total / areaOnEarth(...box))).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 3)]);
  });

  it.skipIf(!hasGdal).each([
    ['Web Mercator', 'EPSG:3857', 'azimuthal equal-area'],
    ['feet', 'EPSG:2927', 'Made'],
  ])('in %s gets units of the true size', (_, system, notice) => {
    const box = [-121, 46.5, -120.9, 46.6];
    const cwd = folderWith(box);
    gdal(cwd, 'ogr2ogr', ...words(`-t_srs ${system} area.gpkg area.geojson`));
    const { stderr } = command(
      cwd,
      ...words('prepare --area area.gpkg --unit-area 1km2 --clip --features area.gpkg --out p'),
    );
    expect(stderr.replace(/\s+/g, ' ')).toContain(notice);
    const rows = readFileSync(join(cwd, 'p/input/pu.dat'), 'utf8').trim().split('\n').slice(1);
    const costs = rows.map((row) => Number(row.split(',')[1]));
    expect([Math.max(...costs), sum(costs) / areaOnEarth(...box)]).toEqual([1e6, expect.closeTo(1, 3)]);
  });
});

describe('flaws among units', () => {
  const measure = { lengthOf: (x0, y0, x1, y1) => Math.hypot(x1 - x0, y1 - y0), areaOf };
  function check(shapes, snap) {
    const notices = [];
    const links = linksOf({ shown: 'a', shapes, ids: shapes.map((_, at) => 10 * (at + 1)), measure }, snap, notices);
    return { lengths: [...links.lengths], text: notices.join('\n') };
  }
  const square = (x, y, side = 100) => rectangle([x, y, x + side, y + side]);
  const block = Array.from({ length: 9 }, (_, at) => square(100 * (at % 3), 100 * Math.floor(at / 3)));

  it.each([
    ['a repeat in the middle', [...block, square(100, 100)], '100 repeats 50'],
    ['a unit inside another', [...block, square(120, 120, 10)], '50 and 100 share 100%'],
    ['a shifted unit', [square(0, 0), square(90, 0)], '10 and 20 share 10%'],
    ['two corners', [square(0, 0), square(80, 80)], '10 and 20 share 4%'],
    ['a cross', [rectangle([0, 10, 100, 20]), rectangle([10, 0, 20, 100])], '10 and 20 share 10%'],
    ['a thin gap', [square(0, 0), square(100.5, 0)], '(10 and 20). If they are neighbours, add --snap 0.6.'],
    ['a thin overlap', [square(0, 0), square(99.5, 0)], 'add --snap 0.6.'],
  ])('%s is reported', (_, shapes, message) => expect(check(shapes).text).toContain(message));

  it('tidy units, channels and rounding are not', () =>
    expect(check([...block, square(305, 0), square(-100.01, 0), square(300, 300)]).text).toBe(''));

  it('snapping closes gaps up to its distance', () => {
    const shapes = [square(0, 0), square(105, 0), square(205.01, 0)];
    expect([0, 4, 6].map((snap) => check(shapes, snap).lengths)).toEqual([[], [100], [100, 100]]);
    expect(() => check(shapes, 30)).toThrow('Give at most 25');
  });
});

describe('finding units for a map', () => {
  const units = { ids: Float64Array.of(1, 2), costs: Float64Array.of(5, 6) };
  const located = { ...units, locations: { x: [1.5, 0.5], y: [0.5, 0.5] } };
  const westsOf = ({ shapes }) => shapes.map((shape) => boxOf(shape)[0]);

  it.each([
    [{ id: [1, 2], PUID: [1, 2] }, units, [0, 1], /^$/],
    [{ id: ['a', 'b'], PUID: [2, 1] }, units, [1, 0], /^$/],
    [{ id: [1, 2], PUID: [2, 1] }, units, [0, 1], /id and PUID .* Took id\. .* --id/],
    [{ id: [1, 2], code: [2, 1] }, located, [1, 0], /Took code, which agrees with xloc/],
  ])('among the fields %j', (fields, sought, wests, message) => {
    const records = [0, 1].map((at) =>
      Object.fromEntries(Object.entries(fields).map(([name, own]) => [name, own[at]])),
    );
    const notices = [];
    const layer = { shown: 'a', records, shapes: [0, 1].map((x) => rectangle([x, 0, x + 1, 1])) };
    expect(westsOf(amongPolygons(layer, sought, undefined, notices))).toEqual(wests);
    expect(notices.join()).toMatch(message);
  });

  const inRow = (values, sought, way) => {
    const grid = { width: values.length, height: 1, origin: [0, 1], across: [1, 0], down: [0, -1] };
    const pieces = () => [{ window: [0, 0, values.length, 1], bands: [values] }];
    return amongCells({ shown: 'a', grid, bands: [{ name: '' }], pieces }, sought, way, []);
  };

  it.each([
    [[5, 6, 1, 2], units, undefined, [0, 1, -1, -1]],
    [[NaN, 2, 2, 1, 2], units, undefined, [-1, 1, 1, 0, 1]],
    [[1, 2], units, undefined, [0, 1]],
    [[2, 1], located, undefined, [1, 0]],
    [[2, 1], units, 'value', [1, 0]],
    [[NaN, 7], units, 'cell', [0, 1]],
  ])('in the cells %j', async (values, sought, way, owners) =>
    expect([...(await inRow(values, sought, way)).raster.owners()]).toEqual(owners),
  );

  it('a raster that fits both ways, or neither, is refused', async () => {
    await expect(inRow([2, 1], units)).rejects.toThrow('Add --id cell or --id value');
    await expect(inRow([NaN, 7], units)).rejects.toThrow('has no data in cell 1, and has no value 1');
  });
});
