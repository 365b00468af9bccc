// Makes a single executable: a copy of Node with the built command inside.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NtExecutable } from 'pe-library';
import { inject } from 'postject';
import { signAdHoc } from './sign.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const DIST = join(ROOT, 'dist');

/** The marker that Node's documentation gives for single executables. */
const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';

/** The command in the form that Node loads. It suits every system, but only the version of Node that is running. */
function commandBlob(scratch) {
  const [config, output] = ['config.json', 'command.blob'].map((file) => join(scratch, file));
  writeFileSync(config, JSON.stringify({ main: 'marxan-exact.cjs', output, disableExperimentalSEAWarning: true }));
  execFileSync(process.execPath, ['--experimental-sea-config', config], { cwd: DIST, stdio: 'pipe' });
  return readFileSync(output);
}

/** Node's signature would not hold for the changed file, and Windows takes a broken one for damage. */
function withoutWindowsSignature(bytes) {
  return new Uint8Array(NtExecutable.from(bytes, { ignoreCert: true }).generate());
}

/**
 * Writes the executable into `folder`, with the GIS code, GDAL and the bundled packages' licences beside it, and returns
 * its path. `node` is the path of a Node for `system`, which is a value of `process.platform`.
 */
export async function writeExecutable(folder, node, system) {
  const name = system === 'win32' ? 'marxan-exact.exe' : 'marxan-exact';
  const scratch = mkdtempSync(join(folder, '.build-'));
  try {
    const draft = join(scratch, name);
    const bytes = readFileSync(node);
    writeFileSync(draft, system === 'win32' ? withoutWindowsSignature(bytes) : bytes, { mode: 0o755 });
    await inject(draft, 'NODE_SEA_BLOB', commandBlob(scratch), { sentinelFuse: FUSE, machoSegmentName: 'NODE_SEA' });
    if (system === 'darwin') signAdHoc(draft);
    renameSync(draft, join(folder, name));
  } finally {
    rmSync(scratch, { recursive: true });
  }
  for (const file of ['THIRD-PARTY-NOTICES.txt', 'marxan-exact-spatial.cjs', 'gdal'])
    cpSync(join(DIST, file), join(folder, file), { recursive: true });
  return join(folder, name);
}
