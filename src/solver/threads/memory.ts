import { readFileSync } from 'node:fs';

const MEGABYTE = 2 ** 20;

/** Left to itself, the engine reserves 512 MB of addresses for each worker's compiled code. Ours needs only a few. */
export const WORKER_LIMITS = { codeRangeSizeMb: 32 };

/** The addresses that a worker takes as it starts, with the system allocator's share. */
const WORKER_BYTES = 200 * MEGABYTE;
/** What must be left after that for the search's own arrays. */
const SPARE_BYTES = 450 * MEGABYTE;

/** Linux's names for the limits of `ulimit -v` and `ulimit -d`, and for what counts against each. */
const LIMITS = [
  { limit: /^Max address space\s+(\d+)/m, used: /^VmSize:\s+(\d+) kB/m },
  { limit: /^Max data size\s+(\d+)/m, used: /^VmData:\s+(\d+) kB/m },
];

function processFile(name: string): string {
  if (process.platform !== 'linux') return '';
  try {
    return readFileSync(`/proc/self/${name}`, 'latin1');
  } catch {
    return '';
  }
}

let limitsText: string | undefined;

/** The bytes that the process may still take; Infinity where no limit is known. */
export function freeBytes(): number {
  const text = (limitsText ??= processFile('limits'));
  return LIMITS.reduce((least, { limit, used }) => {
    const most = limit.exec(text)?.[1];
    if (most === undefined) return least;
    return Math.min(least, Number(most) - 1024 * Number(used.exec(processFile('status'))?.[1] ?? 0));
  }, Infinity);
}

/**
 * A worker that cannot get its memory ends the whole process, so this is asked first. `starting` counts the workers that
 * were launched but have not taken theirs yet.
 */
export function hasRoomForWorker(starting = 0): boolean {
  return freeBytes() >= (starting + 1) * WORKER_BYTES + SPARE_BYTES;
}

/** The engine, WebAssembly and the system each have their own words for it. */
export function isOutOfMemory(error: unknown): boolean {
  return (
    error instanceof Error &&
    /out of memory|allocation failed|(failed to|could not|cannot) allocate|not enough memory|ENOMEM/i.test(
      error.message,
    )
  );
}
