import { basename } from 'node:path';
import type { Dialect } from '../../formats/marxan/scenario.js';

/** Passes the name on to a supervised child. A single executable would otherwise lose the name of a link to it. */
export const CALLED_AS = 'MARXAN_EXACT_CALLED_AS';

/** The name of the file by which the command was started. Launchers give it that of the program it replaces. */
export function calledAs(): string {
  return process.env[CALLED_AS] ?? basename(process.argv[1]);
}

/** Under a name such as `marzone` or `MarZone_x64.exe`, every project has zones. Otherwise its keys decide. */
export function calledDialect(): Dialect | undefined {
  return /^marzone/i.test(calledAs()) ? 'marzone' : undefined;
}

/** Whether the name is that of Marxan 2.43 or MarZone 2, which end with a prompt. */
export function isCalledAsVersion2(): boolean {
  return /^(MarOpt|MarZone_v2)/.test(calledAs());
}
