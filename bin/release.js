// Makes the executables that users download, on Linux. Each is left in release/PLATFORM.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, writeExecutable } from './packaging/executable.js';
import { nodeFor, PLATFORMS } from './packaging/node-binaries.js';

const named = process.argv.slice(2).filter((word) => word !== '--no-archive');
for (const platform of named.length > 0 ? named : Object.keys(PLATFORMS)) {
  const folder = join(ROOT, 'release', platform);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  console.log(`Wrote ${await writeExecutable(folder, nodeFor(platform), PLATFORMS[platform].system)}.`);
}
