// Makes the archives that users download. What each holds is also left unpacked, in release/PLATFORM.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Argument, program } from 'commander';
import { writeChecksums, writeTarball, writeZip } from './packaging/archive.js';
import { ROOT, writeExecutable } from './packaging/executable.js';
import { nodeFor, nodeLicence, PLATFORMS } from './packaging/node-binaries.js';
import { readMe } from './packaging/read-me.js';
import { prepareSigning } from './packaging/sign.js';

const RELEASE = join(ROOT, 'release');
const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** What every archive takes from the repository, by its name there. A solved example's results are left behind. */
const COPIES = {
  'LICENSE.txt': 'LICENSE',
  docs: 'docs',
  'example/input.dat': 'testdata/example/input.dat',
  'example/input': 'testdata/example/input',
  'example-zones/input.dat': 'testdata/zones/input.dat',
  'example-zones/input': 'testdata/zones/input',
};

async function release(platform, { archive }) {
  const { system } = PLATFORMS[platform];
  const folder = join(RELEASE, platform);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const executable = await writeExecutable(folder, nodeFor(platform), system);
  const signed = system === 'darwin' && prepareSigning();
  if (system === 'darwin' && !signed)
    console.warn(`${platform} is not signed, since micromamba is not installed. Its read-me tells users to sign it.`);
  if (!archive) return executable;

  for (const [name, source] of Object.entries(COPIES))
    cpSync(join(ROOT, source), join(folder, name), { recursive: true });
  cpSync(nodeLicence(), join(folder, 'NODE-LICENSE.txt'));
  writeFileSync(join(folder, 'README.txt'), readMe({ version, platform, system, signed }));

  const name = `marxan-exact-${version}-${platform}`;
  const [extension, write] = system === 'win32' ? ['zip', writeZip] : ['tar.gz', writeTarball];
  const path = join(RELEASE, `${name}.${extension}`);
  write(path, folder, name);
  writeChecksums(RELEASE);
  return path;
}

await program
  .name('npm run release --')
  .addArgument(new Argument('[platforms...]', 'all of them unless some are named').choices(Object.keys(PLATFORMS)))
  .option('--no-archive', 'make only the executable and the files that go beside it')
  .action(async (named, options) => {
    if (process.platform !== 'linux')
      program.error('Releases are made on Linux. `npm run build:standalone` makes an executable for this computer.');
    if (named.length === 0) rmSync(RELEASE, { recursive: true, force: true });
    for (const platform of named.length > 0 ? named : Object.keys(PLATFORMS))
      console.log(`Wrote ${relative(ROOT, await release(platform, options))}.`);
  })
  .parseAsync();
