// The commands use this too, so it loads no GIS library.
import { join } from 'node:path';
import { isFile, isFolder } from '../../base/paths.js';

const WITH_LAYER = /^(.*\.(?:gpkg|zip|gdb|km[lz]|sqlite|gml|gpx))[\\/]?:([^:]+)$/i;

/** The file that a name such as `reserves.gpkg:parks` stands for. */
export function fileOf(written: string): string {
  return isFile(written) ? written : (WITH_LAYER.exec(written)?.[1] ?? written);
}

/** A file, or one of the folders that stand for one: a file geodatabase, or an ESRI grid. */
export function isDataset(path: string): boolean {
  return isFile(path) || (/\.gdb[\\/]?$/i.test(path) && isFolder(path)) || isFile(join(path, 'hdr.adf'));
}
