import type { Row } from './terms.js';

/** Lists by unit, such as its neighbours: those of unit `i` stand in `heads` from `starts[i]` up to `starts[i + 1]`. */
export interface Graph {
  readonly starts: Int32Array;
  readonly heads: Int32Array;
}

/** Some linked patch of the selected units among `units` must keep all of `needs` by itself. */
export interface Corridor {
  /** Ascending. */
  readonly units: Int32Array;
  /** Hard rows with positive values and targets, over some of those units. */
  readonly needs: readonly Row[];
  /** Its feature's id, for the names in an exported model. */
  readonly id: number;
}

/** What one constraint asks of a plan's shape. */
export interface ShapePart {
  /** The whole plan is one patch, or is empty. */
  readonly contiguous?: boolean;
  readonly corridors?: readonly Corridor[];
  /** By unit: how many selected neighbours it needs if it is selected. */
  readonly leastNeighbours?: Int32Array;
}

/** What a plan must look like on the map. It is plain data, from which the solver makes its own cuts and moves. */
export interface Shape extends ShapePart {
  readonly graph: Graph;
  /** The rows of the problem that say the same as a part of the shape, for the solvers that know only rows. */
  readonly statedRows: Int32Array;
}

/** Whether it asks for something that the problem's rows do not. */
export function needsPatches({ contiguous = false, corridors = [] }: ShapePart): boolean {
  return contiguous || corridors.length > 0;
}

export function graphOf(lists: readonly ArrayLike<number>[]): Graph {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((own, unit) => (starts[unit + 1] = starts[unit] + own.length));
  const heads = new Int32Array(starts[lists.length]);
  lists.forEach((own, unit) => heads.set(own, starts[unit]));
  return { starts, heads };
}

export function listOf({ starts, heads }: Graph, unit: number): Int32Array {
  return heads.subarray(starts[unit], starts[unit + 1]);
}

/** The linked patches among the units from `first` up to `end` that pass a test. */
export function patchesAmong(
  { starts, heads }: Graph,
  { first, end }: { readonly first: number; readonly end: number },
  passes: (unit: number) => boolean,
): number[][] {
  const seen = new Uint8Array(end - first);
  const patches: number[][] = [];
  for (let seed = first; seed < end; seed++) {
    if (seen[seed - first] || !passes(seed)) continue;
    const patch = [seed];
    seen[seed - first] = 1;
    for (const unit of patch) {
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
        const other = heads[arc];
        if (seen[other - first] || !passes(other)) continue;
        seen[other - first] = 1;
        patch.push(other);
      }
    }
    patches.push(patch);
  }
  return patches;
}
