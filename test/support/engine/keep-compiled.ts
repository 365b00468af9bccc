import { readFileSync } from 'node:fs';

const kept = new Map<string, WebAssembly.Module>();

/**
 * The engine shares the machine code of a WebAssembly file among all threads, for as long as one of them holds the module.
 * This holds it, so that each new worker is spared compiling it. They still share no memory.
 */
export function keepCompiled(path: string): void {
  if (!kept.has(path)) kept.set(path, new WebAssembly.Module(readFileSync(path)));
}
