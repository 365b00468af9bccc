import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { runInThread, type Ended } from './engine/in-thread.js';

export const COMMAND = fileURLToPath(new URL('../../bin/marxan-exact.js', import.meta.url));
const MAY_START_GDAL = ['prepare', 'map', 'report'];

/** Runs the built command. `npm test` builds it first. */
export function command(cwd: string, ...args: string[]): Ended {
  if (MAY_START_GDAL.includes(args[0])) return runInThread(COMMAND, cwd, args, { ...process.env });
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: 'utf8', maxBuffer: 2 ** 26 });
}

/** It is removed when the test ends. */
export function emptyFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'marxan-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
