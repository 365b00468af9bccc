import { indicesWhere } from '../../base/arrays.js';
import { lineStarts, sumOf } from '../../base/sparse.js';
import { byRowOf, type Problem } from '../../problem/problem.js';
import { listOf, patchesAmong, type Corridor, type Graph, type Shape } from '../../problem/shape.js';
import { FREE, withTerms, type FixedProblem, type Row } from '../../problem/terms.js';
import { withCuts } from '../reduce/cuts.js';
import { sourceRows } from '../tree-bound/tree-rows.js';

/** A run of columns whose selected ones must be one patch. */
export interface Layer {
  readonly first: number;
  readonly end: number;
  /** The hard rows that have only positive values, and only on its columns. */
  readonly needs: Int32Array;
}

/**
 * A problem with its shape, in the form that the search uses. The first columns are the problem's own. Then each corridor
 * has a layer of further columns, one for each of its units, which is 1 if the unit is a member of the corridor's patch.
 * A corridor's needs are rows on those. If the whole plan must be one patch, the units themselves are the first layer.
 */
export interface Layout extends FixedProblem {
  /** How many units there are, and how many columns the problem itself has with the further choices of its rules. */
  readonly units: number;
  readonly planSize: number;
  readonly contiguous: boolean;
  readonly layers: readonly Layer[];
  /** By column: its neighbours in its own layer, or among the units. Columns that are fixed at 0 have none. */
  readonly graph: Graph;
  /** By arc of that graph: how much cheaper each of the two units becomes when the other is selected. */
  readonly ties: Float64Array;
  /** By column: its unit, and its layer or -1. */
  readonly unitOf: Int32Array;
  readonly layerOf: Int32Array;
  /** By unit: its columns in the corridors. */
  readonly members: Graph;
  /** By column. The problem has no rows for this, nor for the rule that only a selected unit can be a member. */
  readonly leastNeighbours: Int32Array;
}

/** Undefined if the islands of the map already show that there is no plan. */
export function layoutOf(own: FixedProblem, shape: Shape): Layout | undefined {
  const { contiguous = false, corridors = [] } = shape;
  const [planSize, units] = [own.problem.size, shape.graph.starts.length - 1];
  const base = withoutStatedRows(own.problem, shape);
  const layers: Layer[] = contiguous ? [{ first: 0, end: units, needs: needsAmongUnits(base, units) }] : [];
  const rows: Row[] = [];
  let size = planSize;
  for (const corridor of corridors) {
    const needs = Int32Array.from(corridor.needs, (_, at) => base.targets.length + rows.length + at);
    rows.push(...onMembers(corridor, size));
    layers.push({ first: size, end: (size += corridor.units.length), needs });
  }
  const extras = Array.from({ length: size - planSize }, () => ({ costIn: 0, costOut: 0 }));
  const { problem, fixed } = withTerms({ problem: base, fixed: own.fixed }, [{ rows, extras }]);

  const unitOf = indicesWhere(size, () => true);
  const layerOf = new Int32Array(size).fill(-1);
  layers.forEach(({ first, end }, layer) => layerOf.fill(layer, first, end));
  corridors.forEach((corridor, at) => unitOf.set(corridor.units, layers[at + Number(contiguous)].first));
  const whole = columnGraph(shape.graph, unitOf, layers.slice(Number(contiguous)));
  for (const layer of layers) {
    for (let column = layer.first; column < layer.end; column++) if (fixed[unitOf[column]] === 0) fixed[column] = 0;
    if (!ruleOutIslands({ problem, fixed }, whole, layer)) return undefined;
  }
  const leastNeighbours = new Int32Array(size);
  leastNeighbours.set(shape.leastNeighbours ?? []);
  const [graph, members] = [withoutFixedOut(whole, fixed), membersOf(unitOf, planSize)];
  const ties = tiesOf(problem, graph, unitOf);
  return {
    problem,
    fixed,
    units,
    planSize,
    contiguous,
    layers,
    graph,
    ties,
    unitOf,
    layerOf,
    members,
    leastNeighbours,
  };
}

/** The same layout with some more units fixed out. */
export function withoutUnits(layout: Layout, units: readonly number[]): Layout {
  if (units.length === 0) return layout;
  const fixed = layout.fixed.slice();
  for (const unit of units) for (const column of [unit, ...listOf(layout.members, unit)]) fixed[column] = 0;
  const graph = withoutFixedOut(layout.graph, fixed);
  return { ...layout, fixed, graph, ties: tiesOf(layout.problem, graph, layout.unitOf) };
}

/** The least share of a need's target that some columns of its layer hold together. Infinity without needs. */
export function shareHeld({ byUnit, targets }: Problem, { needs }: Layer, columns: readonly number[]): number {
  const amounts = new Map([...needs].map((row): [number, number[]] => [row, []]));
  for (const column of columns)
    for (let at = byUnit.starts[column]; at < byUnit.starts[column + 1]; at++)
      amounts.get(byUnit.indices[at])?.push(byUnit.values[at]);
  return [...amounts].reduce((least, [row, own]) => {
    const held = sumOf(own);
    return Math.min(least, held >= targets[row] ? held / targets[row] : Math.min(held / targets[row], 1 - 1e-15));
  }, Infinity);
}

