import type { Command } from 'commander';
import { dirname, extname } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { isFile, shownPath } from '../../base/paths.js';
import { writeWhole } from '../../formats/writing/write-files.js';
import { fieldsOf } from '../../gis/formats/layer.js';
import { fileOf } from '../../gis/formats/layer-name.js';
import { importanceMethod } from '../common/importance-flag.js';
import { geometryFor, geometryPaths, loadSpatial, type GroundFlags } from '../common/load-gis.js';
import { outFile } from '../common/out-file.js';
import { print, warn } from '../common/print.js';
import { drawnImportance, openStudy, outcomesOf, type StudyOptions } from '../common/study.js';
import { selectionColumns, zoneColumns } from './columns.js';

export interface MapOptions extends StudyOptions, GroundFlags {
  readonly out: string;
  readonly force?: boolean;
}

const FORMATS = new Map([
  ['.tif', 'tif'],
  ['.tiff', 'tif'],
  ['.geojson', 'geojson'],
  ['.json', 'geojson'],
  ['.gpkg', 'gpkg'],
] as const);

export async function map(
  path: string,
  written: string | undefined,
  options: MapOptions,
  command: Command,
): Promise<void> {
  const format = (FORMATS as ReadonlyMap<string, 'tif' | 'geojson' | 'gpkg'>).get(extname(options.out).toLowerCase());
  if (!format) throw new InputError(`--out is ${options.out}, but its name must end in .tif, .geojson or .gpkg.`);
  const study = openStudy(path, options, [written]);
  const { project } = study;
  const { units, zones, scenario } = project;
  const method = importanceMethod(project, command);
  const inexact = format === 'tif' ? zones?.ids.find((id) => Math.fround(id) !== id) : undefined;
  if (inexact !== undefined)
    throw new InputError(`The zone id ${inexact} is too large for a raster to hold. Write a .gpkg or .geojson file.`);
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
  const notices: string[] = [];
  const ground = await spatial.readGround(geometry, units, options.id, notices);
  warn(notices);

  const [outcome] = outcomesOf(study);
  const { plan, frequency, mismatches, folder } = outcome;
  const scores = method && (await drawnImportance(study, plan, method));
  const columns = [
    ...(zones ? zoneColumns(zones, outcome) : []),
    ...(scores ? selectionColumns(units, outcome, scores) : []),
  ];
  warn(mismatches.map((mismatch) => `${folder.shown} seems to come from other inputs: ${mismatch}.`));
  if (!frequency)
    warn([`${folder.shown} has neither _ssoln nor its runs, or was cut short, so the frequency is empty.`]);
  const content = spatial.mapFile(format, ground, units.ids, columns);
  writeWhole([{ path: out, content: () => content }]);
  const names = (format === 'tif' ? columns : fieldsOf(columns)).map(({ name }) => name);
  print([
    `Wrote ${shownPath(out, scenario.cwd)}, with the ${format === 'tif' ? 'bands' : 'fields id,'} ${names.join(', ')}.`,
  ]);
}
