// Supplies the `embedded:` modules declared in src/solve/embedded.d.ts, to the build and to the tests alike.
// Workers start from text held in the bundle, so the program needs no file beside it.
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

const require = createRequire(import.meta.url);

async function workerText(entry) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(entry, import.meta.url))],
    alias: { highs: require.resolve('highs') },
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    write: false,
  });
  return outputFiles[0].text;
}

const contents = {
  'embedded:search-worker': () => workerText('../src/solve/threads/search-worker.ts'),
  'embedded:highs-worker': () => workerText('../src/solve/threads/highs-worker.ts'),
  'embedded:highs-wasm': () => gzipSync(readFileSync(require.resolve('highs/runtime'))).toString('base64'),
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
