import { InputError } from '../../../base/input-error.js';
import type { Entry } from '../scenario.js';
import { couldBeThousands } from '../../tables/decimal-mark.js';
import { flagFor, kindOfValue, KNOWN_KEYS } from './keys.js';
import { intendedBy, quote } from '../../../base/messages.js';
import { parseNumber } from '../../../base/numbers.js';
import { judgeLine } from './prose.js';
import { linesOf, type Source } from '../../text/source.js';
import { OPTIONS } from '../../../criteria/list.js';

export type Entries = ReadonlyMap<string, Entry>;

/** The key that names each required data file, and the name that is used without it. */
export const DATA_FILES = {
  units: { key: 'PUNAME', fallback: 'pu.dat' },
  features: { key: 'SPECNAME', fallback: 'spec.dat' },
  amounts: { key: 'PUVSPRNAME', fallback: 'puvspr.dat' },
} as const;

/** Other names that Marxan or Marxan with Zones accepts for a key. The usual name wins where both are given. */
const ALIASES = new Map([
  ['CM', 'BLM'],
  ['CONNECTIONNAME', 'BOUNDNAME'],
  ['FEATNAME', 'SPECNAME'],
  ['ZONECONNECTIONCOSTNAME', 'ZONEBOUNDCOSTNAME'],
]);

/** A whole word at the start of a line, and more. Prose can look like this too. */
const KEY_LINE = /^([A-Z_][A-Z0-9_]*)\b\s*(.+)$/i;

/** The keys of input.dat, with overrides applied. An empty override removes its key. */
export function readEntries(
  source: Source,
  overrides: Readonly<Record<string, string>>,
  notices: string[],
): Map<string, Entry> {
  const entries = readLines(source, notices);
  for (const [alias, key] of ALIASES) {
    const entry = entries.get(alias);
    if (entry && !entries.has(key)) entries.set(key, entry);
  }
  for (const [written, text] of Object.entries(overrides)) {
    const name = written.trim().toUpperCase();
    const key = usualName(name);
    const value = text.trim();
    if (!KNOWN_KEYS.includes(key) && value) {
      const intended = intendedBy(key, KNOWN_KEYS);
      notices.push(
        `--set ${name}: this is not a known key, and is ignored.${intended ? ` Did you mean ${intended}?` : ''}`,
      );
    }
    const option = OPTIONS.find((own) => own.key === key);
    if (value) entries.set(key, { value, line: 0, place: option ? flagFor(option.name) : `--set ${name}` });
    else entries.delete(key);
  }
  return entries;
}

/** The settings among the lines of input.dat. A line that could be a note never replaces one that is sure. */
function readLines(source: Source, notices: string[]): Map<string, Entry> {
  const lines = [...linesOf(source)].flatMap(({ text, line }) => {
    const [whole, written, value] = KEY_LINE.exec(text.trim()) ?? [];
    if (!whole) return [];
    const key = written.toUpperCase();
    return { whole, written, key, value, line, verdict: judgeLine(written, value) };
  });
  const sure = new Set(lines.filter(({ verdict }) => verdict === 'setting').map(({ key }) => usualName(key)));
  const entries = new Map<string, Entry>();
  const doubtful: string[] = [];
  for (const { whole, written, key, value, line, verdict } of lines) {
    const place = `${source.shown}:${line}`;
    if (verdict === 'setting') entries.set(key, { value: afterEarlier(entries, key, value), line, place });
    else if (verdict === 'either' && !sure.has(usualName(key))) {
      const doubt = `${place}: ${quote(whole)} is read as the key ${key}. If it is a note, start it with #.`;
      entries.set(key, { value: afterEarlier(entries, key, value), line, place, doubt });
      doubtful.push(written === key ? doubt : `${doubt} Marxan itself only knows keys in capitals.`);
    } else if (
      kindOfValue(key) &&
      (verdict === 'either' ||
        written === key ||
        /\d/.test(value) ||
        (kindOfValue(key) === 'text' && !sure.has(usualName(key))))
    )
      notices.push(`${place}: ${quote(whole)} is taken for a note, and does not set ${key}.`);
    const intended = written === key || /^[-+.\d]\S*$/.test(value) ? intendedBy(key, KNOWN_KEYS) : undefined;
    if (intended) notices.push(`${place}: ${written} is not a known key, and is ignored. Did you mean ${intended}?`);
  }
  // A file that has all its keys in lower case needs to be told only once.
  notices.push(...(sure.size === 0 ? doubtful.slice(0, 1) : doubtful));
  return entries;
}

/** A later line replaces an earlier one, unless its key is one that may be repeated. */
function afterEarlier(entries: Entries, key: string, value: string): string {
  const earlier = entries.get(key)?.value;
  const { join } = OPTIONS.find((option) => option.key === key && option.joinsLines) ?? {};
  return earlier && join ? join(earlier, value) : value;
}

/** The sentences that name those of these keys' lines that could also be notes. */
export function doubtsAbout(entries: Entries, keys: readonly string[]): string[] {
  return [...new Set(keys.flatMap((key) => entries.get(key)?.doubt ?? []))];
}

/** Runs a step. If it fails over a line that could also be a note, the error says so. */
export function namingDoubts<Result>(entries: Entries, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message } = error;
    const involved = [...entries].filter(([key, { place }]) => message.includes(key) || message.includes(`${place}:`));
    const doubts = doubtsAbout(
      entries,
      involved.map(([key]) => key),
    );
    throw doubts.length > 0 ? new InputError([message, ...doubts].join('\n')) : error;
  }
}

export function usualName(key: string): string {
  const name = key.trim().toUpperCase();
  return ALIASES.get(name) ?? name;
}

/** The name under which input.dat gives a key. */
export function writtenName(entries: Entries, key: string): string {
  const entry = entries.get(key);
  return [...ALIASES.keys()].find((alias) => entry && entries.get(alias) === entry) ?? key;
}

export function dataFileName(entries: Entries, role: keyof typeof DATA_FILES): string {
  return entries.get(DATA_FILES[role].key)?.value ?? DATA_FILES[role].fallback;
}

/** The number in an entry, or NaN. As in Marxan, a remark may follow it. */
export function leadingNumber(entry: Entry): number {
  const text = entry.value.replace(/\s+[^\s\d.,].*$/, '');
  return parseNumber(couldBeThousands(text) ? text : text.replace(',', '.'));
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
