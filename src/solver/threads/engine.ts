import { setFlagsFromString } from 'node:v8';

/** They make the compiler's work smaller. It shares the cores with a run that lasts only seconds. */
const FLAGS = [
  '--no-lazy-feedback-allocation',
  '--always-sparkplug',
  '--no-turbo-loop-peeling',
  '--max-inlined-bytecode-size=100',
  '--interrupt-budget=250000',
  '--no-turbo-escape',
  '--no-turbo-store-elimination',
  '--no-turbo-splitting',
  '--no-turbo-cf-optimization',
  '--no-turbo-move-optimization',
];

/**
 * Tunes the JavaScript engine, on the version where that was measured to help. Flags belong to the whole process and
 * must not change once a worker runs, so only the command calls this, before anything else.
 */
export function tuneEngine(flags: readonly string[] = FLAGS): void {
  if (process.versions.v8.startsWith('11.')) flags.forEach((flag) => setFlagsFromString(flag));
}
