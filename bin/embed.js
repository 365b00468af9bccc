// Supplies the `embedded:` modules declared in src/embedded.d.ts, to the build and to the tests alike.
// Workers start from text held in the bundle, so the program needs no file beside it.
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

const require = createRequire(import.meta.url);

/** Every source file that went into a module so far, for the licence notices. */
export const embeddedInputs = new Set();

async function bundled(entry, options) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    entryPoints: [entry],
    bundle: true,
    metafile: true,
    write: false,
    ...options,
  });
  for (const output of Object.values(metafile.outputs))
    Object.keys(output.inputs).forEach((input) => embeddedInputs.add(input));
  return outputFiles[0].text;
}

const packed = (name) => gzipSync(readFileSync(require.resolve(name))).toString('base64');

const WORKER = { alias: { highs: require.resolve('highs') }, platform: 'node', target: 'node20', format: 'cjs' };
const BROWSER = { platform: 'browser', target: 'es2022', format: 'iife', minify: true, legalComments: 'none' };

const contents = {
  'embedded:search-worker': () => bundled('src/solve/threads/search-worker.ts', WORKER),
  'embedded:highs-worker': () => bundled('src/solve/threads/highs-worker.ts', WORKER),
  'embedded:report-client': () => bundled('src/report/client/main.ts', BROWSER),
  'embedded:report-style': () => bundled('src/report/style.css', { minify: true }),
  'embedded:highs-wasm': () => packed('highs/runtime'),
  'embedded:sqlite-wasm': () => packed('sql.js/dist/sql-wasm.wasm'),
};

const modules = new Map();

function moduleText(name) {
  if (!modules.has(name)) {
    const text = Promise.resolve(contents[name]()).then((value) => `export default ${JSON.stringify(value)};`);
    modules.set(name, text);
  }
  return modules.get(name);
}

export const esbuildEmbed = {
  name: 'embed',
  setup(bundler) {
    bundler.onResolve({ filter: /^embedded:/ }, ({ path }) => ({ path, namespace: 'embed' }));
    bundler.onLoad({ filter: /./, namespace: 'embed' }, async ({ path }) => ({ contents: await moduleText(path) }));
  },
};

export const viteEmbed = {
  name: 'embed',
  resolveId: (id) => (id in contents ? `\0${id}` : undefined),
  load: (id) => (id.startsWith('\0embedded:') ? moduleText(id.slice(1)) : undefined),
};
