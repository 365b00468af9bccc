import { indicesWhere } from '../../base/arrays.js';
import { sumLines } from '../../base/sparse.js';
import { ArcBuilder } from '../../problem/problem.js';
import { lowestChoices, makeZoning, type Zoning } from '../../problem/zoning.js';
import { roundingShare } from '../bound/linear-program.js';
import type { Subproblem } from '../reduce/subproblem.js';

/** A zoning of some units of its parent, with the others held in their zones. */
export interface ZoningPart extends Omit<Subproblem, 'problem'> {
  readonly zoning: Zoning;
}

/** By choice: 1 if it is permitted. */
export function permittedChoices({ costs }: Zoning): Uint8Array {
  const allowed = new Uint8Array(costs.length);
  for (let choice = 0; choice < costs.length; choice++) allowed[choice] = Number(costs[choice] < Infinity);
  return allowed;
}

/** Calls `visit` with the least and the most that a unit's allowed choices give to each row in which it stands. */
function forEachRange(
  { size, zones, byChoice, targets }: Zoning,
  allowed: Uint8Array,
  visit: (unit: number, row: number, least: number, most: number) => void,
): void {
  const { starts, indices, values } = byChoice;
  const [least, most] = [new Float64Array(targets.length), new Float64Array(targets.length)];
  const [seen, rows] = [new Int32Array(targets.length), new Int32Array(targets.length)];
  for (let unit = 0; unit < size; unit++) {
    let [choices, rowCount] = [0, 0];
    for (let choice = unit * zones; choice < (unit + 1) * zones; choice++) {
      if (!allowed[choice]) continue;
      choices++;
      for (let at = starts[choice]; at < starts[choice + 1]; at++) {
        const row = indices[at];
        if (seen[row]++ === 0) {
          rows[rowCount++] = row;
          least[row] = most[row] = values[at];
        } else if (values[at] < least[row]) least[row] = values[at];
        else if (values[at] > most[row]) most[row] = values[at];
      }
    }
    for (let at = 0; at < rowCount; at++) {
      const row = rows[at];
      if (seen[row] === choices) visit(unit, row, least[row], most[row]);
      else visit(unit, row, Math.min(0, least[row]), Math.max(0, most[row]));
      seen[row] = 0;
    }
  }
}

