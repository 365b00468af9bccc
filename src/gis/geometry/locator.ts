import Flatbush from 'flatbush';
import { boxOf, forEachEdge, typicalSize, type Shape } from './shape.js';

/** A place this near to an edge, as a share of a typical shape's side, is on it. */
const ON_EDGE = 1e-6;
/** No segment is cut into more stretches than this before its crossings are sought. */
const MOST_STRETCHES = 1000;

export const NOWHERE = -1;

/** Finds the shape in which a point, or each piece of a line, lies. What lies on a shared edge goes to the first shape. */
export class Locator {
  private readonly boxes: Flatbush;
  private readonly easts: Float64Array;
  private readonly edges: Flatbush;
  /** By edge: x0, y0, x1 and y1, and the shape that it bounds. */
  private readonly ends: Float64Array;
  private readonly owners: Int32Array;
  private readonly size: number;
  private readonly reach: number;

  constructor(shapes: readonly Shape[]) {
    const count = shapes.flat().reduce((sum, ring) => sum + ring.length / 2, 0);
    this.boxes = new Flatbush(shapes.length);
    this.easts = new Float64Array(shapes.length);
    this.edges = new Flatbush(count);
    this.ends = new Float64Array(4 * count);
    this.owners = new Int32Array(count);
    shapes.forEach((shape, at) => {
      const box = boxOf(shape);
      this.boxes.add(...box);
      this.easts[at] = box[2];
      forEachEdge(shape, (x0, y0, x1, y1) => {
        const edge = this.edges.add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
        this.ends.set([x0, y0, x1, y1], 4 * edge);
        this.owners[edge] = at;
      });
    });
    this.boxes.finish();
    this.edges.finish();
    this.size = typicalSize(shapes);
    this.reach = ON_EDGE * this.size;
  }

  /** A point is inside a shape if a ray from it to the east crosses an odd number of the shape's edges. */
  shapeAt(x: number, y: number): number {
    const { ends, owners, reach } = this;
    const near = this.boxes.search(x - reach, y - reach, x + reach, y + reach).sort((a, b) => a - b);
    if (near.length === 0) return NOWHERE;
    const east = near.reduce((most, shape) => Math.max(most, this.easts[shape]), x);
    const edges = this.edges.search(x - reach, y - reach, east + reach, y + reach);
    const holds = (shape: number): boolean => {
      let inside = false;
      for (const edge of edges) {
        if (owners[edge] !== shape) continue;
        const [x0, y0, x1, y1] = [ends[4 * edge], ends[4 * edge + 1], ends[4 * edge + 2], ends[4 * edge + 3]];
        const along = nearestAlong(x0, y0, x1, y1, x, y);
        if (Math.hypot(x0 + along * (x1 - x0) - x, y0 + along * (y1 - y0) - y) <= reach) return true;
        if (y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0)) inside = !inside;
      }
      return inside;
    };
    return near.find(holds) ?? NOWHERE;
  }

  /** Cuts a line where it meets edges, and visits each straight piece with its shape. Pieces are shorter than a typical shape. */
  forEachPiece(
    line: Float64Array,
    visit: (shape: number, x0: number, y0: number, x1: number, y1: number) => void,
  ): void {
    const { reach } = this;
    /** The shape of the last stretch, if that met no edge. */
    let known: number | undefined;
    const walk = (x0: number, y0: number, x1: number, y1: number): void => {
      const [west, south, east, north] = [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
      const edges = this.edges.search(west - reach, south - reach, east + reach, north + reach);
      if (edges.length === 0) return visit((known ??= this.shapeAt(x0, y0)), x0, y0, x1, y1);
      known = undefined;
      let [x, y] = [x0, y0];
      for (const cut of this.cutsOf(edges, x0, y0, x1, y1)) {
        const [nextX, nextY] = [x0 + cut * (x1 - x0), y0 + cut * (y1 - y0)];
        visit(this.shapeAt((x + nextX) / 2, (y + nextY) / 2), x, y, nextX, nextY);
        [x, y] = [nextX, nextY];
      }
    };
    for (let at = 2; at < line.length; at += 2) {
      const [x, y, across, up] = [line[at - 2], line[at - 1], line[at] - line[at - 2], line[at + 1] - line[at - 1]];
      const count = Math.min(MOST_STRETCHES, Math.ceil((3 * Math.hypot(across, up)) / this.size));
      for (let part = 0; part < count; part++) {
        const [from, to] = [part / count, (part + 1) / count];
        walk(x + from * across, y + from * up, x + to * across, y + to * up);
      }
    }
  }

  /** How far along a segment it crosses these edges or passes their corners, in order, and then 1. */
  private cutsOf(edges: readonly number[], x0: number, y0: number, x1: number, y1: number): number[] {
    const { ends, reach } = this;
    const [across, up, length] = [x1 - x0, y1 - y0, Math.hypot(x1 - x0, y1 - y0)];
    const aside = (at: number): number => (across * (ends[at + 1] - y0) - up * (ends[at] - x0)) / length;
    const along = (at: number): number => (across * (ends[at] - x0) + up * (ends[at + 1] - y0)) / length;
    const found: number[] = [];
    for (const edge of edges) {
      const [start, end] = [4 * edge, 4 * edge + 2];
      const [one, other] = [aside(start), aside(end)];
      if (Math.abs(one) <= reach) found.push(along(start));
      if (Math.abs(other) <= reach) found.push(along(end));
      if (one * other < 0) found.push(along(start) + ((along(end) - along(start)) * one) / (one - other));
    }
    // A shorter piece would give a trace of the line to a shape that it only touches.
    const shortest = 4 * reach;
    const cuts: number[] = [];
    let last = 0;
    for (const distance of found.sort((a, b) => a - b))
      if (distance > last + shortest && distance < length - shortest) cuts.push((last = distance) / length);
    return [...cuts, 1];
  }
}

/** How far along a segment, from 0 to 1, it comes nearest to a point. */
function nearestAlong(x0: number, y0: number, x1: number, y1: number, x: number, y: number): number {
  const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
  return Math.max(0, Math.min(1, along || 0));
}
