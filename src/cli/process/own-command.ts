import { resolve } from 'node:path';

/** What starts this program again. In a single executable, the script's name is the executable's own. */
export function ownCommand(): string[] {
  const standalone = [process.execPath, process.argv0].some((name) => resolve(name) === resolve(process.argv[1]));
  return standalone ? [process.execPath] : [process.execPath, resolve(process.argv[1])];
}
