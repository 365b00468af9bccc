import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The rasters have this many cells a side, each of this many metres, from this corner in UTM zone 33 north. */
const [SIDE, CELL, WEST, SOUTH] = [3000, 100, 350_000, 5_000_000];
const SYSTEM = 'EPSG:32633';
const BANDS = 50;
/** Each band is the same field, from this many rows further down. */
const SHIFT = 20;
const [COLUMNS, ROWS] = [400, 250];

export const canGenerate = (): boolean => spawnSync('gdal_translate', ['--version']).status === 0;

/** Makes a file with one of GDAL's programs, unless an earlier case has. */
function made(path: string, program: string, argumentsOf: () => string[]): string {
  if (!existsSync(path)) execFileSync(program, ['-q', ...argumentsOf()]);
  return path;
}

/** 100,000 hexagons that fill the rasters, as a GeoPackage in the given system. */
export function hexagons(folder: string, system = SYSTEM): string {
  const path = join(folder, `hexagons-${system.replace(':', '-')}.gpkg`);
  return made(path, 'ogr2ogr', () => {
    const [across, up] = [(SIDE * CELL) / (3 * COLUMNS + 1), (SIDE * CELL) / (2 * ROWS + 1)];
    const features = Array.from({ length: COLUMNS * ROWS }, (_, unit) => {
      const [column, row] = [unit % COLUMNS, Math.floor(unit / COLUMNS)];
      const ring = [2, 1, -1, -2, -1, 1, 2].map((x, corner) => [
        WEST + across * (3 * column + 2 + x),
        SOUTH + up * (2 * row + 1 + (column & 1) + [0, 1, 1, 0, -1, -1, 0][corner]),
      ]);
      return { type: 'Feature', properties: { puid: unit + 1 }, geometry: { type: 'Polygon', coordinates: [ring] } };
    });
    const source = join(folder, 'hexagons.geojson');
    writeFileSync(source, JSON.stringify({ type: 'FeatureCollection', features }));
    return ['-s_srs', SYSTEM, '-t_srs', system, path, source];
  });
}

/** 50 bands of Float32, tiled and compressed. Every cell is positive, so every unit holds every feature. */
export function bands(folder: string, interleave: 'BAND' | 'PIXEL'): string {
  const path = join(folder, `by-${interleave.toLowerCase()}.tif`);
  return made(path, 'gdal_translate', () => {
    const field = new Float32Array(SIDE * (SIDE + SHIFT * BANDS)).map((_, cell) => {
      const [x, y] = [cell % SIDE, Math.floor(cell / SIDE)];
      return Math.round(500 + 400 * Math.sin(x / 170) * Math.cos(y / 230) + 50 * Math.sin(x * y)) / 1000;
    });
    writeFileSync(join(folder, 'field.raw'), field);
    const views = Array.from(
      { length: BANDS },
      (_, band) =>
        `<VRTRasterBand dataType="Float32" subClass="VRTRawRasterBand"><SourceFilename relativeToVRT="1">field.raw</SourceFilename><ImageOffset>${4 * SIDE * SHIFT * band}</ImageOffset></VRTRasterBand>`,
    );
    const source = join(folder, 'bands.vrt');
    writeFileSync(source, `<VRTDataset rasterXSize="${SIDE}" rasterYSize="${SIDE}">${views.join('')}</VRTDataset>`);
    const corners = [WEST, SOUTH + SIDE * CELL, WEST + SIDE * CELL, SOUTH].map(String);
    const options = ['TILED=YES', 'COMPRESS=DEFLATE', 'ZLEVEL=1', `INTERLEAVE=${interleave}`];
    return ['-a_srs', SYSTEM, '-a_ullr', ...corners, ...options.flatMap((option) => ['-co', option]), source, path];
  });
}
