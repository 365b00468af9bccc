// Starts GDAL and PROJ. The package's own wrapper is not used: it finds its files only from the working directory, lets
// GDAL write beside an input, and reprojects one list of points for each set-up of PROJ.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { isFile } from '../../base/paths.js';
import { showDisk, withRealPaths } from './disk.js';
import type { Emscripten } from './emscripten.js';

/** Node's types lack this. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

const FAILURE = 3;
const DATA = '/gdal-data';
/** A folder in memory. */
export const SCRATCH = '/gdal-scratch';

const SETTINGS = {
  GDAL_DATA: `${DATA}/share/gdal`,
  PROJ_DATA: `${DATA}/share/proj`,
  PROJ_ONLY_BEST_DEFAULT: 'YES',
  CPL_TMPDIR: SCRATCH,
  GDAL_CACHEMAX: '200',
  // The older form of WKT cannot hold every system.
  OSR_WKT_FORMAT: 'WKT2_2019',
  // In degrees. A circle then loses 0.005% of its area.
  OGR_ARC_STEPSIZE: '1',
  OGR_GEOJSON_MAX_OBJ_SIZE: '0',
  PG_USE_COPY: 'YES',
};

/** What GDAL has reported as errors, since a caller last emptied this. */
export const failures: string[] = [];

let folder = 'gdal';
let started: Emscripten | undefined;

export function useGdalIn(path: string): void {
  folder = path;
}

/** It starts on first use. */
export function gdal(): Emscripten {
  return (started ??= start());
}

function start(): Emscripten {
  const [script, code, data] = ['cjs', 'wasm', 'data'].map((ending) => {
    const path = join(folder, `gdal3WebAssembly.${ending}`);
    if (isFile(path)) return path;
    throw new InputError(
      `GIS files need ${path}, which does not exist. Copy the whole gdal folder there from the download that held this program, or from the package's dist folder. Everything but GIS works without it.`,
    );
  });
  const settings = {
    getPreloadedPackage: () => readFileSync(data).buffer,
    instantiateWasm: (imports: object, receive: (instance: object) => object) =>
      receive(new WebAssembly.Instance(new WebAssembly.Module(readFileSync(code)), imports)),
    preRun: [({ ENV }: Emscripten) => Object.assign(ENV, SETTINGS)],
    print: () => undefined,
    printErr: () => undefined,
  };
  // The script fills in the object that it is given, and with these settings has nothing to wait for.
  (createRequire(script)(script) as (settings: object) => void)(settings);
  const module = settings as unknown as Emscripten;
  // The module's own folders must not hide the computer's.
  module.FS.rename('/usr', DATA);
  module.FS.rename('/tmp', SCRATCH);
  module.FS.rename('/home', `${DATA}/home`);
  showDisk(module);
  const onError = (level: number, _: number, message: number): void => {
    const text = withRealPaths(module.UTF8ToString(message));
    // Where the older WKT cannot hold a system, GDAL goes on to the newer.
    if (level >= FAILURE && !text.includes('proj_as_wkt')) failures.push(text);
  };
  module._CPLSetErrorHandler(module.addFunction(onError, 'viii'));
  module._GDALAllRegister();
  return module;
}
