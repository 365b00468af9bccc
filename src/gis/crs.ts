import { call, describe, slot, takeText, withDataset } from './gdal/calls.js';
import { referenceTo } from './gdal/proj.js';

export interface Crs {
  readonly wkt: string;
  readonly name: string;
  readonly epsg?: number;
  readonly inDegrees: boolean;
  /** Undefined unless it is a projection. */
  readonly metresPerUnit?: number;
  readonly isMercator: boolean;
  /** Undefined if it has no known place on the Earth. */
  readonly datum?: Datum;
}

export interface Datum {
  /** Undefined if the file gives only an ellipsoid. */
  readonly name?: string;
  /** Of its ellipsoid. Undefined for a sphere. */
  readonly radius?: number;
  /** True if the file itself gives the shift to WGS 84. */
  readonly statesShift: boolean;
  /** Its system of longitude and latitude, as PROJ reads one. */
  readonly inDegrees: string;
}

/** A layer, as far as its place on the Earth goes. */
export interface Placed {
  readonly shown: string;
  /** Undefined if the file does not say. */
  readonly crs: Crs | undefined;
}

/** The parts of PROJ's description of a system that are used here. */
interface Description {
  readonly type: string;
  readonly name: string;
  readonly id?: { readonly authority: string; readonly code: number };
  readonly source_crs?: Description;
  readonly base_crs?: Description;
  readonly components?: readonly Description[];
  readonly datum?: Frame;
  readonly datum_ensemble?: Frame;
  readonly conversion?: { readonly method: { readonly name: string } };
  readonly coordinate_system?: { readonly axis: readonly { readonly unit: string | Unit }[] };
}

interface Frame {
  readonly name: string;
  readonly ellipsoid?: { readonly semi_major_axis?: number | { readonly value: number } };
}

interface Unit {
  readonly conversion_factor: number;
}

const DEGREE = Math.PI / 180;

const known = new Map<string, Crs>();

/** From `EPSG:3577`, a PROJ string or WKT. Text that is not understood gives a system with no place on the Earth. */
export function crsFrom(text: string): Crs {
  const crs = known.get(text) ?? described(wktFrom(text) ?? `LOCAL_CS["${text.replaceAll('"', '')}"]`);
  known.set(text, crs);
  return crs;
}

/** The system of a file, from GDAL's WKT. A GeoPackage names an undefined one in place of none. */
export function crsOfFile(wkt: string | undefined): Crs | undefined {
  return !wkt || /^\w+\["Undefined (geographic|Cartesian|SRS)/i.test(wkt) ? undefined : crsFrom(wkt);
}

export function wktOf(reference: number): string {
  const text = slot();
  call('OSRExportToWkt', reference, text.bytes);
  return takeText(text.value());
}

function wktFrom(text: string): string | undefined {
  const reference = referenceTo(text);
  if (!reference) return undefined;
  const wkt = wktOf(reference);
  call('OSRDestroySpatialReference', reference);
  return wkt;
}

function described(wkt: string): Crs {
  // Only gdalinfo gives PROJ's description, so it is shown an empty raster in this system.
  const info = withDataset(call('GDALCreate', call('GDALGetDriverByName', 'MEM'), '', 1, 1, 0, 1, 0), (raster) => {
    call('GDALSetProjection', raster, wkt);
    return describe('raster', raster) as { stac: { 'proj:projjson': Description } };
  });
  const system = horizontalPart(info.stac['proj:projjson']);
  const unit = system.coordinate_system?.axis[0].unit;
  const size = typeof unit === 'object' ? unit.conversion_factor : unit === 'degree' ? DEGREE : 1;
  const projected = system.type.endsWith('ProjectedCRS');
  return {
    wkt,
    name: system.name,
    epsg: system.id?.authority === 'EPSG' ? system.id.code : undefined,
    inDegrees: !projected && Math.abs(size / DEGREE - 1) < 1e-9,
    metresPerUnit: projected ? size : undefined,
    isMercator: /^Mercator|Pseudo.Mercator/.test(system.conversion?.method.name ?? ''),
    datum: datumOf(system.base_crs ?? system, wkt),
  };
}

function datumOf(earth: Description, wkt: string): Datum | undefined {
  const { name = '', ellipsoid } = earth.datum ?? earth.datum_ensemble ?? {};
  if (!ellipsoid) return undefined;
  const radius = ellipsoid.semi_major_axis;
  return {
    name: /unknown|unnamed|not specified/i.test(name) ? undefined : name,
    radius: typeof radius === 'object' ? radius.value : radius,
    statesShift: wkt.includes('BOUNDCRS['),
    inDegrees: JSON.stringify({ ...earth, type: 'GeographicCRS' }),
  };
}

/** Without its heights, and without the shift to WGS 84 that a file may state. */
function horizontalPart(system: Description): Description {
  const part = system.source_crs ?? system.components?.[0];
  return part ? horizontalPart(part) : system;
}
