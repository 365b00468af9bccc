// Signs macOS executables ad hoc, that is, without a certificate. Apple's processors run no file that lacks a signature.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './cache.js';
import { checkSignature } from './signature-check.js';

/** Two programs from conda-forge stand in for Apple's `codesign` on Linux. */
const CODESIGN = { name: 'sigtool', version: '0.1.3', program: 'codesign', flags: [] };
/** It makes room for a signature, in Intel files too. Its package depends on all of LLVM, but the program does not. */
const ALLOCATE = {
  name: 'cctools_impl_osx-arm64',
  version: '1030.6.3',
  program: 'arm64-apple-darwin20.0.0-codesign_allocate',
  flags: ['--no-deps'],
};
const FLAGS = ['--force', '--sign', '-', '--identifier', 'marxan-exact'];

const prefixOf = ({ name, version }) => join(CACHE, `${name}-${version}`);
const pathOf = (tool) => join(prefixOf(tool), 'bin', tool.program);

/** Whether files can be signed here. On Linux, micromamba first fetches the tools that are missing. */
export function prepareSigning() {
  if (process.platform === 'darwin') return true;
  for (const tool of [CODESIGN, ALLOCATE].filter((each) => !existsSync(pathOf(each)))) {
    if (spawnSync('micromamba', ['--version']).status !== 0) return false;
    const flags = ['--yes', '--quiet', '--prefix', prefixOf(tool), '--override-channels', '--channel', 'conda-forge'];
    execFileSync('micromamba', ['create', ...flags, ...tool.flags, `${tool.name}=${tool.version}`]);
  }
  return true;
}

/** Signs the file in place, unless there are no tools for it. */
export function signAdHoc(path) {
  if (!prepareSigning()) return;
  if (process.platform === 'darwin') {
    execFileSync('codesign', [...FLAGS, path]);
    return;
  }
  const env = { ...process.env, CODESIGN_ALLOCATE: pathOf(ALLOCATE) };
  execFileSync(pathOf(CODESIGN), [...FLAGS, path], { env });
  checkSignature(readFileSync(path));
}
