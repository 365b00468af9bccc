import { homedir } from 'node:os';
import { join } from 'node:path';

/** Holds what a release downloads, outside the repository so that `npm ci` does not delete it. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'marxan-exact');
