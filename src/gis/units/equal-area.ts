// Chooses the plane on which a study area is divided, so that all its units have the same area on the ground.
import { percent } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { crsFrom, type Crs, type Placed } from '../crs.js';
import { folded, inDegrees, joined } from '../geometry/longitudes.js';
import { boxOf, rectangle, transformed, type Box, type Shape } from '../geometry/shape.js';
import { measureFor } from '../measure.js';
import { reprojection } from '../reprojection.js';

/** A projection is kept if its areas are true to this share. A UTM zone and most national grids are. */
const MOST_DISTORTION = 0.01;
/** Its areas are tried at about this many places on the outline, in squares of this many metres. */
const SAMPLES = 50;
const SAMPLE_SIDE = 100;
/** An azimuthal map is used for an area within this many degrees of its centre. Beyond that it bends shapes too much. */
const WIDEST_AZIMUTHAL = 90;
/** Edges are divided into pieces of this many degrees, or of about as many metres, before they are projected. */
const STEP_DEGREES = 0.02;
const STEP_METRES = 2000;
const RADIANS = Math.PI / 180;

export interface Plane {
  readonly crs: Crs | undefined;
  readonly outline: Shape;
  /** The edge of the map, if whole units might reach past it. */
  readonly world?: Box;
}

/** The area's own system if that is true to area, and otherwise one that is made for it. */
export function equalAreaPlane(area: Placed, shapes: readonly Shape[], notices: string[]): Plane {
  const { shown, crs } = area;
  const outline = shapes.flat();
  if (!crs?.inDegrees && !crs?.metresPerUnit) return { crs, outline };
  const [reason, degrees] = crs.inDegrees ? ['is in degrees', shapes] : distortedIn(area, shapes, notices);
  if (!degrees) return { crs, outline };

  const { name, definition, middle } = systemFor(degrees.flat());
  const plane = { shown: 'the units', crs: crsFrom(`${definition} +datum=WGS84 +units=m`) };
  const project = reprojection(crs.inDegrees ? area : globe(shown), plane, notices) ?? ((x, y) => [x, y]);
  notices.push(`${shown} ${reason}, so the units are made in ${name} (${definition} +datum=WGS84).`);
  const parts = middle === 0 ? degrees.map(folded) : degrees;
  return {
    crs: plane.crs,
    outline: parts.flatMap((shape) => transformed(divided(shape), project, STEP_DEGREES)),
    world: middle === undefined ? undefined : worldIn(plane, middle),
  };
}

/** `transformed` cuts an edge into a thousand pieces at most, which is too few for one that goes round the world. */
function divided(shape: Shape): Shape {
  return transformed(shape, (x, y) => [x, y], 1000 * STEP_DEGREES);
}

export function globe(shown: string): Placed {
  return { shown, crs: crsFrom('EPSG:4326') };
}

/** If a projection is not true to area: by how much, in words, and the shapes in degrees. */
function distortedIn(area: Placed, shapes: readonly Shape[], notices: string[]): [string, (readonly Shape[])?] {
  const metres = area.crs?.metresPerUnit ?? 1;
  // The shift between datums changes no area, so doubts of it matter only if the outline is moved.
  const doubts: string[] = [];
  const toDegrees = reprojection(area, globe('WGS 84'), doubts);
  if (!toDegrees) return [''];
  const ground = measureFor(globe(area.shown), [0, 0, 0, 0], []);
  const half = SAMPLE_SIDE / metres / 2;
  const errors = samplesOf(shapes.flat()).flatMap(([x, y]) => {
    try {
      const square = inDegrees(rectangle([x - half, y - half, x + half, y + half]), toDegrees, half / 4);
      return Math.abs(SAMPLE_SIDE ** 2 / ground.areaOf(square) - 1);
    } catch (error) {
      // A square on the very edge of a map of the world.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  const worst = Math.max(0, ...errors);
  if (worst <= MOST_DISTORTION) return [''];
  notices.push(...doubts);
  return [
    `is in a projection whose areas are out by up to ${percent(worst)} there`,
    joined(shapes.map((shape) => inDegrees(shape, toDegrees, STEP_METRES / metres))),
  ];
}

/** Places on an outline, each moved a little towards the middle of its box so that it is on the map, and that middle. */
function samplesOf(outline: Shape): [number, number][] {
  const [west, south, east, north] = boxOf(outline);
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  const stride = 2 * Math.ceil(outline.reduce((sum, ring) => sum + ring.length / 2, 0) / SAMPLES);
  const samples: [number, number][] = [[x, y]];
  let at = 0;
  for (const ring of outline) {
    for (; at < ring.length; at += stride) samples.push([0.99 * ring[at] + 0.01 * x, 0.99 * ring[at + 1] + 0.01 * y]);
    at -= ring.length;
  }
  return samples;
}

/** `middle` is the central meridian of a cylindrical map. */
function systemFor(outline: Shape): { name: string; definition: string; middle?: number } {
  const [west, south, east, north] = boxOf(outline);
  const rounded = (degrees: number): number => Number(degrees.toFixed(2)) + 0;
  const middle = east - west > 359 ? 0 : rounded((west + east) / 2);
  const longitude = rounded(middle > 180 ? middle - 360 : middle);
  const latitude = rounded((south + north) / 2);
  const [[reach, centre]] = [
    [east - west > 359 ? 180 : reachFrom(middle, latitude, outline), latitude],
    [90 - south, 90],
    [90 + north, -90],
  ].sort((a, b) => a[0] - b[0]);
  return reach < WIDEST_AZIMUTHAL
    ? {
        name: "Lambert's azimuthal equal-area projection",
        definition: `+proj=laea +lat_0=${centre} +lon_0=${longitude}`,
      }
    : {
        name: "Behrmann's cylindrical equal-area projection",
        definition: `+proj=cea +lat_ts=30 +lon_0=${longitude}`,
        middle: longitude,
      };
}

/** The greatest angle, in degrees, from a place to an outline. */
function reachFrom(longitude: number, latitude: number, outline: Shape): number {
  const [sine, cosine] = [Math.sin(RADIANS * latitude), Math.cos(RADIANS * latitude)];
  let least = 1;
  for (const ring of outline) {
    for (let at = 0; at < ring.length; at += 2) {
      const [across, up] = [RADIANS * (ring[at] - longitude), RADIANS * ring[at + 1]];
      least = Math.min(least, sine * Math.sin(up) + cosine * Math.cos(up) * Math.cos(across));
    }
  }
  return Math.acos(Math.max(-1, least)) / RADIANS;
}

/** The edge of a cylindrical map, which is twice as far from its middle as the meridian a quarter of the way round. */
function worldIn(plane: Placed, middle: number): Box {
  const [quarter, pole] = reprojection(globe('WGS 84'), plane, [])?.(middle + 90, 90) ?? [0, 0];
  return [-2 * quarter, -pole, 2 * quarter, pole];
}
