import { figure, percent } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import type { Links } from '../../project/project.js';
import { boundariesOf, MOST_SNAP, type Sliver } from '../geometry/boundaries.js';
import { edgesOf } from '../geometry/edges.js';
import { fromGrid, outlineOf, type Grid } from '../geometry/grid.js';
import { overlapsOf, type Overlap } from '../geometry/overlapping.js';
import { areaOf, boxAround, boxOf } from '../geometry/shape.js';
import { periodOf } from './meridian.js';
import type { UnitLayer } from './unit-layer.js';

/** The search for overlaps stops at this many pairs. */
const MOST_OVERLAPS = 1000;
const EXAMPLES = 3;

/** The units' links. Polygons that overlap, or that just miss each other, get a notice. */
export function linksOf(units: UnitLayer, snap: number | undefined, notices: string[]): Links {
  const { grid, shapes, measure } = units;
  if (grid) return linksOfCells(units, grid);
  if (snap !== undefined) checkSnap(units, snap);
  const edges = edgesOf(shapes);
  const period = periodOf(units, boxAround(shapes.map(boxOf)));
  const { links, slivers, bare } = boundariesOf(shapes, measure.lengthOf, { snap, period }, edges);
  const overlaps = overlapsOf(shapes, edges, bare, MOST_OVERLAPS);
  if (overlaps.length > 0) notices.push(describeOverlaps(units, overlaps));
  if (slivers.length > 0) notices.push(describeSlivers(units, slivers));
  return links;
}

/** Tiles meet exactly, so a narrow channel between two is a true one. */
export function linksOfTiles(units: UnitLayer): Links {
  const { shapes, measure } = units;
  return boundariesOf(shapes, measure.lengthOf, { snap: 0, period: periodOf(units, boxOf(shapes.flat())) }).links;
}

function checkSnap({ shown, shapes, measure }: UnitLayer, snap: number): void {
  const side = Math.sqrt(Float64Array.from(shapes, measure.areaOf).sort()[shapes.length >> 1]);
  if (snap > MOST_SNAP * side)
    throw new InputError(
      `--snap is ${snap}, but a typical unit of ${shown} is only ${figure(side)} m across. Give at most ${figure(MOST_SNAP * side)}.`,
    );
}

function describeOverlaps({ shown, ids, shapes }: UnitLayer, overlaps: readonly Overlap[]): string {
  const examples = overlaps
    .toSorted((a, b) => b.share - a.share)
    .slice(0, EXAMPLES)
    .map(({ units: [one, other], share }) =>
      share === 1 && Math.abs(areaOf(shapes[one]) / areaOf(shapes[other]) - 1) < 1e-3
        ? `${ids[other]} repeats ${ids[one]}`
        : `${ids[one]} and ${ids[other]} share ${percent(share)} of the smaller`,
    );
  const count = `${overlaps.length === MOST_OVERLAPS ? 'at least ' : ''}${counted(overlaps.length, 'pair')}`;
  return `${shown}: units overlap in ${count} (${examples.join('; ')}). What lies in both is counted twice, and their links are not reliable. Remove repeated units and overlaps in a GIS.`;
}

function describeSlivers({ shown, ids }: UnitLayer, slivers: readonly Sliver[]): string {
  const examples = slivers.slice(0, EXAMPLES).map(({ units: [one, other] }) => `${ids[one]} and ${ids[other]}`);
  const widest = slivers.reduce((most, { width }) => Math.max(most, width), 0);
  const step = 10 ** Math.floor(Math.log10(widest));
  const enough = Number((Math.ceil((1.05 * widest) / step) * step).toPrecision(2));
  return `${shown}: slivers up to ${Number(widest.toPrecision(2))} m wide break the boundary between ${counted(slivers.length, 'pair')} of units (${examples.join('; ')}). If they are neighbours, add --snap ${enough}.`;
}

/** Cells have four neighbours, which their numbers give. In a raster of the world, each row's last meets its first. */
function linksOfCells(units: UnitLayer, grid: Grid): Links {
  const { ids, measure } = units;
  const { width, across, down } = grid;
  const period = across[1] === 0 && down[0] === 0 ? periodOf(units, boxOf(outlineOf(grid))) : undefined;
  const wraps = period !== undefined && width > 2 && Math.abs(period / Math.abs(across[0]) - width) < 0.1;
  const places = new Map(Array.from(ids, (id, unit) => [id - 1, unit]));
  const [from, to, lengths]: number[][] = [[], [], []];
  const corner = fromGrid(grid);
  const outerEdges = ids.map((id, unit) => {
    const [column, row] = [(id - 1) % width, Math.floor((id - 1) / width)];
    let outer = 0;
    for (const [right, below] of [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ]) {
      const [x, y] = [column + Number(right > 0), row + Number(below > 0)];
      const length = measure.lengthOf(...corner(x, y), ...corner(x + Math.abs(below), y + Math.abs(right)));
      const beside = wraps ? (column + right + width) % width : column + right;
      const other = beside >= 0 && beside < width ? places.get((row + below) * width + beside) : undefined;
      if (other === undefined) outer += length;
      if (other === undefined || other < unit) continue;
      from.push(unit);
      to.push(other);
      lengths.push(length);
    }
    return outer;
  });
  return {
    directed: false,
    from: Int32Array.from(from),
    to: Int32Array.from(to),
    lengths: Float64Array.from(lengths),
    outerEdges,
  };
}
