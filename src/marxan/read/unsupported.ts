import { InputError } from '../input-error.js';
import { flagOf, numberOf, type Entries } from './entries.js';

/** Marxan's features that change the answer and that we cannot solve: what each is called, and how to do without. */
const UNSUPPORTED = {
  BLOCKDEFNAME: [
    'a file of block definitions',
    "Put each feature's target and spf in the features file, and remove this line.",
  ],
  PENALTYNAME: ['a file of base penalties', 'Remove this line to have them computed.'],
  CONNECTIONFILESNAME: ['a list of connection files', 'Merge them into one file, and name it as BOUNDNAME instead.'],
  CONNECTIVITYIN: ['scoring links inside the reserve', 'Set it to 0 to score the edge of the reserve.'],
  COSTTHRESH: ['a cost threshold', 'Set it to 0 to find the cheapest plan that meets the targets.'],
  BLM: ['a negative boundary weight', 'Use 0 or more.'],
  boundary: ['a link of negative length', 'Use 0 or more, or remove the row.'],
  target2: ['a minimum clump size', 'Set it to 0, or remove the column.'],
  sepnum: ['separation by sepdistance', 'Set sepnum to 0, or remove the column.'],
  ptarget1d: ['a probability target', 'Set it to -1, or remove the column.'],
  ptarget2d: ['a probability target', 'Set it to -1, or remove the column.'],
  prob: ['planning with probabilities', 'Remove the column to treat every amount as certain.'],
} as const;

const FILE_KEYS = ['BLOCKDEFNAME', 'PENALTYNAME', 'CONNECTIONFILESNAME'] as const;
const ZONE_KEY = /^(ZONE(?!S$)\w+|COSTSNAME|FEATNAME|PUZONENAME|PULOCKNAME)$/;

/** The refusal of a key or a column, found at `place` with this value. */
export function unsupported(place: string, name: keyof typeof UNSUPPORTED, value: string | number): InputError {
  const [feature, remedy] = UNSUPPORTED[name];
  return new InputError(`${place}: ${name} is ${value}, but ${feature} is not supported. ${remedy}`);
}

/** Refuses the keys of input.dat that we cannot honour, and gives notice of those that Marxan would ignore too. */
export function refuseUnsupportedKeys(entries: Entries, notices: string[]): void {
  const refuse = (key: keyof typeof UNSUPPORTED): void => {
    const entry = entries.get(key);
    if (entry) throw unsupported(entry.place, key, entry.value);
  };
  const number = (key: string): number => numberOf(entries, key, { fallback: 0 });
  const ignore = (key: string, reason: string): void => {
    notices.push(`${entries.get(key)?.place}: ${key} has no effect, as in Marxan, because ${reason}.`);
  };

  for (const [key, { place }] of entries) {
    if (!ZONE_KEY.test(key)) continue;
    throw new InputError(
      `${place}: ${key} belongs to Marxan with Zones, which is not supported. Run this project in Marxan with Zones.`,
    );
  }
  FILE_KEYS.forEach(refuse);
  if (number('BLM') < 0) refuse('BLM');
  if (flagOf(entries, 'CONNECTIVITYIN')) {
    if (!flagOf(entries, 'ASYMMETRICCONNECTIVITY')) refuse('CONNECTIVITYIN');
    ignore('CONNECTIVITYIN', 'ASYMMETRICCONNECTIVITY is on');
  }
  if (number('COSTTHRESH') !== 0) {
    if (number('THRESHPEN1') !== 0) refuse('COSTTHRESH');
    ignore('COSTTHRESH', 'THRESHPEN1 is 0');
  }
}
