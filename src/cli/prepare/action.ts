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
import type { Recipe } from '../../gis/prepare/prepare.js';
import { PROGRAM, VERSION } from '../../base/version.js';
import { geometryPaths, loadSpatial } from '../common/load-gis.js';
import { print, warn } from '../common/print.js';
import { describeSize } from '../solve/summary.js';
import { unitRecipeOf, type UnitOptions } from './unit-options.js';

export interface PrepareOptions
  extends UnitOptions, Omit<Recipe, 'units' | 'names' | 'target' | 'boundaryWeight' | 'edgeFactor'> {
  readonly out: string;
  readonly names?: string;
  readonly target: string;
  readonly blm: string;
  readonly edgeFactor: string;
  readonly force?: boolean;
}

const RUNS = 10;

export async function prepare(given: PrepareOptions): Promise<void> {
  const options = onWindows() ? withPatternsExpanded(given) : given;
  const recipe = recipeOf(options);
  const folder = resolve(options.out);
  const geometries = geometryPaths(folder);
  guard([join(folder, 'input.dat'), ...Object.values(geometries)], options);
  const { project, geometry, notices } = await loadSpatial().prepareProject(recipe);
  const files = projectFiles(project, folder, usualKeys(RUNS), `Prepared from GIS layers by ${PROGRAM} ${VERSION}`);
  guard(
    files.map(({ path }) => path),
    options,
  );

  // Marxan does not create its output folder.
  [folder, dirname(files[0].path), join(folder, 'output')].forEach(prepareFolder);
  const otherGeometry = [geometries[geometry.extension === 'tif' ? 'gpkg' : 'tif']].filter(isFile);
  writeWhole([{ path: geometries[geometry.extension], content: geometry.content }, ...files], otherGeometry);
  warn(notices);
  print([
    `Wrote ${shownPath(folder, process.cwd())}: ${describeSize(project)}`,
    `Targets are ${figure(100 * recipe.target)}% of each feature, and BLM is ${recipe.boundaryWeight}.`,
  ]);
}

/** No shell on Windows expands a pattern such as `*.tif`. */
function withPatternsExpanded(options: PrepareOptions): PrepareOptions {
  const expand = (source: string): string[] => {
    const matches = /[*?]/.test(source) ? matchesOf(source) : [];
    return matches.length > 0 ? matches : [source];
  };
  const { features, lockedIn, lockedOut } = options;
  return {
    ...options,
    features: features.flatMap(expand),
    lockedIn: lockedIn?.flatMap(expand),
    lockedOut: lockedOut?.flatMap(expand),
  };
}

function recipeOf(options: PrepareOptions): Recipe {
  const [target, edgeFactor] = (
    [
      ['--target', options.target],
      ['--edge-factor', options.edgeFactor],
    ] as const
  ).map(([flag, text]) => {
    const share = parseFraction(text);
    if (share !== undefined) return share;
    throw new InputError(`${flag} is "${text}", but a share from 0 to 1 is needed. Write it like 0.17 or 17%.`);
  });
  if (edgeFactor !== 1 && options.conductance !== undefined)
    throw new InputError('--edge-factor has no effect with --conductance, which drops outer edges. Leave it out.');
  const boundaryWeight = parseNumber(options.blm);
  if (Number.isNaN(boundaryWeight))
    throw new InputError(`--blm is "${options.blm}", but a number is needed. Write it like 0.001.`);
  const { names: list } = options;
  if (list !== undefined && !isFile(list) && /\.(txt|csv|dat)$/i.test(list))
    throw new InputError(`${list}: the file does not exist. Check its name.`);
  const names =
    list !== undefined && isFile(list)
      ? [...linesOf(openSource(resolve(list), process.cwd()))].map(({ text }) => text)
      : list?.split(',');
  return {
    ...options,
    units: unitRecipeOf(options),
    target,
    edgeFactor,
    boundaryWeight,
    names: names?.map((name) => name.trim()).filter(Boolean),
  };
}

/** Even --force does not replace a layer that is being read. */
function guard(paths: readonly string[], options: PrepareOptions): void {
  const sources = [
    unitRecipeOf(options).source,
    ...options.features,
    options.names,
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
