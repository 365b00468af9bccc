import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isFolder } from '../src/base/paths.js';
import { bands, canGenerate, hexagons } from './large-layers.js';
import type { Measurement } from './results.js';
import { PREPARE_PREFIX } from './suites.js';
import { timed } from './timed.js';

export interface PrepareCase {
  readonly name: string;
  /** The flags of `prepare`. Layers are generated in `folder`, which the cases share. */
  readonly flags: (folder: string) => string[];
}

/** By the folder that holds their files. */
const REAL_LAYERS = {
  'reef-hexagons': '--units hex_planning_units.shp --id FID --features FID',
  'salt-spring': '--units salt_pu.tif --features salt_features.tif --conductance salt_con.tif',
  tasmania: '--units pulayer.shp --id PU_ID --features PU_ID',
  'tasmania-vegetation': '--units tas_pu.gpkg --features tas_features.tif --locked-in locked_in',
  washington:
    '--units wa_pu.tif --features wa_features.tif --locked-in wa_locked_in.tif --locked-out wa_locked_out.tif',
};

/** The units and the features of each. */
const GENERATED_LAYERS: Readonly<Record<string, (folder: string) => string[]>> = {
  'generated-by-band': (folder) => [hexagons(folder), bands(folder, 'BAND')],
  'generated-by-pixel': (folder) => [hexagons(folder), bands(folder, 'PIXEL')],
  'generated-reprojected': (folder) => [hexagons(folder, 'EPSG:3035'), bands(folder, 'BAND')],
};

/** Those whose layers are in `root` or can be generated. */
export function prepareCases(root: string): PrepareCase[] {
  const real = Object.entries(REAL_LAYERS)
    .filter(([name]) => isFolder(join(root, name)))
    .map(([name, flags]) => ({
      name,
      flags: () => flags.split(' ').map((word) => (word.includes('.') ? resolve(root, name, word) : word)),
    }));
  const generated = Object.entries(canGenerate() ? GENERATED_LAYERS : {}).map(([name, layersIn]) => ({
    name,
    flags(folder: string) {
      const [units, features] = layersIn(folder);
      return ['--units', units, '--features', features];
    },
  }));
  if (real.length === 0) console.log(`${root} holds no real layers, so prepare is not timed on them.`);
  if (generated.length === 0) console.log("GDAL's programs are not on the PATH, so no layers are generated.");
  return [...real, ...generated].map((one) => ({ ...one, name: PREPARE_PREFIX + one.name }));
}

export async function measurePrepare(
  { flags }: PrepareCase,
  command: readonly string[],
  folder: string,
): Promise<{ units: number; measurement: Measurement }> {
  const cwd = mkdtempSync(join(folder, 'case-'));
  const run = await timed([...command, 'prepare', ...flags(folder), '--out', 'project'], cwd);
  const rowsOf = (name: string): number | undefined =>
    run.failure ? undefined : readFileSync(join(cwd, 'project', 'input', name), 'utf8').split('\n').length - 2;
  const result = { units: rowsOf('pu.dat') ?? 0, measurement: { ...run, features: rowsOf('spec.dat') } };
  rmSync(cwd, { recursive: true });
  return result;
}
