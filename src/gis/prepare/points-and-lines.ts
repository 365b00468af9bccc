import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import type { VectorLayer } from '../formats/layer.js';
import type { EdgeLength } from '../geometry/boundaries.js';
import { Locator, NOWHERE } from '../geometry/locator.js';
import type { Shape } from '../geometry/shape.js';
import { reprojection } from '../reprojection.js';
import { numbersIn } from './fields.js';
import { placedIn, type Job } from './overlay.js';
import { turned, turnsOf } from './placing.js';
import type { UnitLayer } from './units.js';

export type Kind = 'polygons' | 'lines' | 'points';

/** Is told of an amount of one record in one unit, perhaps in several parts. */
type Tally = (record: number, unit: number, amount: number) => void;

/** Areas, lengths and counts cannot be added up, so a layer is read as the first of these kinds that it has. */
export function kindOf({ shown, shapes, lines, points, records }: VectorLayer, notices: string[]): Kind {
  const counts = { polygons: shapes, lines, points };
  const [kind, ...others] = (['polygons', 'lines', 'points'] as const)
    .map((name) => ({ name, count: counts[name].filter(({ length }) => length > 0).length }))
    .filter(({ count }) => count > 0);
  if (!kind && records.length > 0)
    throw new InputError(`${shown}: no record has a polygon, a line or a point. Give it geometry in a GIS.`);
  for (const { name, count } of others)
    notices.push(
      `${shown} is read as ${kind.name}, so the ${name} of ${counted(count, 'record')} are left out. To use them, save them as a layer of their own.`,
    );
  return kind?.name ?? 'polygons';
}

/** Each point is 1, or else has an equal part of its record's value in the field `sum`. */
export function tallyPoints(layer: VectorLayer, sum: string | undefined, job: Job, tally: Tally): void {
  const values = sum === undefined ? undefined : amountsIn(layer, sum, job.notices);
  const locator = locatorFor(layer, [layer.points], job);
  let [all, outside] = [0, 0];
  layer.points.forEach((points, record) => {
    const amount = values ? values[record] / (points.length / 2) : 1;
    for (let at = 0; at < points.length; at += 2, all++) {
      const shape = locator.shapeAt(points[at], points[at + 1]);
      if (shape === NOWHERE) outside++;
      else if (amount > 0) tally(record, shape % job.units.ids.length, amount);
    }
    job.onProgress(layer.shown, record / layer.points.length);
  });
  if (outside > 0)
    job.notices.push(
      `${layer.shown}: ${outside} of ${counted(all, 'point')} ${outside === 1 ? 'lies' : 'lie'} in no unit.`,
    );
}

function amountsIn(layer: VectorLayer, field: string, notices: string[]): Float64Array {
  const values = numbersIn(layer, field);
  const negative = values.findIndex((value) => value < 0);
  if (negative >= 0)
    throw new InputError(
      `${layer.shown}: ${field} is ${values[negative]} in record ${negative + 1}, but an amount cannot be negative. If it stands for no data, clear it.`,
    );
  const empty = values.filter(Number.isNaN).length;
  if (empty > 0) notices.push(`${layer.shown}: ${field} is empty in ${counted(empty, 'record')}, and counts as 0.`);
  return values;
}

/** The amounts are lengths in metres. */
export function tallyLines(layer: VectorLayer, job: Job, tally: Tally): void {
  const locator = locatorFor(layer, layer.lines, job);
  const lengthOf = lengthsFor(layer, job.units);
  layer.lines.forEach((lines, record) => {
    for (const line of lines)
      locator.forEachPiece(line, (shape, x0, y0, x1, y1) => {
        if (shape !== NOWHERE) tally(record, shape % job.units.ids.length, lengthOf(x0, y0, x1, y1));
      });
    job.onProgress(layer.shown, record / layer.lines.length);
  });
}

/** Measures in the units' system, as their boundaries are measured. */
function lengthsFor(layer: VectorLayer, units: UnitLayer): EdgeLength {
  const back = reprojection(layer, units, []);
  if (!back) return units.measure.lengthOf;
  return (x0, y0, x1, y1) => {
    const [from, to] = [back(x0, y0), back(x1, y1)];
    const turn = units.crs?.inDegrees ? 360 * Math.round((from[0] - to[0]) / 360) : 0;
    return units.measure.lengthOf(...from, to[0] + turn, to[1]);
  };
}

/** Its shapes are the units in the layer's coordinates, once for each way of counting longitudes that meets `marks`. */
function locatorFor(layer: VectorLayer, marks: readonly Shape[], job: Job): Locator {
  const placed = placedIn(layer, job);
  return new Locator(turnsOf(layer, placed, marks).flatMap((turn) => placed.map((shape) => turned(shape, turn))));
}
