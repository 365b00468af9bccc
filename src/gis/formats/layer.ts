import type { Geometry } from 'geojson';
import type { Placed } from '../crs.js';
import type { Shape } from '../geometry/shape.js';

export type Attributes = Readonly<Record<string, unknown>>;

/** Polygons with their attributes. */
export interface VectorLayer extends Placed {
  readonly shapes: readonly Shape[];
  readonly records: readonly Attributes[];
}

/** A layer as its format gives it. */
export interface RawLayer extends Pick<Placed, 'crs'> {
  readonly geometries: readonly (Geometry | null | undefined)[];
  readonly records: readonly Attributes[];
}

/** A number for each shape or cell. */
export interface Column {
  readonly name: string;
  readonly whole: boolean;
  readonly values: ArrayLike<number>;
}
