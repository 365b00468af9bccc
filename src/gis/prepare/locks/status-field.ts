import { InputError } from '../../../base/input-error.js';
import { counted, quote } from '../../../base/messages.js';
import { LOCKED_IN, LOCKED_OUT } from '../../../project/project.js';
import { numbersIn, requireField } from '../fields.js';
import type { UnitLayer } from '../units.js';

/** CLUZ's words, and the codes that it gives Marxan for them. */
const WORDS = new Map([
  ['available', 0],
  ['conserved', LOCKED_IN],
  ['earmarked', LOCKED_IN],
  ['excluded', LOCKED_OUT],
]);

interface Wanted {
  readonly status: number;
  /** Whether the field is given to the opposite lock as well. */
  readonly namedByBoth: boolean;
}

/** By unit: 1 if the field locks it. It holds CLUZ's words or Marxan's codes, or else any value but 0 or false locks. */
export function lockedByField(units: UnitLayer, written: string, wanted: Wanted, notices: string[]): Uint8Array {
  const name = requireField(units, written);
  const worded = codesOfWords(units, name);
  const values = worded ?? numbersIn(units, name);
  const isStatus = /^status$/i.test(name);
  const hasLockCode = values.includes(LOCKED_IN) || values.includes(LOCKED_OUT);
  const stray = values.find((value) => ![NaN, 0, 1, LOCKED_IN, LOCKED_OUT].includes(value));
  if (!worded && !(hasLockCode && (isStatus || stray === undefined))) {
    if (hasLockCode)
      notices.push(
        `${name} has the value ${stray}, so it is not read as Marxan's codes: any value but 0 locks a unit.`,
      );
    else if (/status/i.test(name) && values.includes(1))
      notices.push(`${name} has no 2 or 3, so it is not read as Marxan's codes: any value but 0 locks a unit.`);
    return Uint8Array.from(values, (value) => Number(Math.abs(value) > 0));
  }
  if (!worded && !isStatus)
    notices.push(
      `${name} is read as Marxan's codes: 2 is locked in, 3 is locked out, and 0 and 1 are free. If every value but 0 should lock, use a field of 0 and 1.`,
    );
  const [other, word] = wanted.status === LOCKED_IN ? [LOCKED_OUT, 'out'] : [LOCKED_IN, 'in'];
  const unused = wanted.namedByBoth ? 0 : values.filter((value) => value === other).length;
  if (unused > 0)
    notices.push(
      `${name} marks ${counted(unused, 'unit')} as locked ${word}. To apply that, give it to --locked-${word} too.`,
    );
  return Uint8Array.from(values, (value) => Number(value === wanted.status));
}

/** Undefined if the field has none of the words. */
function codesOfWords({ shown, records, ids }: UnitLayer, name: string): Float64Array | undefined {
  const texts = records.map((record) => String(record[name] ?? '').trim());
  if (!texts.some((text) => WORDS.has(text.toLowerCase()))) return undefined;
  return Float64Array.from(texts, (text, unit) => {
    const code = /^(NA)?$/.test(text) ? 0 : WORDS.get(text.toLowerCase());
    if (code !== undefined) return code;
    throw new InputError(
      `${shown}: ${name} is ${quote(text)} in unit ${ids[unit]}, but other units have CLUZ's words. Write Available, Conserved, Earmarked or Excluded.`,
    );
  });
}
