// Makes a single executable for this kind of computer, from the Node that runs this. It needs no download.
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT, writeExecutable } from './packaging/executable.js';

const folder = resolve(process.argv[2] ?? join(ROOT, 'standalone'));
mkdirSync(folder, { recursive: true });
const path = await writeExecutable(folder, process.execPath, process.platform);
console.log(`Wrote ${path}, for ${process.platform} on ${process.arch}.`);
