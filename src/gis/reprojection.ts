import { InputError } from '../base/input-error.js';
import type { Datum, Placed } from './crs.js';
import { transformationBetween } from './gdal/proj.js';
import type { Transform } from './geometry/shape.js';

const WGS_84_RADIUS = 6378137;

/** From one layer's coordinates to another's. Undefined where they are the same. */
export function reprojection(from: Placed, to: Placed, notices: string[]): Transform | undefined {
  const [source, target] = [from.crs, to.crs];
  if (!source?.datum && !target?.datum && (!source || !target || source.name === target.name)) return undefined;
  if (!source?.datum || !target?.datum) {
    const [lacking, other] = source?.datum ? [to, from] : [from, to];
    const fault = lacking.crs
      ? `its coordinate system, "${lacking.crs.name}", has no known place on the Earth, so it cannot be laid over ${other.shown}`
      : `the file has no coordinate system, so it cannot be laid over ${other.shown}, which has one`;
    throw new InputError(`${lacking.shown}: ${fault}. Assign it one in a GIS.`);
  }
  if (source.wkt === target.wkt || (source.epsg && source.epsg === target.epsg)) return undefined;
  const transformation = transformationBetween(source.wkt, target.wkt);
  if (!transformation)
    throw new InputError(
      `${from.shown}: PROJ knows no way from its system, "${source.name}", to "${target.name}", that of ${to.shown}. Put both in one system in a GIS.`,
    );
  const datums = [source.datum, target.datum] as const;
  const [both, remedy] = [`${from.shown} and ${to.shown} lie on different datums`, 'put both in one system in a GIS'];
  let judged: { grid: string | undefined } | undefined;
  return (x, y) => {
    const moved = transformation.move(x, y);
    if (!moved)
      throw new InputError(
        `${from.shown}: the place ${x}, ${y} lies outside the coordinate system of ${to.shown}. Check both systems, and crop the layer to the region.`,
      );
    const grid = transformation.lackingGrid;
    if (judged && judged.grid === grid) return moved;
    judged = { grid };
    const lack = grid && `the best shift between them needs the grid ${grid}, which this program lacks`;
    if (isUnshifted(...datums, source.wkt, x, y))
      notices.push(
        `${both}, and ${lack ?? 'no shift between them is known for this region'}. None is applied, so they may be some hundreds of metres apart. To mend that, ${remedy}.`,
      );
    else if (lack)
      notices.push(
        `${both}, and ${lack}. A simpler one is applied, which is usually good to 10 m. If that matters, ${remedy}.`,
      );
    return moved;
  };
}

/** True if a place keeps its longitude and latitude between two datums that need a shift. PROJ does that in silence. */
function isUnshifted(source: Datum, target: Datum, system: string, x: number, y: number): boolean {
  // Today's datums lie within a few metres of each other, and a sphere stands for any of them.
  const [modern, otherModern] = [source, target].map(({ radius }) => !radius || Math.abs(radius - WGS_84_RADIUS) < 1);
  const same = source.name && target.name ? source.name === target.name : source.radius === target.radius;
  if ((modern && otherModern) || same || source.statesShift || target.statesShift) return false;
  const place = transformationBetween(system, source.inDegrees)?.move(x, y);
  const shifted = place && transformationBetween(source.inDegrees, target.inDegrees)?.move(...place);
  return shifted !== undefined && Math.hypot(shifted[0] - (place?.[0] ?? 0), shifted[1] - (place?.[1] ?? 0)) < 1e-9;
}
