import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { isFile } from '../../base/paths.js';
import type { Scenario } from '../../formats/marxan/scenario.js';
import type * as Spatial from '../../gis/index.js';
import { tuneEngine } from '../../solver/threads/engine.js';

const BUNDLE = 'marxan-exact-spatial.cjs';

export interface GroundFlags {
  readonly map?: string;
  readonly id?: string;
}

/** The GIS code is a file of its own, beside the command's and the folder of GDAL's files. */
export function loadSpatial(): typeof Spatial {
  const path = join(typeof __dirname === 'string' ? __dirname : dirname(process.argv[1]), BUNDLE);
  if (isFile(path)) {
    const spatial = createRequire(path)(path) as typeof Spatial;
    spatial.useGdalIn(join(dirname(path), 'gdal'));
    return spatial;
  }
  throw new InputError(
    `GIS files need ${BUNDLE}, which is not in ${dirname(path)}. Copy it there from the download that held this program, or from the package's dist folder. Everything but GIS works without it.`,
  );
}

/**
 * Most of GDAL runs only briefly, and optimising it takes longer than it saves. The flag would slow the solver's own
 * WebAssembly, so only a command that solves nothing may call this.
 */
export function tuneEngineForGdal(): void {
  tuneEngine(['--wasm-tiering-budget=30000000']);
}

/** Where `prepare` keeps the units' geometry. */
export function geometryPaths(projectDir: string): Record<'tif' | 'gpkg', string> {
  return { tif: join(projectDir, 'geometry.tif'), gpkg: join(projectDir, 'geometry.gpkg') };
}

/** The file of the units' geometry: the one named, or that of a prepared project. */
export function geometryFor({ path }: Scenario, { map }: GroundFlags): string | undefined {
  return map ?? Object.values(geometryPaths(dirname(path))).find(isFile);
}
