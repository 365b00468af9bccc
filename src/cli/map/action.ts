import { dirname, extname } from 'node:path';
import type { Method } from '../../analysis/methods.js';
import { InputError } from '../../base/input-error.js';
import { isFile, shownPath } from '../../base/paths.js';
import { writeWhole } from '../../formats/writing/write-files.js';
import { fileOf } from '../../gis/formats/layer-name.js';
import { geometryFor, geometryPaths, loadSpatial, type GroundFlags } from '../common/load-gis.js';
import { outFile } from '../common/out-file.js';
import { print, warn } from '../common/print.js';
import { drawnImportance, openStudy, outcomesOf, type StudyOptions } from '../common/study.js';

export interface MapOptions extends StudyOptions, GroundFlags {
  readonly out: string;
  readonly importance: Method;
  readonly force?: boolean;
}

const FORMATS = new Map([
  ['.tif', 'tif'],
  ['.tiff', 'tif'],
  ['.geojson', 'geojson'],
  ['.json', 'geojson'],
  ['.gpkg', 'gpkg'],
] as const);

/** Stands for an infinite replacement cost, which GeoJSON cannot hold. The others lie between 0 and 1. */
const IRREPLACEABLE = 2;

export async function map(path: string, written: string | undefined, options: MapOptions): Promise<void> {
  const format = (FORMATS as ReadonlyMap<string, 'tif' | 'geojson' | 'gpkg'>).get(extname(options.out).toLowerCase());
  if (!format) throw new InputError(`--out is ${options.out}, but its name must end in .tif, .geojson or .gpkg.`);
  const study = openStudy(path, options, [written]);
  const { project } = study;
  const { units, scenario } = project;
  const geometry = geometryFor(scenario, options);
  if (geometry === undefined)
    throw new InputError("The project has no geometry beside it. Name the units' raster or polygons with --map FILE.");
  const out = outFile(project, options.out, [
    fileOf(geometry),
    ...Object.values(geometryPaths(dirname(scenario.path))),
  ]);
  if (isFile(out) && !options.force)
    throw new InputError(
      `${shownPath(out, scenario.cwd)}: this file exists already. Name a new one, or add --force to replace it with all its layers.`,
    );
  const spatial = loadSpatial();
  const ground = await spatial.readGround(geometry, units.ids, options.id);

  const [{ plan, frequency, mismatches, folder }] = outcomesOf(study);
  const scores = await drawnImportance(study, plan, options.importance);
  warn(mismatches.map((mismatch) => `${folder.shown} seems to come from other inputs: ${mismatch}.`));
  if (!frequency)
    warn([`${folder.shown} has neither _ssoln nor its runs, or was cut short, so the frequency is empty.`]);
  const columns = [
    { name: 'best', whole: true, values: plan },
    { name: 'frequency', whole: false, values: frequency ?? scores.map(() => NaN) },
    { name: 'importance', whole: false, values: scores.map((score) => (score === Infinity ? IRREPLACEABLE : score)) },
    { name: 'status', whole: true, values: units.statuses },
  ];
  const content = await spatial.mapFile(format, ground, units.ids, columns);
  writeWhole([{ path: out, content: () => content }]);
  print([
    `Wrote ${shownPath(out, scenario.cwd)}, with the ${format === 'tif' ? 'bands' : 'fields id,'} ${columns.map(({ name }) => name).join(', ')}.`,
  ]);
}
