import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';
import { parseNumber } from '../../base/numbers.js';
import type { Attributes } from '../formats/layer.js';

interface Records {
  readonly shown: string;
  readonly records: readonly Attributes[];
}

/** The usual names of a field of ids, in order of preference. */
export const ID_FIELDS = ['id', 'puid', 'pu_id', 'unit_id', 'fid'];

export function fieldsOf({ records }: Records): string[] {
  const names = new Set<string>();
  for (const record of records) for (const name in record) names.add(name);
  return [...names];
}

/** In any letter case. */
export function findField(layer: Records, wanted: string): string | undefined {
  const names = fieldsOf(layer);
  return names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}

export function requireField(layer: Records, wanted: string): string {
  const name = findField(layer, wanted);
  if (name !== undefined) return name;
  const names = fieldsOf(layer);
  throw new InputError(
    `${layer.shown}: there is no field ${quote(wanted)}. ${names.length > 0 ? `It has ${names.slice(0, 30).join(', ')}.` : 'It has no fields, so name a file.'}`,
  );
}

/** NaN where a record has no value. Yes and no are 1 and 0. */
export function numbersIn(layer: Records, wanted: string): Float64Array {
  const name = requireField(layer, wanted);
  return Float64Array.from(layer.records, ({ [name]: value }, at) => {
    if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
    const text = String(value ?? '').trim();
    if (/^(t|true|y|yes|f|false|n|no)$/i.test(text)) return Number(/^[ty]/i.test(text));
    if (/^(NA)?$/.test(text) || !Number.isNaN(parseNumber(text))) return parseNumber(text);
    throw new InputError(
      `${layer.shown}: ${name} is ${quote(text)} in record ${at + 1}, but a number is needed. Correct it, or choose another field.`,
    );
  });
}
