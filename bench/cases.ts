import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../src/base/input-error.js';
import { isFolder } from '../src/base/paths.js';
import { bestKnownIn } from './baselines.js';
import { GENERATED_CASES, ZONES_PREFIX } from './suites.js';

export interface Case {
  readonly name: string;
  /** The least objective known for a plan that meets every target. */
  readonly bestKnown?: number;
  /** Puts the project in an empty folder, and returns the path of its input.dat there. */
  readonly place: (folder: string) => string;
}

/** Every `input*.dat` one level down. `bay/input.dat` is named `bay`, and `bay/input-blm.dat` is `bay-blm`. */
export function projectCases(root: string, flag = '--projects'): Case[] {
  const files = (isFolder(root) ? readdirSync(root) : [])
    .map((name) => join(root, name))
    .filter(isFolder)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => /^input.*\.dat$/.test(basename(path)));
  if (files.length === 0) {
    throw new InputError(`${root}: no folder here holds an input*.dat. Name a folder of projects with ${flag}.`);
  }
  const bestKnown = bestKnownIn(root);
  return files
    .map((path) => ({
      name: basename(dirname(path)) + basename(path, '.dat').slice('input'.length),
      bestKnown: bestKnown.get(`${basename(dirname(path))}/${basename(path)}`),
      place(folder: string) {
        copyFolder(dirname(path), folder);
        return join(folder, basename(path));
      },
    }))
    .sort((a, b) => a.name.localeCompare(b.name));
}

export function zonesCases(root: string): Case[] {
  return projectCases(root, '--zones').map((one) => ({ ...one, name: ZONES_PREFIX + one.name }));
}

export function generatedCases(command: readonly string[]): Case[] {
  return Object.entries(GENERATED_CASES).map(([name, { flags }]) => ({
    name,
    place(folder) {
      execFileSync(command[0], [...command.slice(1), 'generate', folder, ...flags.split(' ')]);
      return join(folder, 'input.dat');
    },
  }));
}

/** The copy can be written even if the original cannot, and holds no link back to it. */
function copyFolder(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from)) {
    if (isFolder(join(from, name))) copyFolder(join(from, name), join(to, name));
    else writeFileSync(join(to, name), readFileSync(join(from, name)));
  }
}
