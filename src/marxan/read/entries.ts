import { InputError } from '../input-error.js';
import type { Entry } from '../scenario.js';
import { quote } from './messages.js';
import { parseNumber } from './numbers.js';
import { linesOf, type Source } from './source.js';

export type Entries = ReadonlyMap<string, Entry>;

/** The key that names each required data file, and the name that is used without it. */
export const DATA_FILES = {
  units: { key: 'PUNAME', fallback: 'pu.dat' },
  features: { key: 'SPECNAME', fallback: 'spec.dat' },
  amounts: { key: 'PUVSPRNAME', fallback: 'puvspr.dat' },
} as const;

/** Other names that Marxan accepts for a key. The usual name wins where both are given. */
const ALIASES = new Map([
  ['CM', 'BLM'],
  ['CONNECTIONNAME', 'BOUNDNAME'],
]);

/** A whole word in capitals at the start of a line. Any other line is prose. */
const KEY_LINE = /^([A-Z_][A-Z0-9_]*)\b\s*(.+)$/;

/** The keys of input.dat, with overrides applied. An empty override removes its key. */
export function readEntries(source: Source, overrides: Readonly<Record<string, string>>): Entries {
  const entries = new Map<string, Entry>();
  for (const { text, line } of linesOf(source)) {
    const match = KEY_LINE.exec(text.trim());
    if (match) entries.set(match[1], { value: match[2], line, place: `${source.shown}:${line}` });
  }
  for (const [alias, key] of ALIASES) {
    const entry = entries.get(alias);
    if (entry && !entries.has(key)) entries.set(key, entry);
  }
  for (const [written, text] of Object.entries(overrides)) {
    const name = written.trim().toUpperCase();
    const key = ALIASES.get(name) ?? name;
    const value = text.trim();
    if (value) entries.set(key, { value, line: 0, place: `--set ${name}` });
    else entries.delete(key);
  }
  return entries;
}

export function dataFileName(entries: Entries, role: keyof typeof DATA_FILES): string {
  return entries.get(DATA_FILES[role].key)?.value ?? DATA_FILES[role].fallback;
}

/** The number in an entry, or NaN. As in Marxan, a remark may follow it. */
export function leadingNumber(entry: Entry): number {
  return parseNumber(entry.value.replace(/\s+[^\s\d.,].*$/, ''));
}

/** What a numeric key may hold. */
export interface NumberRule {
  readonly fallback: number;
  readonly accepts?: (value: number) => boolean;
  readonly remedy?: string;
}

export function numberOf(entries: Entries, key: string, rule: NumberRule): number {
  const entry = entries.get(key);
  if (!entry) return rule.fallback;
  const value = leadingNumber(entry);
  const found = `${entry.place}: ${key} is ${quote(entry.value)}`;
  const remedy = rule.remedy ?? `Write it like "${key} 0.5", with a point for decimals.`;
  if (Number.isNaN(value)) throw new InputError(`${found}, but a number is needed. ${remedy}`);
  if (rule.accepts && !rule.accepts(value)) throw new InputError(`${found}, which is not allowed. ${remedy}`);
  return value;
}

/** An on-or-off key. As in Marxan, any whole number but 0 is on. */
export function flagOf(entries: Entries, key: string, fallback = false): boolean {
  const remedy = 'Use 1 for on or 0 for off.';
  return numberOf(entries, key, { fallback: Number(fallback), accepts: Number.isInteger, remedy }) !== 0;
}
