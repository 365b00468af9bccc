import { figure } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { sumOf } from '../../base/sparse.js';
import type { Ranges } from '../../problem/ranges.js';
import { LOCKED_IN, LOCKED_OUT, type Project } from '../../project/project.js';
import type { Constraint, Criterion } from '../criterion.js';
import type { Input } from '../input.js';

/** By unit: the least and the most of it that may be selected. */
export interface Bounded {
  readonly lowerBounds?: Float64Array;
  readonly upperBounds?: Float64Array;
}

/** Fractions are written with twelve digits, so one that is read back may pass its bound by this share. */
const WRITTEN = 1e-11;

const COLUMN = { placeholder: 'column', form: /^\S+$/ };

/** lower ≤ x ≤ upper, for proportional decisions. */
export const unitBounds: Criterion<Bounded> = {
  options: [
    {
      name: 'lowerBound',
      key: 'LOWERBOUND',
      help: 'with --proportional: the column with the least fraction of each unit',
      ...COLUMN,
    },
    {
      name: 'upperBound',
      key: 'UPPERBOUND',
      help: 'with --proportional: the column with the largest fraction of each unit',
      ...COLUMN,
    },
  ],
  read(project, input) {
    const lowerBounds = readColumn(project, input, 'LOWERBOUND');
    const upperBounds = readColumn(project, input, 'UPPERBOUND');
    return { ...(lowerBounds && { lowerBounds }), ...(upperBounds && { upperBounds }) };
  },
  review({ units, lowerBounds, upperBounds }, input) {
    if (!lowerBounds && !upperBounds) return;
    units.statuses.forEach((status, unit) => {
      const [lower, upper] = [lowerBounds?.[unit] ?? 0, upperBounds?.[unit] ?? 1];
      const fault = (kind: string, text: string): void =>
        input.unitFault(unit, kind, `unit ${units.ids[unit]} ${text}`);
      const stray = [lower, upper].findIndex((bound) => bound < 0 || bound > 1);
      if (stray >= 0)
        fault(
          'bound',
          `has ${stray === 0 ? `a lower bound of ${lower}` : `an upper bound of ${upper}`}, but a share from 0 to 1 is needed. Write 50% as 0.5.`,
        );
      else if (lower > upper)
        fault('crossed', `has a lower bound of ${lower}, above its upper bound of ${upper}. Correct one of them.`);
      else if (status === LOCKED_IN && upper < 1)
        fault(
          'locked in',
          `is locked in, but has an upper bound of ${upper}. Make that 1, or unlock it and give it the same lower bound.`,
        );
      else if (status === LOCKED_OUT && lower > 0)
        fault('locked out', `is locked out, but has a lower bound of ${lower}. Make that 0, or unlock it.`);
    });
  },
  constraints({ units, lowerBounds, upperBounds }) {
    const all: Constraint<Bounded>[] = [];
    if (lowerBounds)
      all.push({
        name: 'the lower bounds',
        isKeptBy: (plan) => lowerBounds.every((lower, unit) => plan[unit] >= lower),
        isKeptByFractions: (fractions) => lowerBounds.every((lower, unit) => fractions[unit] >= lower * (1 - WRITTEN)),
        without: (other) => ({ ...other, lowerBounds: undefined }),
        hint: () =>
          `The lower bounds alone cost ${figure(sumOf(lowerBounds.map((lower, unit) => lower * units.costs[unit])))}.`,
      });
    if (upperBounds)
      all.push({
        name: 'the upper bounds',
        isKeptBy: (plan) => upperBounds.every((upper, unit) => plan[unit] <= upper),
        isKeptByFractions: (fractions) => upperBounds.every((upper, unit) => fractions[unit] <= upper * (1 + WRITTEN)),
        without: (other) => ({ ...other, upperBounds: undefined }),
      });
    return all;
  },
};

function readColumn({ proportional }: Project, input: Input, key: string): Float64Array | undefined {
  const column = input.entry(key)?.value;
  if (column === undefined) return undefined;
  if (proportional) return input.unitColumn(key, column, 'Give every unit a share from 0 to 1.');
  throw new InputError(
    `${input.placeOf(key)}: ${key} needs proportional decisions. Add --proportional, or PROPORTIONAL 1 in input.dat.`,
  );
}

/** Each unit's range under its bounds and its lock; undefined for a project without bounds. */
export function rangesOf({ units, lowerBounds, upperBounds }: Project & Bounded): Ranges | undefined {
  if (!lowerBounds && !upperBounds) return undefined;
  return {
    lower: Float64Array.from(units.statuses, (status, unit) => (status === LOCKED_IN ? 1 : (lowerBounds?.[unit] ?? 0))),
    upper: Float64Array.from(units.statuses, (status, unit) =>
      status === LOCKED_OUT ? 0 : (upperBounds?.[unit] ?? 1),
    ),
  };
}
