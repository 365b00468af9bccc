import proj4 from 'proj4';
import { InputError } from '../base/input-error.js';
import { parsed, type Placed, type Projection } from './crs.js';
import type { Transform } from './geometry/shape.js';

/** The libraries put places in these systems far from where GDAL does. */
const MISPLACING = /\+proj=omerc|Azimuth_Natural_Origin|\+axis=/;
const WGS_84_RADIUS = 6378137;

/** From one layer's coordinates to another's. Undefined where they are the same. */
export function reprojection(from: Placed, to: Placed, notices: string[]): Transform | undefined {
  const [source, target] = [from.crs, to.crs];
  if (!source && !target) return undefined;
  if (!source || !target) {
    const [lacking, having] = source ? [to, from] : [from, to];
    throw new InputError(
      `${lacking.shown}: the file has no coordinate system, so it cannot be laid over ${having.shown}, which has one. Assign it one in a GIS.`,
    );
  }
  const same = (['definition', 'epsg', 'wkt', 'tags'] as const).some(
    (form) => source[form] && JSON.stringify(source[form]) === JSON.stringify(target[form]),
  );
  if (same) return undefined;
  const [one, other] = [source, target].map((crs) => (MISPLACING.test(crs.definition ?? '') ? undefined : parsed(crs)));
  if (!one || !other) {
    throw new InputError(
      `${(one ? to : from).shown}: its coordinate system is not understood, and is not written as that of ${(one ? from : to).shown} is. Put both in one system in a GIS, as GeoPackage or GeoTIFF.`,
    );
  }
  if (Math.abs((one.a ?? 0) - (other.a ?? 0)) > 1)
    notices.push(
      `${from.shown} and ${to.shown} lie on different ellipsoids. Only datum shifts that the files state are applied, so they may be misplaced by some hundreds of metres.`,
    );
  else if (haveOneDatum(one, other)) other.datum = one.datum;
  const converter = proj4(one, other);
  return (x, y) => {
    const [east, north] = converter.forward([x, y]) ?? [];
    if (Number.isFinite(east + north)) return [east, north];
    throw new InputError(
      `${from.shown}: the place ${x}, ${y} lies outside the coordinate system of ${to.shown}. Check both systems, and crop the layer to the region.`,
    );
  };
}

/**
 * For systems on one ellipsoid. A .prj names its datum's shift to WGS 84 where a GeoTIFF in the same system does not, and
 * to shift only one of them would move it by a hundred metres or more.
 */
function haveOneDatum(one: Projection, other: Projection): boolean {
  const [first, second] = [one, other].map(({ datum }) => datum?.datum_params?.some(Boolean) ?? false);
  if (first && second) return false;
  const sameGrid = Boolean(one.x0) && one.x0 === other.x0 && Math.abs((one.long0 ?? 0) - (other.long0 ?? 0)) < 1e-9;
  return sameGrid || Math.abs((one.a ?? 0) - WGS_84_RADIUS) > 1;
}
