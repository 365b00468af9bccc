// GDAL's C functions and its programs, with strings and lists in place of pointers.
import { basename } from 'node:path';
import { failures, gdal, SCRATCH } from './start.js';

export type Dataset = number;
export type Kind = 'raster' | 'vector';

const OPEN_FLAGS = { raster: 0x02, vector: 0x04 };
const EXPLAIN_FAILURE = 0x40;

/** A string or a list of strings lives only for the call. A Float64Array is copied in, and back afterwards. */
export function call(name: string, ...values: readonly (number | string | readonly string[] | Float64Array)[]): number {
  const module = gdal();
  const held: number[] = [];
  const allocated = (bytes: number): number => held[held.push(module._malloc(bytes)) - 1];
  const pointerTo = (value: (typeof values)[number]): number => {
    if (typeof value === 'number') return value;
    if (typeof value === 'string') {
      const room = module.lengthBytesUTF8(value) + 1;
      const text = allocated(room);
      module.stringToUTF8(value, text, room);
      return text;
    }
    if (value instanceof Float64Array) {
      const numbers = allocated(value.byteLength);
      module.HEAPF64.set(value, numbers >>> 3);
      return numbers;
    }
    const [items, list] = [[...value.map(pointerTo), 0], allocated(4 * value.length + 4)];
    module.HEAPU32.set(items, list >>> 2);
    return list;
  };
  try {
    const pointers = values.map(pointerTo);
    const result = module[`_${name}`](...pointers);
    values.forEach((value, at) => {
      if (value instanceof Float64Array)
        value.set(module.HEAPF64.subarray(pointers[at] >>> 3, (pointers[at] >>> 3) + value.length));
    });
    return result;
  } finally {
    held.forEach((pointer) => module._free(pointer));
  }
}

/** For an argument through which a function gives back a whole number or a pointer, or takes a list of one. */
export function slot(value = 0): { readonly bytes: Float64Array; readonly value: () => number } {
  const whole = Uint32Array.of(value, 0);
  return { bytes: new Float64Array(whole.buffer), value: () => whole[0] };
}

/** Reads text that GDAL has handed over, and frees it. */
export function takeText(pointer: number): string {
  const text = gdal().UTF8ToString(pointer);
  gdal()._free(pointer);
  return text;
}

/** GDAL's first complaint since `failures` was emptied. */
export function failure(): Error {
  return new Error(failures[0]?.replace(/\s+/g, ' ').replace(/[. ]+$/, '') ?? 'GDAL gives no reason');
}

export function open(name: string, kind: Kind, options: readonly string[] = []): Dataset {
  failures.length = 0;
  const dataset = call('GDALOpenEx', name, OPEN_FLAGS[kind] | EXPLAIN_FAILURE, 0, options, 0);
  if (!dataset) throw failure();
  return dataset;
}

export function close(dataset: Dataset): void {
  call('GDALClose', dataset);
}

export function withDataset<Result>(dataset: Dataset, use: (dataset: Dataset) => Result): Result {
  try {
    return use(dataset);
  } finally {
    close(dataset);
  }
}

/** What gdalinfo or ogrinfo says. */
export function account(kind: Kind, dataset: Dataset, flags: readonly string[]): string {
  const program = kind === 'raster' ? 'GDALInfo' : 'GDALVectorInfo';
  const options = call(`${program}OptionsNew`, flags, 0);
  const text = takeText(call(program, dataset, options));
  call(`${program}OptionsFree`, options);
  if (!text) throw failure();
  return text;
}

export function describe(kind: Kind, dataset: Dataset, flags: readonly string[] = []): unknown {
  return JSON.parse(account(kind, dataset, ['-json', ...flags]));
}

/**
 * Runs gdal_translate or ogr2ogr, and gives the files that it made, by name. Any error counts, even one that the program
 * would pass over, since that leaves records or cells out.
 */
export function translate(kind: Kind, dataset: Dataset, name: string, flags: readonly string[]): Map<string, Buffer> {
  const program = kind === 'raster' ? 'GDALTranslate' : 'GDALVectorTranslate';
  const path = `${SCRATCH}/${name}`;
  failures.length = 0;
  const options = call(`${program}OptionsNew`, flags, 0);
  const sources = kind === 'raster' ? [dataset] : [0, 1, slot(dataset).bytes];
  const made = options && call(program, path, ...sources, options, 0);
  if (made) close(made);
  call(`${program}OptionsFree`, options);
  const files = takeScratchFiles();
  if (!made || failures.length > 0) throw failure();
  return files;
}

/** Runs `make` with room set aside for a file, which would otherwise be copied each time that it grows by an eighth. */
export function withRoomFor<Result>(name: string, bytes: number, make: () => Result): Result {
  const { MEMFS } = gdal();
  const expand = MEMFS.expandFileStorage;
  MEMFS.expandFileStorage = (node, needed) => expand(node, node.name === name ? Math.max(needed, bytes) : needed);
  try {
    return make();
  } finally {
    MEMFS.expandFileStorage = expand;
  }
}

/** Puts a file in memory until the next `translate` has run, and gives its path. */
export function scratchFile(name: string, bytes: Uint8Array): string {
  gdal().FS.createDataFile(SCRATCH, name, bytes, true, true, true);
  return `${SCRATCH}/${name}`;
}

let keptFolders = 0;

/** Puts files in a new folder in memory, by the last parts of their names, and gives its path. */
export function keptInMemory(files: Readonly<Record<string, Uint8Array>>): string {
  const { FS } = gdal();
  const folder = `${SCRATCH}/.kept-${++keptFolders}`;
  FS.mkdir(folder);
  for (const [name, bytes] of Object.entries(files)) FS.createDataFile(folder, basename(name), bytes, true, true, true);
  return folder;
}

function takeScratchFiles(): Map<string, Buffer> {
  const { FS } = gdal();
  const files = new Map<string, Buffer>();
  for (const name of FS.readdir(SCRATCH).filter((entry) => !entry.startsWith('.'))) {
    const { contents, usedBytes } = FS.lookupPath(`${SCRATCH}/${name}`).node;
    const { buffer, byteOffset } = (contents as Uint8Array | null) ?? new Uint8Array();
    files.set(name, Buffer.from(buffer, byteOffset, usedBytes));
    FS.unlink(`${SCRATCH}/${name}`);
  }
  return files;
}
