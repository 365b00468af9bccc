import { InputError } from '../base/input-error.js';
import { type Placed } from './crs.js';
import type { EdgeLength } from './geometry/boundaries.js';
import { areaOf, transformed, type Box, type Shape } from './geometry/shape.js';

/** Of the WGS 84 ellipsoid: its radius, and the square of its eccentricity. */
const RADIUS = 6378137;
const SQUASH = 0.00669437999014;
const RADIANS = Math.PI / 180;

/** Lengths in metres and areas in square metres: on the map's plane if it is projected, and otherwise on the ellipsoid. */
export interface Measure {
  readonly lengthOf: EdgeLength;
  readonly areaOf: (shape: Shape) => number;
}

export function measureFor({ shown, crs }: Placed, [west, south, east, north]: Box, notices: string[]): Measure {
  const fitsDegrees = west >= -361 && east <= 361 && south >= -90.001 && north <= 90.001;
  if (crs?.inDegrees) {
    if (fitsDegrees)
      return { lengthOf: lengthOnEllipsoid, areaOf: (shape) => areaOf(transformed(shape, toEqualArea, 0.05)) };
    throw new InputError(
      `${shown}: its coordinate system is in degrees, but its coordinates reach ${east}, ${north}. Assign it the right system in a GIS.`,
    );
  }
  if (!crs && fitsDegrees)
    throw new InputError(
      `${shown}: the file has no coordinate system, and its coordinates may be degrees, in which lengths cannot be measured. Assign it one in a GIS.`,
    );
  if (!crs?.metresPerUnit)
    notices.push(`${shown} has no coordinate system that is understood, so lengths and areas are in its own units.`);
  if (crs?.isMercator)
    notices.push(`${shown} is in a Mercator projection, which inflates lengths and areas away from the equator.`);
  const metres = crs?.metresPerUnit ?? 1;
  return {
    lengthOf: (x0, y0, x1, y1) => metres * Math.hypot(x1 - x0, y1 - y0),
    areaOf: (shape) => metres * metres * areaOf(shape),
  };
}

/** Along the line that is straight in longitude and latitude, in pieces of a twentieth of a degree at most. */
function lengthOnEllipsoid(x0: number, y0: number, x1: number, y1: number): number {
  const pieces = Math.ceil(Math.abs(y1 - y0) / 0.05) || 1;
  let length = 0;
  for (let piece = 0; piece < pieces; piece++) {
    const latitude = RADIANS * (y0 + ((y1 - y0) * (piece + 0.5)) / pieces);
    const curve = 1 - SQUASH * Math.sin(latitude) ** 2;
    length += Math.hypot((x1 - x0) * Math.cos(latitude), ((y1 - y0) * (1 - SQUASH)) / curve) / Math.sqrt(curve);
  }
  return (RADIUS * RADIANS * length) / pieces;
}

/** Lambert's cylindrical projection of the ellipsoid. */
function toEqualArea(longitude: number, latitude: number): [number, number] {
  const [sine, eccentricity] = [Math.sin(RADIANS * latitude), Math.sqrt(SQUASH)];
  const height =
    ((1 - SQUASH) / 2) * (sine / (1 - SQUASH * sine * sine) + Math.atanh(eccentricity * sine) / eccentricity);
  return [RADIUS * RADIANS * longitude, RADIUS * height];
}
