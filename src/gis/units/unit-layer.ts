import type { Placed } from '../crs.js';
import type { Attributes } from '../formats/layer.js';
import type { Grid } from '../geometry/grid.js';
import type { Shape } from '../geometry/shape.js';
import type { Measure } from '../measure.js';

/** Planning units on the ground, in the order of their ids. */
export interface UnitLayer extends Placed {
  readonly ids: Float64Array;
  readonly costs: Float64Array;
  readonly shapes: readonly Shape[];
  /** None for a raster, or for units that were made from a study area. */
  readonly records: readonly Attributes[];
  /** Of a raster, whose cells are numbered by rows from 1. */
  readonly grid?: Grid;
  readonly measure: Measure;
}
