import { listed } from '../../../base/listed.js';
import { quote } from '../../../base/messages.js';
import { linesOf, type Source } from '../../text/source.js';
import { SAVE_KEYS, type Dialect, type Entry } from '../scenario.js';
import { leadingNumber, usualName, type Entries } from './entries.js';
import { isModelKey, ZONE_FILE_KEYS } from './keys.js';

/** By dialect: the keys of the outputs that only the other one has. */
export const FOREIGN_SAVE_KEYS: Readonly<Record<Dialect, readonly string[]>> = {
  marxan: [SAVE_KEYS.zoneConnectivity, SAVE_KEYS.speciesData],
  marzone: [SAVE_KEYS.richness, SAVE_KEYS.features, SAVE_KEYS.units],
};

const LAST_RUN_MODE = 6;
/** `# BLM 5` */
const COMMENTED_KEY = /^\s*[^\w\s]+\s*([A-Z][A-Z0-9]+)\s+(\S+)\s*$/;

/**
 * The keys that show a folder to be written for Marxan with Zones: those that name a file which only it reads.
 * FEATNAME is one of them unless SPECNAME takes its place.
 */
export function zoneKeysAmong(entries: Entries): string[] {
  const keys = ZONE_FILE_KEYS.filter((key) => entries.has(key));
  return entries.has('FEATNAME') && entries.get('FEATNAME') === entries.get('SPECNAME') ? [...keys, 'FEATNAME'] : keys;
}

/** Says where input.dat is not read as Marxan with Zones would read it, and removes a NUMREPS of 0. */
export function reviewZoneKeys(source: Source, entries: Map<string, Entry>, notices: string[]): void {
  const runs = entries.get('NUMREPS');
  if (!runs || (runs.line > 0 && leadingNumber(runs) === 0)) {
    entries.delete('NUMREPS');
    notices.push(
      `${runs?.place ?? source.shown}: NUMREPS is ${runs ? 0 : 'not given'}, so Marxan with Zones would make no run. One plan is written, unless --runs asks for more.`,
    );
  }
  const mode = entries.get('RUNMODE');
  if (mode && leadingNumber(mode) > LAST_RUN_MODE)
    notices.push(`${mode.place}: Marxan with Zones has no RUNMODE ${leadingNumber(mode)}, so the project is solved.`);
  const unwritten = FOREIGN_SAVE_KEYS.marzone.filter((key) => Number(entries.get(key)?.value ?? 0) !== 0);
  if (unwritten.length > 0)
    notices.push(`${source.shown}: a project with zones has no file for ${listed(unwritten)}, so none is written.`);
  notices.push(...describeCommentedKeys(source, entries));
}

/** Marxan with Zones finds a key anywhere in a line, and takes the last that it finds. */
function describeCommentedKeys(source: Source, entries: Entries): string[] {
  return [...linesOf(source)].flatMap(({ text, line }) => {
    const [, key, value] = COMMENTED_KEY.exec(text) ?? [];
    if (!key || !isModelKey(key)) return [];
    const setting = entries.get(usualName(key));
    if (setting && (setting.line === 0 || setting.line > line || setting.value === value)) return [];
    return `${source.shown}:${line}: ${quote(text.trim())} is a note, and does not set ${key}. Marxan with Zones would have read it.`;
  });
}
