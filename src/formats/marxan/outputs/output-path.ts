import { join } from 'node:path';
import type { SaveCode, Scenario } from '../scenario.js';
import { EXTENSIONS } from '../stored-results/result-files.js';

/** `name` is what follows `<SCENNAME>_`. Without an extension, it takes that of the save code. */
export function outputPath({ outputDir, name: prefix }: Scenario, name: string, code: SaveCode = 0): string {
  return join(outputDir, `${prefix}_${name}${name.includes('.') ? '' : EXTENSIONS[code]}`);
}
