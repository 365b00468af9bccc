import type { Geometry } from 'geojson';
import type { Placed } from '../crs.js';
import type { Shape } from '../geometry/shape.js';

export type Attributes = Readonly<Record<string, unknown>>;

/** By record: its polygons, lines and points, of which any may be empty, and its attributes. */
export interface VectorLayer extends Placed {
  readonly shapes: readonly Shape[];
  /** Each line has x and y in turn. */
  readonly lines: readonly (readonly Float64Array[])[];
  /** x and y in turn. */
  readonly points: readonly Float64Array[];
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
  /** What the values stand for. A layer has these as the further field `<name>_name`, and a band as its metadata. */
  readonly labels?: ReadonlyMap<number, string>;
}

/** A layer's field. A missing number is NaN. */
export interface Field {
  readonly name: string;
  readonly type: 'INTEGER' | 'REAL' | 'TEXT';
  readonly valueAt: (shape: number) => number | string;
}

export function fieldsOf(columns: readonly Column[]): Field[] {
  return columns.flatMap(({ name, whole, values, labels }): Field[] => {
    const numbers: Field = { name, type: whole ? 'INTEGER' : 'REAL', valueAt: (shape) => values[shape] };
    if (!labels) return [numbers];
    return [numbers, { name: `${name}_name`, type: 'TEXT', valueAt: (shape) => labels.get(values[shape]) ?? '' }];
  });
}
