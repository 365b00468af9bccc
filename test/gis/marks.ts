import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readProject } from '../../src/index.js';
import { command, emptyFolder } from '../support/command.js';
import { gdal, rectangles, SOUTH, WEST } from '../support/layers.js';

export const words = (text) => text.split(' ');
export const near = (rows, digits) => rows.map((row) => row.map((value) => expect.closeTo(value, digits)));

/** Squares of 100 m in a row from west to east, one for each set of fields. */
export function rowOfUnits(...fields) {
  const cwd = emptyFolder();
  const units = fields.map((own, at) => [[100 * at, 0, 100 * at + 100, 100], { id: at + 1, one: 1, ...own }]);
  writeFileSync(join(cwd, 'units.geojson'), rectangles(...units));
  return cwd;
}

/** Each entry is a type of geometry, its coordinates in metres from the units' corner, and its fields. */
export function writeLayer(cwd, name, ...entries) {
  const moved = (place) => (Array.isArray(place[0]) ? place.map(moved) : [WEST + place[0], SOUTH + place[1]]);
  const features = entries.map(([type, coordinates, properties = {}]) => ({
    type: 'Feature',
    properties,
    geometry: { type, coordinates: moved(coordinates) },
  }));
  writeFileSync(join(cwd, name), JSON.stringify({ ...JSON.parse(rectangles()), features }));
}

/** Cells over the row of units, by rows from the north. -9 is no data. */
export function writeRaster(cwd, name, rows, ...options) {
  const header = `ncols ${words(rows[0]).length}\nnrows ${rows.length}\nxllcorner ${WEST}\nyllcorner ${SOUTH}`;
  writeFileSync(
    join(cwd, 'cells.asc'),
    `${header}\ncellsize ${100 / rows.length}\nNODATA_value -9\n${rows.join('\n')}\n`,
  );
  gdal(cwd, 'gdal_translate', '-a_srs', 'EPSG:32633', ...options, 'cells.asc', name);
}

const run = (cwd, flags) => command(cwd, ...words(`prepare --units units.geojson --out project --force ${flags}`));

/** The project, and the notices as `notes`. */
export function preparedWith(cwd, flags) {
  const { status, stderr } = run(cwd, flags);
  expect(status, stderr).toBe(0);
  return { ...readProject(join(cwd, 'project')), notes: stderr };
}

export function refusal(cwd, flags) {
  const { status, stderr } = run(cwd, flags);
  expect(status, stderr).toBe(1);
  return stderr;
}
