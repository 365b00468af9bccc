import { lstatSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { landscape, MEAN_RANGE } from '../../generate/landscape.js';
import { groupSize, planted } from '../../generate/planted.js';
import { zonedLandscape } from '../../generate/zoned-landscape.js';
import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';
import { parseNumber } from '../../base/numbers.js';
import { shownPath } from '../../base/paths.js';
import { prepareFolder, writeWhole } from '../../formats/writing/write-files.js';
import { projectFiles, usualKeys } from '../../formats/marxan/outputs/project-folder.js';
import { zonesProjectFiles, type Costing } from '../../formats/marxan/outputs/zones-folder.js';
import { hasZones, type Project } from '../../project/project.js';
import { SETTINGS } from '../../formats/marxan/input-dat/settings.js';
import { PROGRAM, VERSION } from '../../base/version.js';
import { figure, quantity } from '../../base/figures.js';
import { print } from '../common/print.js';

type Flag = 'units' | 'features' | 'zones' | 'planted' | 'seed' | 'blm' | 'target' | 'runs';
type Numbers = Partial<Record<Flag, number>>;

/** What a flag may hold. */
interface Rule {
  readonly needs: string;
  readonly example: string;
  readonly parse: (text: string) => number | undefined;
}

const MOST_AMOUNTS = 100_000_000;
const USUAL = { units: 10_000, features: 50, target: 0.3, runs: 10, seed: 1 };

const RULES: Readonly<Record<Flag, Rule>> = {
  units: wholeNumbers(1, 10_000_000, '10000'),
  features: wholeNumbers(1, 100_000, '50'),
  zones: wholeNumbers(2, 20, '3'),
  planted: wholeNumbers(2, 200, '10'),
  seed: wholeNumbers(0, Number.MAX_SAFE_INTEGER, '42'),
  blm: {
    needs: 'a number of 0 or more',
    example: '25',
    parse: (text) => (parseNumber(text) >= 0 ? parseNumber(text) : undefined),
  },
  target: { ...SETTINGS.spread, example: '0.3 or 30%' },
  runs: SETTINGS.runs,
};

export interface GenerateOptions extends Partial<Record<Flag, string>> {
  readonly force?: boolean;
}

interface Generated {
  readonly project: Project;
  readonly optimum?: number;
  readonly costing?: Costing;
}

/** Invents a project and writes it as a Marxan folder. */
export function generate(folder: string, options: GenerateOptions): void {
  const given = parseFlags(options);
  const { project, optimum, costing } =
    given.planted === undefined ? makeLandscape(given) : makePlanted(given.planted, given);
  const flags = Object.entries(given).map(([flag, value]) => ` --${flag} ${value}`);
  const remark = `Invented data, from version ${VERSION} of: ${PROGRAM} generate${flags.join('')}`;
  const keys = { ...usualKeys(given.runs ?? USUAL.runs), OPTIMUM: optimum };
  const files =
    hasZones(project) && costing
      ? zonesProjectFiles(project, costing, resolve(folder), keys, remark)
      : projectFiles(project, resolve(folder), keys, remark);

  // Marxan does not create its output folder.
  const folders = [resolve(folder), dirname(files[0].path), join(resolve(folder), 'output')];
  const taken = options.force ? undefined : files.findLast(({ path }) => exists(path));
  if (taken) {
    throw new InputError(
      `${shownPath(taken.path, process.cwd())}: this file exists already. Name a new folder, or add --force to replace the project.`,
    );
  }
  folders.forEach(prepareFolder);
  writeWhole(files);

  const { units, features, amounts, links, zones } = project;
  const sizes = [
    quantity(units.count, 'unit'),
    ...(zones ? [quantity(zones.count, 'zone')] : []),
    quantity(features.count, 'feature'),
    quantity(amounts.values.length, 'amount'),
    quantity(links.lengths.length, 'link'),
  ];
  print([
    `Wrote ${shownPath(resolve(folder), process.cwd())}: ${sizes.join(', ')}.`,
    optimum === undefined ? `BLM: ${project.boundaryWeight}.` : `Planted optimum: ${optimum}.`,
  ]);
}

function makeLandscape(given: Numbers): Generated {
  const { units, features, target, seed } = { ...USUAL, ...given };
  checkSize(units, features);
  const options = { units, features, target, seed, boundaryWeight: given.blm };
  return given.zones === undefined
    ? { project: landscape(options) }
    : zonedLandscape({ ...options, zones: given.zones });
}

function makePlanted(groups: number, given: Numbers): Generated {
  const core = groups * groupSize(groups);
  const { units, features, seed } = { ...USUAL, units: core, ...given };
  if (units < core) {
    throw new InputError(
      `--units is ${units}, but ${groups} planted groups take ${core} units. Raise --units, or leave it out.`,
    );
  }
  if (units === core && given.features !== undefined) {
    throw new InputError(
      `--features adds features to the units around the planted groups, but there are none. Set --units above ${core}, or leave --features out.`,
    );
  }
  checkSize(units, features);
  return planted({ groups, extraUnits: units - core, extraFeatures: features, seed });
}

function checkSize(units: number, features: number): void {
  const amounts = MEAN_RANGE * units * features;
  if (amounts <= MOST_AMOUNTS) return;
  throw new InputError(
    `${quantity(units, 'unit')} and ${quantity(features, 'feature')} make about ${figure(amounts)} amounts, but at most ${figure(MOST_AMOUNTS)} can be generated. Lower --units or --features.`,
  );
}

function parseFlags(options: GenerateOptions): Numbers {
  const given: Numbers = {};
  for (const [flag, { parse, needs, example }] of Object.entries(RULES) as [Flag, Rule][]) {
    const text = options[flag];
    if (text === undefined) continue;
    given[flag] = parse(text.trim());
    if (given[flag] !== undefined) continue;
    throw new InputError(`--${flag} is ${quote(text)}, but ${needs} is needed. Write it like ${example}.`);
  }
  return given;
}

function wholeNumbers(least: number, most: number, example: string): Rule {
  const parse = (text: string): number | undefined => {
    const value = parseNumber(text);
    return Number.isInteger(value) && value >= least && value <= most ? value : undefined;
  };
  return { needs: `a whole number from ${least} to ${most}`, example, parse };
}

/** A broken link counts. A path that cannot be looked at does not: writing to it will say what is wrong. */
function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}
