import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { InputError } from '../../src/base/input-error.js';
import { readData } from '../../src/formats/marxan/inputs/read-project.js';
import { readScenario } from '../../src/formats/marxan/input-dat/read-scenario.js';
import type { MarxanProject } from '../../src/formats/marxan/scenario.js';

/** Contents by path. `undefined` leaves a file out. */
export type Files = Record<string, string | Buffer | undefined>;

export const SMALL_PROJECT = {
  'input.dat': 'BLM 2\nBOUNDNAME bound.dat\n',
  'input/pu.dat': 'id,cost,status\n7,1.5,0\n0,-2,2\n30,0,3\n',
  'input/spec.dat': 'id,target,spf,name\n5,3,10,heath\n2,1,0,fen\n',
  'input/puvspr.dat': 'species,pu,amount\n5,7,1\n2,7,0.25\n2,0,0\n5,30,4\n',
  'input/bound.dat': 'id1,id2,boundary\n7,7,2\n7,0,1\n0,30,3.5\n',
};

/** A temporary folder with the small project, changed by `files`. It is removed when the test ends. */
export function projectFolder(files: Files = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'marxan-read-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries<Files[string]>({ ...SMALL_PROJECT, ...files })) {
    if (content === undefined) continue;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function read(files: Files = {}): MarxanProject {
  return readData(readScenario(undefined, { cwd: projectFolder(files) }));
}

/** The message of the input error that reading gives, with forward slashes. */
export function faultOf(files: Files): string {
  try {
    read(files);
  } catch (error) {
    if (error instanceof InputError) return error.message.replaceAll('\\', '/');
    throw error;
  }
  throw new Error('The project was read without a fault.');
}

/** Repeatable numbers from 0 up to 1. */
export function seeded(seed: number): () => number {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
