import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import { FREE } from '../../problem/terms.js';
import { LOCKED_IN, LOCKED_OUT, type Plan, type Project } from '../../project/project.js';
import type { Constraint, Criterion } from '../criterion.js';
import type { Option } from '../input.js';

const ID_LIST: Pick<Option, 'placeholder' | 'form' | 'withPaths'> = {
  placeholder: 'ids',
  form: /^[-\d][-\d,\s]*$|\.\w+$/,
  withPaths: (text, locate) => locate(text),
};

/** Every project has locks, as its units' statuses. These options add to them. */
export const locks: Criterion = {
  options: [
    { name: 'lockIn', key: 'LOCKIN', help: 'lock more units in: ids such as 4,7,12, or a file of them', ...ID_LIST },
    { name: 'lockOut', key: 'LOCKOUT', help: 'lock more units out, in the same way', ...ID_LIST },
  ],
  read({ units }, input) {
    const statuses = units.statuses.slice();
    for (const [key, status] of Object.entries({ LOCKIN: LOCKED_IN, LOCKOUT: LOCKED_OUT })) {
      const chosen = input.unitList(key);
      if (!chosen) continue;
      const clashes = units.ids.filter(
        (_, unit) => chosen[unit] && statuses[unit] >= LOCKED_IN && statuses[unit] !== status,
      );
      if (clashes.length > 0) {
        const byOption = key === 'LOCKOUT' && units.statuses[units.ids.indexOf(clashes[0])] !== LOCKED_IN;
        throw new InputError(
          `${input.placeOf(key)}: ${counted(clashes.length, 'unit')} would be locked both in and out, such as ${clashes[0]}, by ${key} and by ${byOption ? 'LOCKIN' : 'its status in the units file'}. Remove one of the locks.`,
        );
      }
      chosen.forEach((isChosen, unit) => isChosen && (statuses[unit] = status));
    }
    return { units: { ...units, statuses } };
  },
};

/** By unit: 1, 0 or FREE. */
export function fixedByLocks({ units }: Project): Int8Array {
  return new Int8Array(units.statuses).map((status) => (status === LOCKED_IN ? 1 : status === LOCKED_OUT ? 0 : FREE));
}

export function brokenLocks({ units, zones }: Project, plan: Plan): string[] {
  if (zones)
    return plan.some((zone, unit) => !zones.permitted[unit * zones.count + zone])
      ? ['the locks and permitted zones']
      : [];
  return units.statuses.some((status, unit) => status === (plan[unit] ? LOCKED_OUT : LOCKED_IN)) ? ['the locks'] : [];
}

/** The locks as a party to a conflict, if there are any. */
export function locksInConflict({ units }: Project): Constraint[] {
  const without = (other: Project): Project => ({
    ...other,
    units: { ...units, statuses: new Uint8Array(units.count) },
  });
  return units.statuses.some((status) => status >= LOCKED_IN) ? [{ name: 'the locked units', without }] : [];
}
