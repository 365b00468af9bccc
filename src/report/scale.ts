import type { Crs } from '../gis/crs.js';
import type { Places } from './maps.js';

/** What coordinates may be in, and the metres in one. */
export const MAP_UNITS = { m: 1, km: 1000, ft: 0.3048, degrees: undefined } as const;
export type MapUnit = keyof typeof MAP_UNITS;

/** In metres. */
const EARTH_RADIUS = 6_371_000;
/** The largest share by which a projection may stretch distances on a map that has a scale bar. */
const MOST_DISTORTION = 0.03;

/** Undefined if the coordinates cannot be in this unit. */
export function inUnit(places: Places, unit: MapUnit): Places | undefined {
  if (unit !== 'degrees') return { ...places, inDegrees: false, metresPerUnit: MAP_UNITS[unit] };
  return areDegrees(places) ? { ...places, inDegrees: true } : undefined;
}

function areDegrees({ x, y }: Places): boolean {
  return x.every((value) => Math.abs(value) <= 360) && y.every((value) => Math.abs(value) <= 90);
}

/** The metres in one unit of a projection, if it keeps distances true at these places. */
export function trueMetresPerUnit({ wkt, metresPerUnit }: Crs, { x, y }: Places): number | undefined {
  if (metresPerUnit === undefined) return undefined;
  const distortionAt = distortionOf(wkt);
  const east = parameter(wkt, 'False easting|Easting at [\\w ]+') ?? 0;
  const north = parameter(wkt, 'False northing|Northing at [\\w ]+') ?? 0;
  const inRadii = (value: number, origin: number): number => (value * metresPerUnit - origin) / EARTH_RADIUS;
  const isTrue = x.every(
    (_, unit) => Math.abs(distortionAt(inRadii(x[unit], east), inRadii(y[unit], north))) <= MOST_DISTORTION,
  );
  return isTrue ? metresPerUnit : undefined;
}

/** In metres or radians, from the text of a system in version 2 of WKT. */
function parameter(wkt: string, name: string): number | undefined {
  const found = new RegExp(`PARAMETER\\["(?:${name})",([^,]+),\\s*\\w*UNIT\\["[^"]*",([^\\],]+)`, 'i').exec(wkt);
  return found ? Number(found[1]) * Number(found[2]) : undefined;
}

/**
 * About how much a projection stretches distances, at a place that is given in radii of the Earth from its origin. These
 * are the leading terms of each family's scale factor on a sphere. It is infinite for any other family, such as Mercator.
 */
function distortionOf(wkt: string): (x: number, y: number) => number {
  const method = /METHOD\["([^"]*)"/.exec(wkt)?.[1] ?? '';
  const atOrigin = (parameter(wkt, 'Scale factor [\\w ]+') ?? 1) - 1;
  if (/^(Transverse Mercator$|Cassini)/i.test(method)) return (x) => atOrigin + x ** 2 / 2;
  if (/^Lambert Azimuthal/i.test(method)) return (x, y) => (x ** 2 + y ** 2) / 8;
  if (/^(Hotine|Oblique Stereographic|(Modified )?Azimuthal Equidistant|New Zealand)/i.test(method))
    return (x, y) => atOrigin + (x ** 2 + y ** 2) / 2;
  if (!/^(Albers|Lambert Conic Conformal|Equidistant Conic)/i.test(method)) return () => Infinity;

  const origin = parameter(wkt, 'Latitude of (?:false|natural) origin') ?? 0;
  const first = parameter(wkt, 'Latitude of 1st standard parallel') ?? origin;
  const second = parameter(wkt, 'Latitude of 2nd standard parallel') ?? first;
  const middle = (first + second) / 2;
  // The parallels are circles about the cone's apex, which lies this far north of the origin.
  const apex = 1 / Math.tan(middle) + middle - origin;
  return (x, y) => {
    const latitude = origin + apex - Math.sign(apex) * Math.hypot(x, apex - y);
    return atOrigin + ((latitude - first) * (latitude - second)) / 2;
  };
}
