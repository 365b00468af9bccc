import { InputError } from '../../../base/input-error.js';
import { quote } from '../../../base/messages.js';
import { parseNumber } from '../../../base/numbers.js';
import type { Units } from '../../../project/project.js';
import { IdIndex } from '../../tables/id-index.js';
import { linesOf, openSource, type Source } from '../../text/source.js';
import { cellsIn } from '../inputs/plans.js';
import type { OutputFolder } from './output-folder.js';

/** Whether a file starts as `_fractions.csv` does. */
export function holdsFractions(source: Source): boolean {
  const [first] = linesOf(source);
  return cellsIn(first?.text.toLowerCase() ?? '').join() === 'id,fraction';
}

/** The fractions that the run in a folder's certificate wrote, if any. They are left out if that run had other units. */
export function fractionsIn({ files, certificate }: OutputFolder, units: Units, cwd: string): Float64Array | undefined {
  const path = certificate && files.get('fractions');
  if (path === undefined) return undefined;
  try {
    return readFractions(openSource(path, cwd), units);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Reads such a file. A unit that it leaves out has 0. */
export function readFractions(source: Source, units: Units): Float64Array {
  const index = new IdIndex(units.ids);
  const fractions = new Float64Array(units.count);
  for (const { text, line } of [...linesOf(source)].slice(1)) {
    const cells = cellsIn(text).map(parseNumber);
    if (cells.length === 0) continue;
    const [id, fraction] = cells;
    const place = `${source.shown}:${line}`;
    if (cells.length !== 2 || !Number.isSafeInteger(id) || !(fraction >= 0 && fraction <= 1))
      throw new InputError(
        `${place}: ${quote(text.trim())} is not understood. Give a unit's id, and a fraction from 0 to 1.`,
      );
    const unit = index.find(id);
    if (unit < 0)
      throw new InputError(`${place}: the project lacks unit ${id}. Use the project that the plan was made for.`);
    fractions[unit] = fraction;
  }
  return fractions;
}
