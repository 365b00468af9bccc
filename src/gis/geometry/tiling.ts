import { cutTo, evenCover, partCovered, shareCovered, SLIVER } from './clipping.js';
import { areaOf, boxOf, type Box, type Ring, type Shape } from './shape.js';

export type TileKind = 'hexagons' | 'squares';

/** Tiles in rows from the north-west. Corners lie on whole steps, so that neighbours have the very same ones. */
interface Pattern {
  /** A step to the east and a step to the south, for a tile of area 1. */
  readonly steps: readonly [number, number];
  /** The first tile's corners, in steps. */
  readonly corners: readonly number[];
  /** The steps from one column to the next, and from one row to the next. */
  readonly pitch: readonly [number, number];
  /** How many steps every second row is set to the west. */
  readonly stagger: number;
}

/** The outline is cut this many steps outside a block, since what is folded onto a tile's side would join its parts. */
const MARGIN = 1 / 64;
const HEXAGON_SIDE = Math.sqrt(2 / Math.sqrt(27));

const PATTERNS: Readonly<Record<TileKind, Pattern>> = {
  squares: { steps: [1, 1], corners: [0, 0, 0, 1, 1, 1, 1, 0], pitch: [1, 1], stagger: 0 },
  hexagons: {
    steps: [(HEXAGON_SIDE * Math.sqrt(3)) / 2, HEXAGON_SIDE / 2],
    corners: [1, -1, 0, 0, 0, 2, 1, 3, 2, 2, 2, 0],
    pitch: [2, 3],
    stagger: 1,
  },
};

export interface Tiling {
  readonly kind: TileKind;
  /** Of one tile, in the outline's coordinates. */
  readonly area: number;
  /** True to keep only the part of each tile that lies within the outline. */
  readonly clip: boolean;
}

/**
 * The tiles that an outline reaches into, in reading order, or undefined if they are more than `most`.
 * Blocks of tiles are halved until the outline no longer passes through them, so only tiles on it are clipped.
 */
export function tilesOver(outline: readonly Ring[], { kind, area, clip }: Tiling, most: number): Shape[] | undefined {
  const { steps, corners, pitch, stagger } = PATTERNS[kind];
  const [west, south, east, north] = boxOf(outline);
  const [across, down] = steps.map((step) => step * Math.sqrt(area));
  const own = boxOf([Float64Array.from(corners)]);
  const tileAt = (column: number, row: number): Shape => {
    const ring = new Float64Array(corners.length);
    for (let at = 0; at < ring.length; at += 2) {
      ring[at] = west + across * (corners[at] + column * pitch[0] - (row % 2) * stagger);
      ring[at + 1] = north - down * (corners[at + 1] + row * pitch[1]);
    }
    return [ring];
  };
  const tiles: { column: number; row: number; shape: Shape }[] = [];

  const addPart = (column: number, row: number, rings: readonly Ring[]): void => {
    const tile = tileAt(column, row);
    const part = clip ? partCovered(tile, rings) : undefined;
    const share = part ? areaOf(part) / area : shareCovered(tile, rings, boxOf(tile));
    if (share >= SLIVER) tiles.push({ column, row, shape: part && share < 1 - SLIVER ? part : tile });
  };
  const divide = (left: number, top: number, right: number, bottom: number, rings: readonly Ring[]): void => {
    if (tiles.length > most) return;
    const box: Box = [
      west + across * (own[0] + left * pitch[0] - stagger - MARGIN),
      north - down * (own[3] + (bottom - 1) * pitch[1] + MARGIN),
      west + across * (own[2] + (right - 1) * pitch[0] + MARGIN),
      north - down * (own[1] + top * pitch[1] - MARGIN),
    ];
    const near = cutTo(rings, box);
    const cover = evenCover(near, box);
    if (cover === 0) return;
    if (cover === 1) {
      for (let row = top; row < bottom && tiles.length <= most; row++)
        for (let column = left; column < right; column++) tiles.push({ column, row, shape: tileAt(column, row) });
    } else if (right - left > bottom - top) {
      const middle = Math.floor((left + right) / 2);
      divide(left, top, middle, bottom, near);
      divide(middle, top, right, bottom, near);
    } else if (bottom - top > 1) {
      const middle = Math.floor((top + bottom) / 2);
      divide(left, top, right, middle, near);
      divide(left, middle, right, bottom, near);
    } else addPart(left, top, near);
  };

  const columns = Math.ceil((east - west) / (across * pitch[0])) + 1;
  const rows = Math.ceil((north - south) / (down * pitch[1])) + 1;
  divide(0, 0, columns, rows, outline);
  if (tiles.length > most) return undefined;
  return tiles.sort((a, b) => a.row - b.row || a.column - b.column).map(({ shape }) => shape);
}
