import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import { isKeptBy, type Row } from '../../problem/terms.js';
import { neighboursOf } from '../../project/lookups.js';
import { LOCKED_IN, LOCKED_OUT, type Project } from '../../project/project.js';
import type { Criterion } from '../criterion.js';

export interface Neighboured {
  /** How many selected neighbours a selected unit needs. */
  readonly leastNeighbours?: number;
}

export const neighbours: Criterion<Neighboured> = {
  options: [
    {
      name: 'neighbours',
      key: 'NEIGHBOURS',
      placeholder: 'count',
      help: 'each selected unit needs this many selected neighbours',
      idle: '0',
    },
  ],
  read(_, input) {
    const accepts = (count: number): boolean => Number.isInteger(count) && count >= 0;
    const remedy = 'Give a whole number of units, such as 2.';
    const leastNeighbours = input.number('NEIGHBOURS', { fallback: 0, accepts, remedy });
    if (leastNeighbours > 0) return { leastNeighbours };
  },
  review(project, input) {
    if (project.leastNeighbours) needLinks(project, input.placeOf('NEIGHBOURS'));
  },
  constraints(project) {
    const { leastNeighbours: least } = project;
    if (!least) return [];
    return [
      {
        name: `${counted(least, 'neighbour')} for each unit`,
        rows: () => rowsFor(project, least),
        shape: () => ({ leastNeighbours: wantedBy(project, least) }),
        isKeptBy: (plan) => rowsFor(project, least).every((row) => isKeptBy(row, plan)),
        without: (other) => ({ ...other, leastNeighbours: 0 }),
      },
    ];
  },
};

export function needLinks({ links, units }: Project, place: string): void {
  if (links.from.length === 0 && units.count > 1)
    throw new InputError(`${place}: no units are known to touch. Name a boundary file as BOUNDNAME.`);
}

/** By unit. A unit needs no more neighbours than it can have, and a locked-in one needs none. */
function wantedBy(project: Project, least: number): Int32Array {
  const { statuses } = project.units;
  return Int32Array.from(neighboursOf(project), (all, unit) =>
    statuses[unit] >= LOCKED_IN ? 0 : Math.min(least, all.filter((other) => statuses[other] !== LOCKED_OUT).length),
  );
}

/** Σ over a unit's neighbours of x ≥ wanted·x, for each unit that needs any. */
function rowsFor(project: Project, least: number): Row[] {
  const { statuses } = project.units;
  const wanted = wantedBy(project, least);
  return neighboursOf(project).flatMap((all, unit) => {
    if (wanted[unit] === 0) return [];
    const open = all.filter((other) => statuses[other] !== LOCKED_OUT);
    return {
      units: [unit, ...open],
      values: [-wanted[unit], ...open.map(() => 1)],
      target: 0,
      name: `neighbours_${unit + 1}`,
    };
  });
}
