import { lstatSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { figure } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { parseFraction, parseNumber } from '../../base/numbers.js';
import { isFile, samenessTest, shownPath } from '../../base/paths.js';
import { matchesOf } from '../../base/patterns.js';
import { onWindows } from '../../base/windows.js';
import { linesOf, openSource } from '../../formats/text/source.js';
import { prepareFolder, writeWhole } from '../../formats/writing/write-files.js';
import { projectFiles, usualKeys } from '../../formats/marxan/outputs/project-folder.js';
import { fileOf } from '../../gis/formats/layer-name.js';
import type { Prepared, Recipe } from '../../gis/prepare/prepare.js';
import { PROGRAM, VERSION } from '../../base/version.js';
import { geometryPaths, loadSpatial, tuneEngineForGdal } from '../common/load-gis.js';
import { print, warn } from '../common/print.js';
import { describeSize } from '../solve/summary.js';
import { ProgressLine } from './progress.js';
import { unitRecipeOf, type UnitOptions } from './unit-options.js';

export interface PrepareOptions
  extends UnitOptions, Omit<Recipe, 'units' | 'names' | 'target' | 'boundaryWeight' | 'edgeFactor' | 'lockShare'> {
  readonly out: string;
  readonly names?: string;
  readonly target: string;
  readonly blm: string;
  readonly edgeFactor: string;
  readonly lockShare?: string;
  readonly force?: boolean;
}

const RUNS = 10;

export async function prepare(given: PrepareOptions): Promise<void> {
  const options = onWindows() ? withPatternsExpanded(given) : given;
  const recipe = recipeOf(options);
  const progress = new ProgressLine();
  const { project, notices } = await writeProject(recipe, options, progress).finally(() => progress.clear());
  const targets =
    recipe.targets === undefined
      ? `are ${figure(100 * recipe.target)}% of each feature`
      : `come from ${recipe.targets}`;
  warn(notices);
  print([
    `Wrote ${shownPath(resolve(options.out), process.cwd())}: ${describeSize(project)}`,
    `Targets ${targets}, and BLM is ${recipe.boundaryWeight}.`,
  ]);
}

async function writeProject(recipe: Recipe, options: PrepareOptions, progress: ProgressLine): Promise<Prepared> {
  const folder = resolve(options.out);
  const geometries = geometryPaths(folder);
  guard([join(folder, 'input.dat'), ...Object.values(geometries)], options);
  tuneEngineForGdal();
  const prepared = await loadSpatial().prepareProject(recipe, (layer, share) =>
    progress.show(`Reading ${layer}`, share),
  );
  const { project, geometry } = prepared;
  const files = projectFiles(project, folder, usualKeys(RUNS), `Prepared from GIS layers by ${PROGRAM} ${VERSION}`);
  guard(
    files.map(({ path }) => path),
    options,
  );

  progress.show(`Writing ${shownPath(folder, process.cwd())}`);
  // Marxan does not create its output folder.
  [folder, dirname(files[0].path), join(folder, 'output')].forEach(prepareFolder);
  const otherGeometry = [geometries[geometry.extension === 'tif' ? 'gpkg' : 'tif']].filter(isFile);
  writeWhole([{ path: geometries[geometry.extension], content: geometry.content }, ...files], otherGeometry);
  return prepared;
}

/** No shell on Windows expands a pattern such as `*.tif`. */
function withPatternsExpanded(options: PrepareOptions): PrepareOptions {
  const expand = (source: string): string[] => {
    const matches = /[*?]/.test(source) ? matchesOf(source) : [];
    return matches.length > 0 ? matches : [source];
  };
  const { features, classes, continuous, lockedIn, lockedOut } = options;
  return {
    ...options,
    features: features?.flatMap(expand),
    classes: classes?.flatMap(expand),
    continuous: continuous?.flatMap(expand),
    lockedIn: lockedIn?.flatMap(expand),
    lockedOut: lockedOut?.flatMap(expand),
  };
}

function recipeOf(options: PrepareOptions): Recipe {
  if (!(options.features ?? options.classes ?? options.continuous))
    throw new InputError(
      'There are no features. Name layers or fields with --features, or rasters of classes with --classes.',
    );
  const [target, edgeFactor] = [shareOf('--target', options.target), shareOf('--edge-factor', options.edgeFactor)];
  if (edgeFactor !== 1 && options.conductance !== undefined)
    throw new InputError('--edge-factor has no effect with --conductance, which drops outer edges. Leave it out.');
  const boundaryWeight = parseNumber(options.blm);
  if (Number.isNaN(boundaryWeight))
    throw new InputError(`--blm is "${options.blm}", but a number is needed. Write it like 0.001.`);
  const { names: list } = options;
  for (const path of [/\.(txt|csv|dat)$/i.test(list ?? '') ? list : undefined, options.targets])
    if (path !== undefined && !isFile(path)) throw new InputError(`${path}: the file does not exist. Check its name.`);
  const names =
    list !== undefined && isFile(list)
      ? [...linesOf(openSource(resolve(list), process.cwd()))].map(({ text }) => text)
      : list?.split(',');
  return {
    ...options,
    units: unitRecipeOf(options),
    target,
    edgeFactor,
    lockShare: options.lockShare === undefined ? undefined : shareOf('--lock-share', options.lockShare),
    boundaryWeight,
    names: names?.map((name) => name.trim()).filter(Boolean),
  };
}

function shareOf(flag: string, text: string): number {
  const share = parseFraction(text);
  if (share !== undefined) return share;
  throw new InputError(`${flag} is "${text}", but a share from 0 to 1 is needed. Write it like 0.17 or 17%.`);
}

/** Even --force does not replace a layer that is being read. */
function guard(paths: readonly string[], options: PrepareOptions): void {
  const sources = [
    unitRecipeOf(options).source,
    options.cost,
    ...(options.features ?? []),
    ...(options.classes ?? []),
    ...(options.continuous ?? []),
    options.names,
    options.targets,
    ...(options.lockedIn ?? []),
    ...(options.lockedOut ?? []),
    options.conductance,
  ];
  const isInput = samenessTest(sources.flatMap((source) => (source ? [fileOf(source)].filter(isFile) : [])));
  for (const path of paths.filter((candidate) => lstatSync(candidate, { throwIfNoEntry: false }))) {
    const shown = shownPath(path, process.cwd());
    if (isInput(path)) throw new InputError(`${shown}: this input file would be replaced. Give --out another folder.`);
    if (!options.force)
      throw new InputError(
        `${shown}: this file exists already. Name a new folder, or add --force to replace the project.`,
      );
  }
}
