// What a name on the command line stands for: which file, which layer in it, and whether that is a raster.
import { unzipSync } from 'fflate';
import { accessSync, constants, readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { folded } from '../../base/paths.js';
import { call, keptInMemory, open, withDataset, type Dataset } from '../gdal/calls.js';
import { gdalPath } from '../gdal/disk.js';
import { gdal } from '../gdal/start.js';
import { fileOf, isDataset } from './layer-name.js';

const RASTER_NAME = /\.(tiff?|asc|img)$/i;
const VECTOR_NAME = /\.(shp|(geo)?json|kml|gml|fgb|tab|mif)$/i;
const SHAPEFILE = /\.shp$/i;
const CONTAINER_NAME = /\.(gpkg|gdb|zip|kmz)$/i;

/** A raster, or a vector layer, under GDAL's names. */
export interface Source {
  readonly dataset: string;
  /** Undefined for a raster. */
  readonly layer?: string;
}

/** A source, and what a user calls it after the file's name. */
type Choice = Source & { readonly name: string };

export function isLayer(written: string): boolean {
  const path = fileOf(written);
  return [RASTER_NAME, VECTOR_NAME, CONTAINER_NAME].some((name) => name.test(path)) || isDataset(path);
}

export function isRaster(written: string): boolean {
  if (RASTER_NAME.test(written)) return true;
  return !VECTOR_NAME.test(written) && isDataset(fileOf(written)) && sourceOf(written).layer === undefined;
}

/** Runs a reader, and turns its complaint about the file into ours. */
export async function reading<Result>(written: string, read: () => Result | Promise<Result>): Promise<Result> {
  if (!isDataset(fileOf(written))) throw new InputError(`${fileOf(written)}: the file does not exist. Check its name.`);
  try {
    return await read();
  } catch (error) {
    throw unreadable(written, error);
  }
}

function unreadable(written: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = error instanceof Error ? error.message : String(error);
  const plain = /not recognized as/.test(cause) ? 'it is damaged, or in no format that is read here' : cause;
  return new InputError(
    `${written}: the file cannot be read (${plain}). Export it again from a GIS, as a GeoPackage or a GeoTIFF.`,
  );
}

const contents = new Map<string, readonly Choice[]>();

export function sourceOf(written: string): Source {
  const path = fileOf(written);
  try {
    accessSync(path, constants.R_OK);
    if (!contents.has(path))
      contents.set(path, /\.(zip|kmz)$/i.test(path) ? inArchive(path) : inDataset(gdalPath(path)));
  } catch (error) {
    throw unreadable(written, error);
  }
  const choices = contents.get(path) ?? [];
  const wanted = folded(written.slice(path.length + 1).replace(/^:/, ''));
  const fitting = choices.filter(({ name }) => !wanted || folded(name) === wanted);
  // Tiles beside a GeoPackage's one vector layer are usually a backdrop.
  const vectors = fitting.filter(({ layer }) => layer !== undefined);
  const [first, second] = vectors.length > 0 ? vectors : fitting;
  if (first && !second) return first;
  const names = choices.map(({ name }) => name);
  throw new InputError(
    names.length === 0
      ? `${path}: the file holds no layer with a geometry. Check that it is the right one.`
      : `${path}: the file holds the layers ${names.join(', ')}. Name one, as in ${path}:${names[0]}.`,
  );
}

function inArchive(path: string): Choice[] {
  const [names, entries] = [new Set<string>(), new Set<string>()];
  const note = ({ name }: { name: string }): boolean => {
    const entry = name.replace(/(\.gdb)\/.*/i, '$1');
    const isMap = [RASTER_NAME, VECTOR_NAME, /\.(gpkg|gdb)$/i].some((ending) => ending.test(entry));
    if (isMap && !entry.includes('__MACOSX')) entries.add(entry);
    names.add(name.toLowerCase());
    return false;
  };
  const archive = readFileSync(path);
  unzipSync(archive, { filter: note });
  // A download of shapefiles often holds their metadata and pictures too.
  const shapefiles = [...entries].filter((entry) => SHAPEFILE.test(entry));
  return (shapefiles.length > 0 ? shapefiles : [...entries]).flatMap((entry) => {
    const stem = entry.replace(/\.\w+$/, '');
    const lacksIndex = SHAPEFILE.test(entry) && !names.has(`${stem}.shx`.toLowerCase());
    // GDAL can make a missing index only beside the shapefile.
    const dataset = lacksIndex
      ? `${keptInMemory(unzipSync(archive, { filter: ({ name }) => name.startsWith(`${stem}.`) }))}/${basename(entry)}`
      : `/vsizip/{${gdalPath(path)}}/${entry}`;
    const found = inDataset(dataset);
    return found.length === 1 && !CONTAINER_NAME.test(entry) ? { ...found[0], name: stem } : found;
  });
}

function inDataset(dataset: string): Choice[] {
  const faults: unknown[] = [];
  const tried = (find: () => Choice[]): Choice[] => {
    try {
      return find();
    } catch (error) {
      faults.push(error);
      return [];
    }
  };
  if (RASTER_NAME.test(dataset)) return [{ dataset, name: '' }];
  const found = [
    ...tried(() => vectorsIn(dataset)),
    ...(VECTOR_NAME.test(dataset) ? [] : tried(() => rastersIn(dataset))),
  ];
  if (found.length === 0 && faults.length > 0)
    throw faults.find((fault) => !/not recognized as/.test(String(fault))) ?? faults[0];
  return found;
}

function vectorsIn(dataset: string): Choice[] {
  return withDataset(openVectors(dataset), (vectors) =>
    Array.from({ length: call('GDALDatasetGetLayerCount', vectors) }, (_, at) => {
      const name = gdal().UTF8ToString(call('OGR_L_GetName', call('GDALDatasetGetLayer', vectors, at)));
      return { dataset, name, layer: name };
    }),
  );
}

/** A shapefile's missing index is made, and stays in memory. */
function openVectors(dataset: string): Dataset {
  try {
    return open(dataset, 'vector', ['LIST_ALL_TABLES=NO']);
  } catch (error) {
    if (!String(error).includes('SHAPE_RESTORE_SHX')) throw error;
  }
  call('CPLSetConfigOption', 'SHAPE_RESTORE_SHX', 'YES');
  try {
    return open(dataset, 'vector');
  } finally {
    call('CPLSetConfigOption', 'SHAPE_RESTORE_SHX', 'NO');
  }
}

function rastersIn(dataset: string): Choice[] {
  return withDataset(open(dataset, 'raster'), (raster) => {
    const item = (key: string, domain: string): string =>
      gdal().UTF8ToString(call('GDALGetMetadataItem', raster, key, domain));
    if (call('GDALGetRasterCount', raster) > 0)
      return [{ dataset, name: item('IDENTIFIER', '') || basename(dataset, extname(dataset)) }];
    const found: Choice[] = [];
    for (let part; (part = item(`SUBDATASET_${found.length + 1}_NAME`, 'SUBDATASETS'));)
      found.push({ dataset: part, name: part.slice(part.lastIndexOf(':') + 1) });
    return found;
  });
}
