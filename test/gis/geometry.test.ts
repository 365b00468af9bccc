import { describe, expect, it } from 'vitest';
import { crsFrom } from '../../src/gis/crs.js';
import { boundariesOf } from '../../src/gis/geometry/boundaries.js';
import { forEachCoveredCell } from '../../src/gis/geometry/coverage.js';
import { coveredShares } from '../../src/gis/geometry/overlap.js';
import { areaOf, centroidOf, shapeFrom, transformed } from '../../src/gis/geometry/shape.js';
import { tilesOver } from '../../src/gis/geometry/tiling.js';
import { measureFor } from '../../src/gis/measure.js';
import { reprojection } from '../../src/gis/reprojection.js';
import { seeded } from '../support/projects.js';

const ring = (west, south, east, north) => [
  [west, south],
  [west, north],
  [east, north],
  [east, south],
  [west, south],
];
const polygons = (...parts) => shapeFrom({ type: 'MultiPolygon', coordinates: parts });
const box = (...sides) => polygons([ring(...sides)]);
const plain = (x0, y0, x1, y1) => Math.hypot(x1 - x0, y1 - y0);

function lengthsOf(shapes) {
  const { from, to, lengths, outerEdges } = boundariesOf(shapes, plain).links;
  return {
    shared: Object.fromEntries(Array.from(lengths, (length, link) => [`${from[link]}-${to[link]}`, length])),
    outer: [...outerEdges],
  };
}

describe('boundaries', () => {
  it('keeps the links of units that are far smaller than the rest', () => {
    const large = [0, 1, 2].map((at) => box(0, at * 1e5, 1e5, (at + 1) * 1e5));
    const { shared } = lengthsOf([...large, box(-50, 500, 0, 550), box(-50, 550, 0, 600)]);
    const fifty = expect.closeTo(50, 6);
    expect(shared).toEqual({ '0-1': 1e5, '1-2': 1e5, '0-3': fifty, '0-4': fifty, '3-4': fifty });
  });

  const CASES = {
    'one long edge against two short ones': [
      [box(0, 0, 10, 20), box(10, 0, 20, 8), box(10, 8, 20, 25)],
      { '0-1': 8, '0-2': 12, '1-2': 10 },
      [40, 18, 32],
    ],
    'a unit in a hole': [
      [polygons([ring(0, 0, 30, 30), ring(10, 10, 20, 20)]), box(10, 10, 20, 15)],
      { '0-1': 20 },
      [140, 10],
    ],
    'a unit in two parts': [
      [polygons([ring(0, 0, 10, 10)], [ring(20, 0, 30, 10)]), box(10, 0, 20, 10)],
      { '0-1': 20 },
      [60, 20],
    ],
    'a corner alone': [[box(0, 0, 10, 10), box(10, 10, 20, 20)], {}, [40, 40]],
    'a real gap': [[box(0, 0, 10, 10), box(10.1, 0, 20, 10)], {}, [40, 39.8]],
    'a sliver between two units': [
      [box(0, 0, 10, 10), box(10, 0, 10.001, 10), box(10.001, 0, 20, 10)],
      { '0-1': 10, '1-2': 10 },
      [30, 0.002, 29.998],
    ],
  };
  const near = ([shared, outer], digits) => ({
    shared: Object.fromEntries(Object.entries(shared).map(([pair, length]) => [pair, expect.closeTo(length, digits)])),
    outer: outer.map((length) => expect.closeTo(length, digits)),
  });

  it.each(Object.entries(CASES))('with %s', (_, [shapes, ...expected]) =>
    expect(lengthsOf(shapes)).toEqual(near(expected, 9)),
  );

  it.each(Object.entries(CASES).slice(0, 5))('with %s, turned and with rounding noise', (_, [shapes, ...expected]) => {
    const random = seeded(3);
    const turn = (x, y) => [5e5 + 0.6 * x - 0.8 * y + 1e-3 * random(), 4e6 + 0.8 * x + 0.6 * y + 1e-3 * random()];
    expect(lengthsOf(shapes.map((shape) => transformed(shape, turn)))).toEqual(near(expected, 1));
  });
});

it('the cover of cells agrees with clipping each one', () => {
  const random = seeded(8);
  for (let trial = 0; trial < 60; trial++) {
    const [x, y] = [6 * random(), 6 * random()];
    const star = (least, most) =>
      Array.from({ length: 7 }, (_, at) => {
        const reach = least + (most - least) * random();
        return [x + reach * Math.cos(0.9 * at), y + reach * Math.sin(0.9 * at)].map(
          trial % 3 || least < 1 ? Number : Math.round,
        );
      });
    const shape = polygons([star(2, 5), star(0.2, 0.9)]);
    const cells = Array.from({ length: 36 }, (_, cell) =>
      box(cell % 6, Math.floor(cell / 6), (cell % 6) + 1, Math.floor(cell / 6) + 1),
    );
    const shares = Array(36).fill(0);
    forEachCoveredCell(shape, [0, 0, 6, 6], (column, row, share) => (shares[6 * row + column] = share));
    expect(shares).toEqual([...coveredShares(cells, [shape])].map((share) => expect.closeTo(share, 5)));
    let total = 0;
    forEachCoveredCell(shape, [-9, -9, 20, 20], (_, __, share) => (total += share));
    expect(total).toBeCloseTo(areaOf(shape), 9);
  }
});

