// Supplies the `embedded:` modules declared in src/embedded.d.ts, to the build and to the tests alike.
// Workers start from text held in the bundle, so the program needs no file beside it.
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { annealingWasm } from './webassembly.js';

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
    plugins: [esbuildEmbed()],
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
  'embedded:search-worker': () => bundled('src/solver/threads/search-worker.ts', WORKER),
  'embedded:highs-worker': () => bundled('src/solver/threads/highs-worker.ts', WORKER),
  'embedded:report-client': () => bundled('src/report/client/main.ts', BROWSER),
  'embedded:report-style': () => bundled('src/report/style.css', { minify: true }),
  'embedded:annealing-wasm': async () => (await annealingWasm()).toString('base64'),
  'embedded:highs-wasm': () => packed('highs/runtime'),
};

const texts = new Map();

function textOf(name) {
  if (!texts.has(name)) texts.set(name, Promise.resolve(contents[name]()));
  return texts.get(name);
}

const inlineModule = async (name) => `export default () => ${JSON.stringify(await textOf(name))};`;

/** With `save`, each text goes to a file beside the bundle, which then has far less to load at its start. */
export function esbuildEmbed(save) {
  async function fileModule(name) {
    const file = `${name.replace(':', '-')}.txt`;
    save(file, await textOf(name));
    return `import { readFileSync } from 'node:fs'; let text; export default () => (text ??= readFileSync(__dirname + '/${file}', 'utf8'));`;
  }
  return {
    name: 'embed',
    setup(bundler) {
      bundler.onResolve({ filter: /^embedded:/ }, ({ path }) => ({ path, namespace: 'embed' }));
      bundler.onLoad({ filter: /./, namespace: 'embed' }, async ({ path }) => ({
        contents: await (save ? fileModule : inlineModule)(path),
      }));
    },
  };
}

export const viteEmbed = {
  name: 'embed',
  resolveId: (id) => (id in contents ? `\0${id}` : undefined),
  load: (id) => (id.startsWith('\0embedded:') ? inlineModule(id.slice(1)) : undefined),
};
