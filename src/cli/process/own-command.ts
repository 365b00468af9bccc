import { resolve } from 'node:path';

/** In a single executable, the script's name is the executable's own. */
export function isStandalone(): boolean {
  return [process.execPath, process.argv0].some((name) => resolve(name) === resolve(process.argv[1]));
}

/** What starts this program again. */
export function ownCommand(): string[] {
  return isStandalone() ? [process.execPath] : [process.execPath, resolve(process.argv[1])];
}
