import { listOf, needsPatches, type Graph, type Shape } from '../../problem/shape.js';
import type { Row, Terms } from '../../problem/terms.js';
import { label } from './statement.js';

/** Further columns and rows. The last `continuous` of the columns are not integers. */
export interface PatchFlows extends Terms {
  readonly continuous: number;
  readonly remarks: readonly string[];
}

/** Some units whose selected columns must be one patch. `tag` goes into the names of its columns and rows. */
interface Patch {
  readonly tag: string;
  /** By unit. */
  readonly columns: ReadonlyMap<number, number>;
}

/**
 * A shape's patches as the textbook states them: one selected unit is the root, and every other selected unit takes some
 * of a flow that starts there and passes only through selected units. The new columns are numbered on from `first`.
 */
export function patchFlows(shape: Shape, first: number, labelOf: (unit: number) => string): PatchFlows | undefined {
  if (!needsPatches(shape)) return undefined;
  const { graph, contiguous, corridors = [] } = shape;
  const names: string[] = [];
  const rows: Row[] = [];
  const addColumn = (name: string): number => first + names.push(name) - 1;
  const allUnits = [...graph.starts.subarray(1).keys()];
  const patches: Patch[] = contiguous ? [{ tag: '', columns: new Map(allUnits.map((unit) => [unit, unit])) }] : [];
  for (const { units, needs, id } of corridors) {
    const tag = `f${label(id)}_`;
    const columns = new Map([...units].map((unit) => [unit, addColumn(`in_${tag}${labelOf(unit)}`)]));
    patches.push({ tag, columns });
    for (const [unit, column] of columns) rows.push(atMost(column, unit, `selected_${tag}${labelOf(unit)}`));
    needs.forEach((need, at) => {
      rows.push({
        ...need,
        units: Array.from(need.units, (unit) => columns.get(unit) ?? unit),
        name: `held_${tag}${at + 1}`,
      });
    });
  }
  const roots = patches.map(({ tag, columns }) =>
    [...columns.keys()].map((unit) => addColumn(`root_${tag}${labelOf(unit)}`)),
  );
  const integers = names.length;
  const flows = patches.flatMap((patch, at) => flowRows(graph, patch, roots[at], addColumn, labelOf));
  return {
    extras: names.map((name) => ({ name, costIn: 0, costOut: 0 })),
    rows: [...rows, ...flows],
    continuous: names.length - integers,
    remarks: [
      'A patch hangs together by a flow: root_I is 1 where it starts, and flow_I_K runs from unit I to unit K.',
      ...(corridors.length > 0
        ? ['Names with fF belong to the patch of feature F. in_fF_I is 1 if unit I is in it.']
        : []),
    ],
  };
}

function flowRows(
  graph: Graph,
  { tag, columns }: Patch,
  roots: readonly number[],
  addColumn: (name: string) => number,
  labelOf: (unit: number) => string,
): Row[] {
  const rows: Row[] = [{ units: roots, values: roots.map(() => -1), target: -1, name: `one_${tag}root` }];
  // In less out, with the root's supply, is at least a share of 1 for each selected unit.
  const balances = new Map(
    [...columns].map(([unit, column], place) => {
      rows.push(atMost(roots[place], column, `rooted_${tag}${labelOf(unit)}`));
      const name = `reached_${tag}${labelOf(unit)}`;
      return [unit, { units: [column, roots[place]], values: [-1, columns.size], target: 0, name }];
    }),
  );
  for (const [unit, from] of balances) {
    for (const other of listOf(graph, unit)) {
      const to = balances.get(other);
      if (!to) continue;
      const ends = `${tag}${labelOf(unit)}_${labelOf(other)}`;
      const flow = addColumn(`flow_${ends}`);
      rows.push(atMost(flow, to.units[0], `enters_${ends}`));
      for (const [row, sign] of [
        [from, -1],
        [to, 1],
      ] as const) {
        row.units.push(flow);
        row.values.push(sign * columns.size);
      }
    }
  }
  return [...rows, ...balances.values()];
}

function atMost(lower: number, upper: number, name: string): Row {
  return { units: [upper, lower], values: [1, -1], target: 0, name };
}
