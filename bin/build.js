// Builds the library, the command and its GIS part, each as one file that holds its dependencies and the solver's workers.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { embeddedInputs, esbuildEmbed } from './embed.js';
import { GDAL_NOTICE, gdalFiles } from './gdal.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

const BUNDLES = [
  {
    name: 'index.js',
    entry: 'src/index.ts',
    format: 'esm',
    // For the CommonJS dependencies, which load Node's own modules.
    banner: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    mode: 0o644,
  },
  // CommonJS starts sooner, and still runs under a name without an extension.
  // Node takes such a copy for an ES module if a package.json above it says so, and `require` must then be made.
  {
    name: 'marxan-exact.cjs',
    entry: 'src/cli/start.ts',
    format: 'cjs',
    banner: `#!/usr/bin/env node
((main) => typeof require === 'function' ? main(require) : import('node:module').then((m) => main(m.createRequire(process.argv[1]))))((function (require) {`,
    footer: '}));',
    mode: 0o755,
  },
  // What bin/marxan-exact.js starts, and the same program as a function for it to call.
  { name: 'command.cjs', entry: 'src/cli/process/launch.ts', format: 'cjs', banner: '', mode: 0o644 },
  {
    name: 'program.js',
    entry: 'src/cli/start.ts',
    format: 'cjs',
    banner: '(function (require, __dirname) {',
    footer: '})',
    split: true,
  },
  { name: 'marxan-exact-spatial.cjs', entry: 'src/gis/index.ts', format: 'cjs', banner: '', mode: 0o644 },
];

/** Writes one bundle, and returns the source files in it. */
async function bundle({ name, entry, format, banner, footer = '', mode, split = false }) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    target: 'node20',
    format,
    banner: { js: banner },
    footer: { js: footer },
    plugins: [esbuildEmbed(split ? publish : undefined)],
    metafile: true,
    write: false,
  });
  if (split) publishWithBytecode(name, outputFiles[0].text);
  else publish(name, outputFiles[0].contents, mode);
  return Object.keys(metafile.inputs);
}

/** Stores a script, and beside it the bytecode of all its functions. Both start with a line that holds the script's hash. */
function publishWithBytecode(name, text) {
  // The line has 72 bytes, so the bytecode after it stays aligned.
  const stamp = `// sha ${createHash('sha256').update(text).digest('hex')}\n`;
  setFlagsFromString('--no-lazy');
  const script = new Script(stamp + text, { filename: name });
  setFlagsFromString('--lazy');
  publish(name, stamp + text);
  publish(name.replace(/\w+$/, 'cache'), Buffer.concat([Buffer.from(stamp), script.createCachedData()]));
}

/** Replaces a file in one step, so that a command which starts during a build never loads half of it. */
function publish(name, content, mode = 0o644) {
  const draft = join(dist, `.${process.pid}-${basename(name)}`);
  writeFileSync(draft, content, { mode });
  renameSync(draft, join(dist, name));
}

/** These files are large and seldom change, so only those that differ are written. */
function publishGdal() {
  mkdirSync(join(dist, 'gdal'), { recursive: true });
  for (const [file, content] of gdalFiles()) {
    const name = join('gdal', file);
    if (!existsSync(join(dist, name)) || !content.equals(readFileSync(join(dist, name)))) publish(name, content);
  }
}

function licenceNotice(folder) {
  const read = (name) => readFileSync(join(root, folder, name), 'utf8');
  const { name, version, license, homepage = '' } = JSON.parse(read('package.json'));
  const licence = readdirSync(join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
  if (!licence && !license) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  return `${name} ${version}\n\n${licence ? read(licence).trim() : `Licence: ${license}. ${homepage}`}\n`;
}

mkdirSync(dist, { recursive: true });
publishGdal();
const inputs = [...(await Promise.all(BUNDLES.map(bundle))).flat(), ...embeddedInputs];
const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
const notices = [
  'The files in this folder include these packages.\n',
  ...[...packages].sort().map(licenceNotice),
  GDAL_NOTICE,
];
publish('THIRD-PARTY-NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n\n`), 0o644);
