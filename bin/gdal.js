// GDAL is under the LGPL, so it is never bundled. Its files ship unchanged in a folder of their own.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const PACKAGE = dirname(createRequire(import.meta.url).resolve('gdal3.js/package.json'));
const read = (path) => readFileSync(join(PACKAGE, path));
const { version, license, repository } = JSON.parse(read('package.json'));

/** Where each file is in the package, by the name that it ships under. */
const COPIES = {
  // Node would take a .js file for an ES module wherever a package.json above it says so.
  'gdal3WebAssembly.cjs': 'build/package/gdal3WebAssembly.js',
  'gdal3WebAssembly.wasm': 'dist/package/gdal3WebAssembly.wasm',
  'gdal3WebAssembly.data': 'dist/package/gdal3WebAssembly.data',
  'LICENSE.txt': 'LICENSE',
};

/** The licence of each library that gdal3.js compiles in, by the name in its read-me. */
const LICENCES = {
  Emscripten: 'MIT',
  Gdal: 'MIT, with parts under similar licences',
  Proj: "MIT. Its database holds IOGP's EPSG Dataset, under the terms at epsg.org",
  Geos: 'LGPL 2.1',
  Spatialite: 'MPL 1.1, GPL 2 or later, or LGPL 2.1 or later, as you choose',
  Sqlite: 'public domain',
  GeoTIFF: 'MIT and public domain',
  Tiff: 'the libtiff licence',
  WebP: 'BSD, with three clauses',
  Expat: 'MIT',
  Zlib: 'the zlib licence',
  Iconv: 'LGPL 2.1 or later',
};

/** Each library's version, licence and source, from the package's own list, so that an upgrade cannot outdate them. */
function libraries() {
  const listed = [...String(read('README.md')).matchAll(/^- \[(\w+) ([\d.]+)\]\((\S+)\) \[\(License\)\]/gm)];
  if (listed.map(([, name]) => name).join() !== Object.keys(LICENCES).join())
    throw new Error('gdal3.js lists other libraries than bin/gdal.js does. Check their licences, and update the list.');
  return listed.map(([, name, release, source]) => `${name} ${release}: ${LICENCES[name]}\n    ${source}`).join('\n');
}

function readMe() {
  return `GDAL for marxan-exact

These are the unchanged files of gdal3.js ${version}, which is GDAL and PROJ compiled to WebAssembly. marxan-exact loads
them only to read, write and reproject GIS files. Keep this folder beside marxan-exact-spatial.cjs.

LICENCES AND SOURCE

gdal3.js is under the licence ${license} (LICENSE.txt). Its source and build scripts are at
${repository}. It holds these libraries:

${libraries()}

GDAL's source holds further libraries, such as libjpeg, json-c and Qhull. Its LICENSE.TXT gives their terms.

TO REPLACE THEM

Build gdal3.js yourself, or unpack another version of its npm package, and copy these files over the ones here. All must
come from the same build. Nothing else needs to change.

${Object.entries(COPIES)
  .map(([name, source]) => `    ${source}  as  ${name}`)
  .join('\n')}
`;
}

/** The contents of the folder, by file name. */
export function gdalFiles() {
  const copies = Object.entries(COPIES).map(([name, source]) => [name, read(source)]);
  return new Map([...copies, ['README.txt', Buffer.from(readMe())]]);
}

export const GDAL_NOTICE = `gdal3.js ${version}

Licence: ${license}. It is GDAL and PROJ in WebAssembly, and is kept in separate, unchanged files in the folder
"gdal". The README.txt there lists the libraries inside, their licences and their source, and says how to replace them.
`;