/** The patches that a plan's units form in a layer. */
export function patchesIn({ graph, unitOf, fixed }: Layout, layer: Layer, plan: Uint8Array): number[][] {
  return patchesAmong(graph, layer, (column) => plan[unitOf[column]] === 1 && fixed[column] !== 0);
}

/** Whether a plan of the problem itself has the shape, and keeps to the fixed units. */
export function hasShape(layout: Layout, plan: Uint8Array): boolean {
  const { problem, fixed, graph, leastNeighbours, layers, contiguous, planSize } = layout;
  for (let unit = 0; unit < planSize; unit++) {
    if (fixed[unit] !== FREE && fixed[unit] !== plan[unit]) return false;
    if (!plan[unit] || leastNeighbours[unit] === 0) continue;
    if (listOf(graph, unit).reduce((count, other) => count + plan[other], 0) < leastNeighbours[unit]) return false;
  }
  return layers.every((layer, at) => {
    const patches = patchesIn(layout, layer, plan);
    return contiguous && at === 0
      ? patches.length <= 1
      : patches.some((patch) => shareHeld(problem, layer, patch) >= 1);
  });
}

/** A row for each unit makes a large problem very slow to relax, and cuts say the same where it matters. */
export function withoutStatedRows(problem: Problem, { statedRows }: Shape): Problem {
  const dropped = new Set(statedRows);
  const kept = indicesWhere(problem.targets.length, (row) => !dropped.has(row));
  return dropped.size === 0 ? problem : withCuts(problem, kept, []);
}

/** A problem may have further choices after its units, and a row that those can help is no need of the patch. */
function needsAmongUnits(problem: Problem, units: number): Int32Array {
  const { starts, indices } = byRowOf(problem);
  return Int32Array.from(sourceRows(problem).filter((row) => !(indices[starts[row + 1] - 1] >= units)));
}

function onMembers({ units, needs }: Corridor, first: number): Row[] {
  const columns = new Map([...units].map((unit, place) => [unit, first + place]));
  return needs.map((need) => ({ ...need, units: Array.from(need.units, (unit) => columns.get(unit) ?? first) }));
}

/** The units' graph, followed by a copy of the part of it that each corridor has. */
function columnGraph(graph: Graph, unitOf: Int32Array, corridors: readonly Layer[]): Graph {
  const units = graph.starts.length - 1;
  const starts = new Int32Array(unitOf.length + 1).fill(graph.heads.length);
  starts.set(graph.starts);
  const heads = Array.from(graph.heads);
  const columnOf = new Int32Array(units);
  for (const { first, end } of corridors) {
    for (let column = first; column < end; column++) columnOf[unitOf[column]] = column;
    for (let column = first; column < end; column++) {
      for (const other of listOf(graph, unitOf[column])) if (columnOf[other] >= first) heads.push(columnOf[other]);
      starts[column + 1] = heads.length;
    }
  }
  return { starts, heads: Int32Array.from(heads) };
}

/** Fixes out the islands that cannot hold the layer's patch. False if that leaves no place for one that is needed. */
function ruleOutIslands({ problem, fixed }: FixedProblem, graph: Graph, layer: Layer): boolean {
  const islands = patchesAmong(graph, layer, (column) => fixed[column] !== 0);
  const homes = islands.filter((island) => island.some((column) => fixed[column] === 1));
  if (homes.length > 1) return false;
  const fit = new Set((homes.length > 0 ? homes : islands).filter((island) => shareHeld(problem, layer, island) >= 1));
  if (fit.size === 0) return homes.length + layer.needs.length === 0;
  for (const island of islands) if (!fit.has(island)) for (const column of island) fixed[column] = 0;
  return true;
}

function withoutFixedOut({ starts, heads }: Graph, fixed: Int8Array): Graph {
  const kept = { starts: new Int32Array(starts.length), heads: new Int32Array(heads.length) };
  let size = 0;
  for (let column = 0; column < fixed.length; column++) {
    for (let arc = starts[column]; arc < starts[column + 1] && fixed[column] !== 0; arc++)
      if (fixed[heads[arc]] !== 0) kept.heads[size++] = heads[arc];
    kept.starts[column + 1] = size;
  }
  return { starts: kept.starts, heads: kept.heads.slice(0, size) };
}

function membersOf(unitOf: Int32Array, planSize: number): Graph {
  const starts = lineStarts(unitOf.subarray(planSize), planSize);
  const next = starts.slice();
  const heads = new Int32Array(unitOf.length - planSize);
  for (let column = planSize; column < unitOf.length; column++) heads[next[unitOf[column]]++] = column;
  return { starts, heads };
}

function tiesOf(problem: Problem, graph: Graph, unitOf: Int32Array): Float64Array {
  const { starts, heads, weights, reverse } = problem.arcs;
  const ties = new Float64Array(graph.heads.length);
  const byUnit = new Float64Array(problem.size);
  unitOf.forEach((unit, column) => {
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++)
      byUnit[heads[arc]] = weights[arc] + weights[reverse[arc]];
    for (let arc = graph.starts[column]; arc < graph.starts[column + 1]; arc++)
      ties[arc] = byUnit[unitOf[graph.heads[arc]]];
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) byUnit[heads[arc]] = 0;
  });
  return ties;
}
