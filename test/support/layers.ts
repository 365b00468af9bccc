import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readProject } from '../../src/index.js';
import { emptyFolder } from './command.js';
import { succeed } from './small-folder.js';

export const hasGdal = spawnSync('gdalinfo', ['--version']).status === 0;
export const gdal = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 26 });

export const [WEST, SOUTH] = [500_000, 5_000_000];

/** Rectangles in metres from that corner, in UTM zone 33 north. */
export function rectangles(...entries) {
  const features = entries.map(([[west, south, east, north], properties = {}]) => {
    const ring = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ].map(([x, y]) => [WEST + x, SOUTH + y]);
    return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [ring] } };
  });
  return JSON.stringify({
    type: 'FeatureCollection',
    crs: { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::32633' } },
    features,
  });
}

/** Three units over a square of 400 m, and a wood that crosses two of them. */
export function layerFolder() {
  const cwd = emptyFolder();
  const units = rectangles(
    [[150, 0, 400, 200], { code: 20, price: 2.5, park: false, sp_owl: 0, sp_frog: 7, flow: 3 }],
    [[0, 0, 150, 400], { code: 10, price: 4, park: true, sp_owl: 1.5, sp_frog: null, flow: 1 }],
    [[150, 200, 400, 400], { code: 30, price: 1, park: false, sp_owl: 2, sp_frog: 1, flow: -3 }],
  );
  writeFileSync(join(cwd, 'units.geojson'), units);
  writeFileSync(
    join(cwd, 'wood.geojson'),
    rectangles([[100, 0, 400, 150], { kind: 'oak' }], [[0, 300, 100, 400], { kind: 'pine' }]),
  );
  return cwd;
}

/** Prepares a project, and reads it back. */
export function prepared(cwd, ...args) {
  succeed(cwd, 'prepare', '--out', 'project', '--force', ...args);
  return readProject(join(cwd, 'project'));
}

export function amountsByUnit({ amounts: { starts, indices, values }, units, features }) {
  return Array.from(units.ids, (_, unit) => {
    const row = Array(features.count).fill(0);
    for (let at = starts[unit]; at < starts[unit + 1]; at++) row[indices[at]] = values[at];
    return row;
  });
}
