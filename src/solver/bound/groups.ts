import type { Problem } from '../../problem/problem.js';
import { patchesOf, type Partition } from '../reduce/contract.js';
import { indicesWhere, lowest } from '../../base/arrays.js';

/** The groups of units that move as one in the small linear program. */
export interface Groups extends Partition {
  /** By group: whether the last round left it whole, at 0 or 1. */
  readonly rested: Uint8Array;
}

const FIRST_BLOBS = 20;
/** How many patches get a group of their own in one round. */
const NEW_PATCHES = 50;

/** Shares that agree to this many parts are the same. */
const SHARE_PARTS = 1e8;

export function singleUnits({ size }: Problem): Groups {
  return { count: size, groupOf: indicesWhere(size, () => true), rested: new Uint8Array(size) };
}

export function groupsOfEqualShare(shares: Float64Array): Groups {
  const numbers = new Map([[0, 0]]);
  const groupOf = new Int32Array(shares.length);
  for (let unit = 0; unit < shares.length; unit++) {
    if (shares[unit] === 0) continue;
    const key = Math.round(shares[unit] * SHARE_PARTS);
    groupOf[unit] = numbers.get(key) ?? numbers.size;
    if (groupOf[unit] === numbers.size) numbers.set(key, numbers.size);
  }
  return { count: numbers.size, groupOf, rested: new Uint8Array(numbers.size) };
}

/** A few blobs of equal size, grown along the links. */
export function blobs({ size, arcs: { starts, heads } }: Pick<Problem, 'size' | 'arcs'>): Groups {
  const groupOf = new Int32Array(size).fill(-1);
  const blobSize = Math.ceil(size / FIRST_BLOBS);
  const queue = new Int32Array(size);
  let filled = 0;
  for (let seed = 0; seed < size; seed++) {
    if (groupOf[seed] >= 0) continue;
    const group = Math.floor(filled / blobSize);
    const full = (group + 1) * blobSize;
    groupOf[seed] = group;
    queue[filled] = seed;
    for (let at = filled++; at < filled; at++) {
      for (let arc = starts[queue[at]]; arc < starts[queue[at] + 1] && filled < full; arc++) {
        if (groupOf[heads[arc]] >= 0) continue;
        groupOf[heads[arc]] = group;
        queue[filled++] = heads[arc];
      }
    }
  }
  const count = Math.ceil(size / blobSize);
  return { count, groupOf, rested: new Uint8Array(count) };
}

/**
 * Splits every group by one or two cuts. The largest patches that would change side become groups of their own, so that
 * they can move one by one. With `merge`, groups of equal share are first joined, unless they have only just come to
 * rest, which keeps the program small and its solution possible.
 */
export function refine(
  problem: Problem,
  groups: Groups,
  shares: Float64Array,
  cuts: readonly Uint8Array[],
  merge: boolean,
): Groups {
  const { size } = problem;
  const { groupOf } = groups;
  const [first, second = first] = cuts;
  const leaders = merge ? leadersOf(groups, shares) : indicesWhere(groups.count, () => true);
  // A unit's label says which group it is in and which cuts select it, or is -1 if they all agree with its share.
  const labels = new Int32Array(size);
  for (let unit = 0; unit < size; unit++) {
    const code = 2 * first[unit] + second[unit];
    labels[unit] =
      first[unit] === second[unit] && first[unit] === shares[groupOf[unit]] ? -1 : 4 * leaders[groupOf[unit]] + code;
  }
  const patches = patchesOf(problem, labels);
  const keys = new Float64Array(patches.count);
  for (let unit = 0; unit < size; unit++)
    if (labels[unit] >= 0) keys[patches.groupOf[unit]] -= first[unit] === second[unit] ? 10 : 1;

  const rested: number[] = [];
  const ownGroups = new Int32Array(patches.count).fill(-1);
  for (const patch of lowest(keys, NEW_PATCHES)) ownGroups[patch] = rested.push(0) - 1;
  const numbers = new Int32Array(4 * groups.count).fill(-1);
  const refined = new Int32Array(size);
  for (let unit = 0; unit < size; unit++) {
    if (labels[unit] >= 0 && ownGroups[patches.groupOf[unit]] >= 0) {
      refined[unit] = ownGroups[patches.groupOf[unit]];
      continue;
    }
    const key = labels[unit] >= 0 ? labels[unit] : 4 * leaders[groupOf[unit]] + 3 * first[unit];
    if (numbers[key] < 0) numbers[key] = rested.push(Number(labels[unit] < 0)) - 1;
    refined[unit] = numbers[key];
  }
  return { count: rested.length, groupOf: refined, rested: Uint8Array.from(rested) };
}

/** By group: the first group that it may be merged with. */
function leadersOf({ rested }: Groups, shares: Float64Array): Int32Array {
  const firstWith = new Map<number, number>();
  return Int32Array.from(shares, (share, group) => {
    if (Number.isInteger(share) && !rested[group]) return group;
    const key = Number.isInteger(share) ? -1 - share : Math.round(share * SHARE_PARTS);
    if (!firstWith.has(key)) firstWith.set(key, group);
    return firstWith.get(key) ?? group;
  });
}
