// Moves places from one coordinate system to another.
import { call } from './calls.js';
import { failures, gdal } from './start.js';

/** Undefined for a place that cannot be moved. */
export type Move = (x: number, y: number) => readonly [number, number] | undefined;

export interface Transformation {
  readonly move: Move;
  /** Once a place has needed it: the grid of the best datum shift, in place of which a simpler one is used. */
  readonly lackingGrid?: string;
}

/** x is east and y is north, as in every GIS, whatever order the system's authority gives them. */
const GIS_ORDER = 0;

/** By pair of systems, since PROJ takes a tenth of a second to choose one. */
const chosen = new Map<string, Transformation | undefined>();

/** GDAL's object for a system, which the caller must destroy. It is 0 if the text is not understood. */
export function referenceTo(text: string): number {
  const reference = call('OSRNewSpatialReference', 0);
  call('OSRSetAxisMappingStrategy', reference, GIS_ORDER);
  if (call('OSRSetFromUserInput', reference, text) === 0) return reference;
  call('OSRDestroySpatialReference', reference);
  return 0;
}

/** Undefined if PROJ knows none. */
export function transformationBetween(source: string, target: string): Transformation | undefined {
  if (!chosen.has(source + target)) chosen.set(source + target, choose(source, target));
  return chosen.get(source + target);
}

/**
 * PROJ is set to fail, and name the grid, where it lacks the best shift. From then on GDAL chooses among the shifts that
 * need no grid.
 */
function choose(source: string, target: string): Transformation | undefined {
  let move: Move | undefined;
  let lackingGrid: string | undefined;
  const fallBack = (): void => {
    lackingGrid = /Grid (\S+) is not available/.exec(failures.join('\n'))?.[1];
    if (lackingGrid) move = moveBetween(source, target, 'BEST_ACCURACY');
  };
  failures.length = 0;
  move = moveBetween(source, target, 'PROJ');
  if (!move) fallBack();
  if (!move) return undefined;
  return {
    move(x, y) {
      const moved = move?.(x, y);
      if (moved || lackingGrid) return moved;
      fallBack();
      return move?.(x, y);
    },
    get lackingGrid() {
      return lackingGrid;
    },
  };
}

function moveBetween(source: string, target: string, chooser: 'PROJ' | 'BEST_ACCURACY'): Move | undefined {
  const references = [referenceTo(source), referenceTo(target)];
  call('CPLSetConfigOption', 'OGR_CT_OP_SELECTION', chooser);
  const transformation = references.includes(0) ? 0 : call('OCTNewCoordinateTransformation', ...references);
  references.forEach((reference) => call('OSRDestroySpatialReference', reference));
  if (!transformation) return undefined;
  const module = gdal();
  const place = module._malloc(16);
  return (x, y) => {
    module.HEAPF64[place >>> 3] = x;
    module.HEAPF64[(place >>> 3) + 1] = y;
    if (failures.length > 0) failures.length = 0;
    const moved = module._OCTTransform(transformation, 1, place, place + 8, 0);
    const [east, north] = [module.HEAPF64[place >>> 3], module.HEAPF64[(place >>> 3) + 1]];
    return moved && Number.isFinite(east + north) ? [east, north] : undefined;
  };
}