it('the shares of many units agree with the cover of cells, where a jagged outline is cut down again and again', () => {
  const random = seeded(2);
  const cells = Array.from({ length: 400 }, (_, cell) => [cell % 20, Math.floor(cell / 20)]).map(([x, y]) =>
    box(x, y, x + 1, y + 1),
  );
  for (let trial = 0; trial < 20; trial++) {
    const star = Array.from({ length: 40 }, (_, at) => {
      const reach = 4 + 6 * random();
      return [10 + reach * Math.cos((at * Math.PI) / 20), 10 + reach * Math.sin((at * Math.PI) / 20)];
    });
    const shares = coveredShares(cells, [polygons([star])]);
    forEachCoveredCell(polygons([star]), [0, 0, 20, 20], (column, row, share) => (shares[20 * row + column] -= share));
    expect(Math.max(...shares.map(Math.abs))).toBeLessThan(1e-5);
  }
});

it("a layer's overlapping polygons count once, and its holes not at all", () => {
  const layer = [box(0, 0, 6, 10), box(4, 0, 8, 10), polygons([ring(10, -5, 40, 15), ring(12, 0, 17, 10)])];
  expect([...coveredShares([box(0, 0, 10, 10), box(10, 0, 20, 10), box(50, 0, 60, 10)], layer)]).toEqual(
    [0.8, 0.5, 0].map((share) => expect.closeTo(share, 6)),
  );
});

describe.each(['hexagons', 'squares'])('%s', (kind) => {
  const random = seeded(5);
  const star = Array.from({ length: 40 }, (_, at) => {
    const reach = 20 + 30 * random();
    return [5e5 + reach * Math.cos((at * Math.PI) / 20), 4e6 + reach * Math.sin((at * Math.PI) / 20)];
  });
  const outline = polygons([star, ring(5e5 - 9, 4e6 - 9, 5e5 + 1, 4e6 + 9)], [ring(5e5 + 90, 4e6, 5e5 + 91, 4e6 + 1)]);
  const sum = (values) => values.reduce((total, value) => total + value, 0);

  it('that are whole cover an outline, in reading order, and none is idle', () => {
    const tiles = tilesOver(outline, { kind, area: 30, clip: false }, 1000);
    const shares = coveredShares(tiles, [outline]);
    expect(tiles.map(areaOf)).toEqual(tiles.map(() => expect.closeTo(30, 6)));
    expect([30 * sum(shares), shares.includes(0)]).toEqual([expect.closeTo(areaOf(outline), 3), false]);
    const centres = tiles.map(centroidOf);
    expect(centres).toEqual(centres.toSorted((a, b) => Math.round(b[1] - a[1]) || a[0] - b[0]));
    expect(tilesOver(outline, { kind, area: 30, clip: false }, tiles.length - 1)).toBeUndefined();
  });

  it("that are clipped have the outline's area and perimeter, even if it is given twice", () => {
    const tiles = tilesOver([...outline, ...outline], { kind, area: 30, clip: true }, 1000);
    const { outerEdges } = boundariesOf(tiles, plain, { snap: 0 }).links;
    expect([sum(tiles.map(areaOf)), sum(outerEdges)]).toEqual(
      [areaOf(outline), lengthsOf([outline]).outer[0]].map((total) => expect.closeTo(total, 2)),
    );
  });
});

describe('measures', () => {
  const measure = (epsg, extent = [0, 0, 1, 1]) =>
    measureFor({ shown: 'units', crs: epsg && crsFrom(`EPSG:${epsg}`) }, extent, []);

  it('degrees are measured on the ellipsoid', () => {
    const { lengthOf, areaOf: area } = measure(4326);
    expect(lengthOf(0, 0, 0, 90)).toBeCloseTo(10_001_965.7, -1);
    expect(lengthOf(0, 60, 1, 60)).toBeCloseTo(55_800, 0);
    expect(area(box(-180, -90, 180, 90)) / 1e6).toBeCloseTo(510_065_622, -1);
  });

  it('feet become metres', () => expect(measure(2927).lengthOf(0, 0, 1000, 0)).toBeCloseTo(304.8006, 4));

  it('what may be degrees is refused, and so is what cannot be', () => {
    expect(() => measure(undefined)).toThrow('may be degrees');
    expect(() => measure(4326, [5e5, 4e6, 6e5, 5e6])).toThrow('is in degrees, but');
  });

  it('a layer without a system is not laid over one that has one', () => {
    expect(() => reprojection({ shown: 'a', crs: crsFrom('EPSG:4326') }, { shown: 'b', crs: undefined }, [])).toThrow(
      'b: the file has no coordinate system',
    );
  });
});