/** By row: the most that any plan can hold, right to the last digit. */
export function mostHeld(zoning: Zoning): Float64Array {
  const { size, byChoice, targets } = zoning;
  const capacity = byChoice.starts[zoning.costs.length];
  const best = {
    starts: new Int32Array(size + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  let count = 0;
  forEachRange(zoning, permittedChoices(zoning), (_, row, __, most) => {
    best.indices[count] = row;
    best.values[count++] = most;
  });
  return sumLines({ ...best, starts: Int32Array.of(0, count) }, targets.length);
}

/** Rules out each choice with which some hard row cannot be met. No plan is lost, and every unit keeps a choice. */
export function ruleOutHopeless(zoning: Zoning, allowed: Uint8Array): void {
  const { zones, targets, penalties } = zoning;
  const { starts, indices, values } = zoning.byChoice;
  const share = roundingShare(zoning.size);
  // By row: how far its target is passed at best, and then some for rounding.
  const spare = targets.map((target, row) =>
    penalties[row] < Infinity ? Infinity : share * Math.abs(target) - target,
  );
  forEachRange(zoning, allowed, (_, row, __, most) => (spare[row] += most + share * Math.abs(most)));
  forEachRange(zoning, allowed.slice(), (unit, row, least, most) => {
    if (most - least <= spare[row] || spare[row] < 0) return;
    const own = allowed.subarray(unit * zones, (unit + 1) * zones);
    const kept = own.map((isAllowed, zone) => {
      const first = starts[unit * zones + zone];
      const at = indices.subarray(first, starts[unit * zones + zone + 1]).indexOf(row);
      return Number(isAllowed && most - (at < 0 ? 0 : values[first + at]) <= spare[row]);
    });
    if (kept.includes(1)) own.set(kept);
  });
}

/**
 * The zoning that is left when only the allowed choices may be made. Units with one choice drop out, as do the rows that
 * every plan meets. Every plan keeps its objective.
 */
export function restrictZoning(parent: Zoning, allowed: Uint8Array): ZoningPart {
  const { zones, charges } = parent;
  const { starts, heads, weights } = parent.arcs;
  const base = lowestChoices(parent, (choice) => -allowed[choice]);
  const units = indicesWhere(parent.size, (unit) => {
    for (let zone = base[unit] + 1; zone < zones; zone++) if (allowed[unit * zones + zone]) return true;
    return false;
  });
  const places = new Int32Array(parent.size).fill(-1);
  units.forEach((unit, place) => (places[unit] = place));
  const costs = new Float64Array(units.length * zones);
  const links = new ArcBuilder(units.reduce((arcs, unit) => arcs + starts[unit + 1] - starts[unit], 0) >> 1);
  const decided = new Uint8Array(allowed.length);
  let { constant } = parent;
  for (let unit = 0; unit < parent.size; unit++) {
    const place = places[unit];
    if (place < 0) {
      decided[unit * zones + base[unit]] = 1;
      constant += parent.costs[unit * zones + base[unit]];
    }
    for (let zone = 0; zone < zones && place >= 0; zone++)
      costs[place * zones + zone] = allowed[unit * zones + zone] ? parent.costs[unit * zones + zone] : Infinity;
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      const head = heads[arc];
      if (places[head] >= 0) {
        if (place >= 0 && head > unit) links.add(place, places[head], weights[arc], weights[arc]);
      } else if (place >= 0) {
        for (let zone = 0; zone < zones; zone++)
          costs[place * zones + zone] += weights[arc] * charges[zone * zones + base[head]];
      } else if (head > unit) constant += weights[arc] * charges[base[unit] * zones + base[head]];
    }
  }
  const { rows, ...kept } = remainingRows(parent, allowed, units, decided);
  const arcs = links.build(units.length);
  return {
    zoning: makeZoning({ size: units.length, zones, constant, costs, arcs, charges, ...kept }),
    units,
    rows,
    base,
  };
}

function remainingRows(
  parent: Zoning,
  allowed: Uint8Array,
  units: Int32Array,
  decided: Uint8Array,
): Pick<Zoning, 'targets' | 'penalties' | 'byChoice'> & { rows: Int32Array } {
  const { zones } = parent;
  const { starts, indices, values } = parent.byChoice;
  const share = roundingShare(parent.size);
  const surely = new Float64Array(parent.targets.length);
  forEachRange(parent, allowed, (_, row, least) => (surely[row] += least - share * Math.abs(least)));
  const rows = indicesWhere(surely.length, (row) => surely[row] < parent.targets[row]);
  const numbers = new Int32Array(surely.length).fill(-1);
  rows.forEach((row, number) => (numbers[row] = number));
  const capacity = units.reduce((sum, unit) => sum + starts[(unit + 1) * zones] - starts[unit * zones], 0);
  const byChoice = {
    starts: new Int32Array(units.length * zones + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  for (let place = 0, line = 0, size = 0; place < units.length; place++) {
    for (let zone = 0, choice = units[place] * zones; zone < zones; zone++, choice++) {
      for (let at = starts[choice]; at < starts[choice + 1] && allowed[choice]; at++) {
        if (numbers[indices[at]] < 0) continue;
        byChoice.indices[size] = numbers[indices[at]];
        byChoice.values[size++] = values[at];
      }
      byChoice.starts[++line] = size;
    }
  }
  const held = sumLines(parent.byChoice, surely.length, decided);
  return {
    rows,
    byChoice,
    targets: Float64Array.from(rows, (row) => parent.targets[row] - held[row]),
    penalties: Float64Array.from(rows, (row) => parent.penalties[row]),
  };
}
