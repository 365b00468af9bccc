import { unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { isFile, resolveLoosely } from '../../base/paths.js';
import { isTwisted, shapeFrom } from '../geometry/shape.js';
import { readGeoJson } from './geojson.js';
import { readGeoPackage } from './geopackage.js';
import { fileOf } from './layer-name.js';
import type { RawLayer, VectorLayer } from './layer.js';
import { readShapefile } from './shapefile.js';

export function isRaster(written: string): boolean {
  return /\.tiff?$/i.test(written);
}

export function isLayer(written: string): boolean {
  return /\.(tiff?|shp|zip|gpkg|(geo)?json)$/i.test(fileOf(written)) || isFile(written);
}

/** Runs a library's reader, and turns its complaint about the file into ours. */
export async function reading<Result>(written: string, read: () => Promise<Result>): Promise<Result> {
  if (!isFile(fileOf(written))) throw new InputError(`${fileOf(written)}: the file does not exist. Check its name.`);
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const form = isRaster(written) ? 'as Float32 or Float64, with Deflate and no predictor' : 'as plain polygons';
    throw new InputError(
      `${written}: the file cannot be read (${error instanceof Error ? error.message : String(error)}). Export it again from a GIS, ${form}.`,
    );
  }
}

/** Reads polygons from a shapefile, zipped or not, from GeoJSON or from a GeoPackage. */
export function readVector(written: string, notices: string[] = []): Promise<VectorLayer> {
  const path = fileOf(written);
  const choose = (names: readonly string[]): string => {
    const wanted = written.slice(path.length + 1);
    const name = wanted
      ? names.find((candidate) => candidate.toLowerCase() === wanted.toLowerCase())
      : names.length === 1
        ? names[0]
        : undefined;
    if (name !== undefined) return name;
    throw new InputError(
      names.length === 0
        ? `${path}: the file holds no polygon layer.`
        : `${path}: the file holds the layers ${names.join(', ')}. Name one, as in ${path}:${names[0]}.`,
    );
  };
  return reading(written, async () => {
    const { geometries, ...rest } = await readRaw(path, choose);
    const shapes = geometries.map((geometry) => shapeFrom(geometry) ?? []);
    const lines = geometries.map((geometry) =>
      (geometry?.type === 'LineString'
        ? [geometry.coordinates]
        : geometry?.type === 'MultiLineString'
          ? geometry.coordinates
          : []
      ).map(flattened),
    );
    const points = geometries.map((geometry) =>
      flattened(
        geometry?.type === 'Point'
          ? [geometry.coordinates]
          : geometry?.type === 'MultiPoint'
            ? geometry.coordinates
            : [],
      ),
    );
    const damaged = shapes.findIndex((shape) => !shape.every((ring) => ring.every(Number.isFinite)));
    if (damaged >= 0) throw new InputError(`${written}: record ${damaged + 1} is damaged. Repair it in a GIS.`);
    const twisted = shapes.findIndex((shape) => shape.some(isTwisted));
    if (twisted >= 0)
      notices.push(
        `${written}: the outline of record ${twisted + 1} crosses itself, so its area is not reliable. Repair the layer's geometry in a GIS.`,
      );
    return { ...rest, shown: written, shapes, lines, points };
  });
}

async function readRaw(path: string, choose: (names: readonly string[]) => string): Promise<RawLayer> {
  switch (extname(path).toLowerCase()) {
    case '.gpkg':
      return readGeoPackage(readFileSync(path), choose);
    case '.json':
    case '.geojson':
      return readGeoJson(readFileSync(path, 'utf8'));
    case '.shp':
      return readShapefile(path, (extension) => {
        const part = resolveLoosely(dirname(path), basename(path).replace(/shp$/i, extension));
        return isFile(part) ? readFileSync(part) : undefined;
      });
    case '.zip': {
      const entries = Object.entries(
        unzipSync(readFileSync(path), {
          filter: ({ name }) => /\.(shp|dbf|prj|cpg)$/i.test(name) && !name.includes('__MACOSX'),
        }),
      );
      const name = choose(entries.flatMap(([entry]) => /^(.*)\.shp$/i.exec(entry)?.[1] ?? []));
      return readShapefile(
        path,
        (extension) => entries.find(([entry]) => entry.toLowerCase() === `${name}.${extension}`.toLowerCase())?.[1],
      );
    }
    default:
      throw new InputError(`${path}: this kind of file is not read. Use .tif, .shp, .zip, .geojson or .gpkg.`);
  }
}

function flattened(positions: readonly (readonly number[])[]): Float64Array {
  return Float64Array.from(positions.flatMap(([x, y]) => [x, y]));
}
