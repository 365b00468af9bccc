// testdata/prepared/README.md draws these folders.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { emptyFolder } from '../support/command.js';
import { gdal, hasGdal } from '../support/layers.js';
import { ROOT, textOf } from '../support/outputs.js';
import { succeed } from '../support/small-folder.js';

const ALBERS = /\+proj=aea \+lat_0=0 \+lon_0=140 \+lat_1=-20 \+lat_2=-32 .*\+ellps=GRS80/;

/** Each unit's id, whether it is in the best plan, and the box of each of its rings, in squares from the corner. */
const POLYGONS = [
  [10, 0, ['0 0 3 3', '1 1 2 2']],
  [20, 1, ['1 1 2 2']],
  [30, 1, ['3 0 4 1', '3 2 4 3']],
  [40, 0, ['3 1 4 2']],
] as const;
const CELLS = [
  [1, 0, ['0 1 1 2']],
  [2, 1, ['1 1 2 2']],
  [4, 1, ['0 0 1 1']],
  [5, 0, ['1 0 2 1']],
  [6, 0, ['2 0 3 1']],
] as const;

describe('a folder that was prepared before the GIS commands used GDAL', () => {
  it.each([
    { name: 'polygons-utm', units: POLYGONS, corner: [500_000, 5_000_000], side: 100, system: /\+proj=utm \+zone=33/ },
    { name: 'polygons-albers', units: POLYGONS, corner: [200_000, -2_800_000], side: 100, system: ALBERS },
    { name: 'raster-albers', units: CELLS, corner: [200_000, -2_800_000], side: 100, system: ALBERS },
    { name: 'raster-degrees', units: CELLS, corner: [15, 45], side: 0.125, system: /\+proj=longlat \+datum=WGS84/ },
  ])('is solved, reported and mapped: $name', ({ name, units, corner, side, system }) => {
    const cwd = emptyFolder();
    cpSync(join(ROOT, 'testdata', 'prepared', name), cwd, { recursive: true });
    const boxOf = (ring: number[]): string => {
      const axes = corner.map((start, axis) =>
        ring.flatMap((value, at) => (at % 2 === axis ? (value - start) / side : [])),
      );
      return [Math.min, Math.max].flatMap((end) => axes.map((values) => end(...values))).join(' ');
    };

    succeed(cwd);
    expect(JSON.parse(textOf(cwd, 'output/output_certificate.json')).objective).toBe(1 + 2);

    succeed(cwd, 'report', '.', '--out', 'report.html');
    const drawn = JSON.parse(/type="application\/json">(.*?)<\/script>/s.exec(textOf(cwd, 'report.html'))[1]).units;
    expect(drawn.ids.map((id, at) => [id, drawn.rings[at].map(boxOf)])).toEqual(
      units.map(([id, , boxes]) => [id, boxes]),
    );
    expect(drawn.inDegrees).toBe(name.endsWith('degrees'));

    succeed(cwd, 'map', '.', '--out', 'plan.geojson');
    const mapped = JSON.parse(textOf(cwd, 'plan.geojson')).features.map(({ properties, geometry }) => {
      const rings = geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat();
      return [properties.id, properties.best, rings.map((ring) => boxOf(ring.flat()))];
    });
    expect(mapped).toEqual(units);
    if (hasGdal) expect(gdal(cwd, 'gdalsrsinfo', '-o', 'proj4', 'plan.geojson')).toMatch(system);
  });
});
