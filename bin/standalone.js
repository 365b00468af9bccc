// Makes a single executable for computers without Node: a copy of the Node that runs this, with the command inside.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject } from 'postject';

/** The marker that Node's documentation gives for single executables. */
const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = resolve(process.argv[2] ?? join(root, 'standalone'));
const name = process.platform === 'win32' ? 'marxan-exact.exe' : 'marxan-exact';
const onMac = process.platform === 'darwin';

mkdirSync(folder, { recursive: true });
const scratch = mkdtempSync(join(folder, '.build-'));
try {
  const [config, blob, draft] = ['config.json', 'command.blob', name].map((file) => join(scratch, file));
  writeFileSync(
    config,
    JSON.stringify({ main: 'marxan-exact.cjs', output: blob, disableExperimentalSEAWarning: true }),
  );
  execFileSync(process.execPath, ['--experimental-sea-config', config], { cwd: join(root, 'dist'), stdio: 'pipe' });
  copyFileSync(process.execPath, draft);
  chmodSync(draft, 0o755);
  if (onMac) execFileSync('codesign', ['--remove-signature', draft]);
  await inject(draft, 'NODE_SEA_BLOB', readFileSync(blob), { sentinelFuse: FUSE, machoSegmentName: 'NODE_SEA' });
  if (onMac) execFileSync('codesign', ['--sign', '-', draft]);
  renameSync(draft, join(folder, name));
  for (const file of ['THIRD-PARTY-NOTICES.txt', 'marxan-exact-spatial.cjs'])
    copyFileSync(join(root, 'dist', file), join(folder, file));
  console.log(`Wrote ${join(folder, name)}, for ${process.platform} on ${process.arch}.`);
} finally {
  rmSync(scratch, { recursive: true });
}
