import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';

/** Both kinds of archive unpack into one folder, called `name`. */
export function writeZip(path, folder, name) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => statSync(join(folder, file)).isFile());
  const entries = files.sort().map((file) => [`${name}/${file}`, readFileSync(join(folder, file))]);
  writeFileSync(path, zipSync(Object.fromEntries(entries)));
}

export function writeTarball(path, folder, name) {
  const flags = ['--sort=name', '--owner=0', '--group=0', '--numeric-owner', '--mode=go=rX'];
  execFileSync('tar', ['-czf', path, ...flags, `--transform=s,^\\.,${name},`, '-C', folder, '.']);
}

/** Lists every archive in the folder, in the form that `sha256sum --check` reads. */
export function writeChecksums(folder) {
  const archives = readdirSync(folder).filter((file) => /\.(zip|tar\.gz)$/.test(file));
  const hashOf = (file) =>
    createHash('sha256')
      .update(readFileSync(join(folder, file)))
      .digest('hex');
  writeFileSync(
    join(folder, 'SHA256SUMS'),
    archives
      .sort()
      .map((file) => `${hashOf(file)}  ${file}\n`)
      .join(''),
  );
}
