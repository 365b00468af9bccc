import binary from 'embedded:annealing-wasm';
import { freeBytes } from '../threads/memory.js';
import { load, reserve } from '../workspace.js';
import { layout, space } from './space.js';
import * as sweeps from './loops.js';

type Space = typeof space;
type Name = keyof Space;

/** For each array of the workspace: what it holds at the start, or only its length. */
type Contents = Record<Name, Float64Array | Int32Array | Uint8Array | number>;

/** The annealer's loops, and the arrays that they work on. */
export interface LoadedSweeps {
  readonly space: Space;
  readonly sweeps: typeof sweeps;
}

const NAMES = Object.keys(space) as Name[];
const PAGE_BYTES = 2 ** 16;

const plain: LoadedSweeps = { space, sweeps };
let quickest: LoadedSweeps | undefined;

/** Gives the workspace to one run of the annealer. WebAssembly's arrays cannot grow, so a larger problem runs without it. */
export function loadSweeps(contents: Contents): LoadedSweeps {
  const first = (quickest ??= compiled() ?? plain);
  const lengthOf = (data: Contents[Name]): number => (typeof data === 'number' ? data : data.length);
  const chosen = NAMES.every((name) => lengthOf(contents[name]) <= first.space[name].length) ? first : plain;
  for (const name of NAMES) {
    const data = contents[name];
    if (typeof data === 'number') reserve(chosen.space, data, [name]);
    else load(chosen.space, { [name]: data });
  }
  return chosen;
}

/** Undefined if WebAssembly is turned off, or cannot have its memory. */
function compiled(): LoadedSweeps | undefined {
  // Such a memory reserves 10 GB of addresses, however small it is. Under a limit, the search needs those more.
  if (freeBytes() < Infinity) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(layout.bytes / PAGE_BYTES) });
    const module = new WebAssembly.Module(Buffer.from(binary(), 'base64'));
    const arrays = NAMES.map((name) => {
      const Kind = space[name].constructor as Float64ArrayConstructor;
      return [name, new Kind(memory.buffer, layout.addresses[name], space[name].length)];
    });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    return { space: Object.fromEntries(arrays) as Space, sweeps: exports as typeof sweeps };
  } catch {
    return undefined;
  }
}
