// Compiles the annealer's loops to WebAssembly, with AssemblyScript.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

const pathOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const read = (name) => readFileSync(pathOf(name), 'utf8');

const SOURCES = ['loops.ts', 'sweeps.ts', 'zone-sweeps.ts'];
const FLAGS = ['-O3', '--runtime', 'stub', '--importMemory', '--noAssert'];
/** For each kind of array: the type that is stored, and the type that is read. */
const KINDS = { Float64: ['f64', 'f64'], Int32: ['i32', 'i32'], Uint8: ['u8', 'i32'] };

/** An array that is nothing but its address, so that reading an entry is one instruction. */
const arrayClass = ([kind, [stored, value]]) => `
  @unmanaged class ${kind}Array {
    @inline @operator("[]") get(at: i32): ${value} {
      return load<${stored}>(changetype<usize>(this) + at * sizeof<${stored}>());
    }
    @inline @operator("[]=") set(at: i32, entry: ${value}): void {
      store<${stored}>(changetype<usize>(this) + at * sizeof<${stored}>(), entry);
    }
  }`;

/** Stands in for space.ts. Its arrays have fixed addresses, which leaves the registers to the loops. */
function spaceModule({ space, layout }) {
  const arrays = Object.entries(space).map(
    ([name, array]) =>
      `@inline export const ${name} = changetype<${array.constructor.name}>(${layout.addresses[name]});`,
  );
  return `
    ${Object.entries(KINDS).map(arrayClass).join('')}
    export namespace space { ${arrays.join('\n')} }
    export function copyPlan(from: Uint8Array, to: Uint8Array, size: i32): void {
      memory.copy(changetype<usize>(to), changetype<usize>(from), size);
    }`;
}

async function importSource(name) {
  const { outputFiles } = await build({ entryPoints: [pathOf(name)], bundle: true, format: 'esm', write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

async function compile(sources) {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await main([SOURCES[0], '--outFile', 'loops.wasm', ...FLAGS], {
    readFile: (name) => sources[basename(name)] ?? null,
    writeFile: (_, content) => void (binary = content),
    listFiles: () => [],
  });
  if (error) throw new Error(`AssemblyScript could not compile the annealer.\n${stderr}`);
  return Buffer.from(binary);
}

/** The compiler takes seconds to load, so its result is kept until a source or the compiler changes. */
export async function annealingWasm() {
  const sources = {
    ...Object.fromEntries(SOURCES.map((name) => [name, read(`src/solver/annealing/${name}`).replaceAll(".js'", "'")])),
    'space.ts': spaceModule(await importSource('src/solver/annealing/space.ts')),
  };
  const key = createHash('sha256').update(JSON.stringify([sources, FLAGS, read('package-lock.json')]));
  const kept = pathOf(`node_modules/.cache/annealing-${key.digest('hex')}.wasm`);
  if (!existsSync(kept)) {
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(`${kept}.${process.pid}`, await compile(sources));
    renameSync(`${kept}.${process.pid}`, kept);
  }
  return readFileSync(kept);
}
