import { toProj4 } from 'geotiff-geokeys-to-proj4';
import proj4 from 'proj4';

/** A GeoTIFF's three tags of GeoKeys. */
export interface GeoKeyTags {
  readonly directory: readonly number[];
  readonly doubles: readonly number[];
  readonly text: string;
}

/** A coordinate system, in each form in which it is known. */
export interface Crs {
  /** For proj4: a PROJ string or WKT. Undefined if it is not understood. */
  readonly definition: string | undefined;
  readonly inDegrees: boolean;
  readonly epsg?: number;
  readonly wkt?: string;
  readonly tags?: GeoKeyTags;
}

/** A layer, as far as its place on the Earth goes. */
export interface Placed {
  readonly shown: string;
  /** Undefined if the file does not say. */
  readonly crs: Crs | undefined;
}

const USER_DEFINED = 32767;

export function crsFromEpsg(epsg: number): Crs {
  return { ...crsFromKeys({ GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: epsg }), epsg };
}

export function crsFromWkt(wkt: string, epsg?: number): Crs {
  const code = epsg ?? (Number(/(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\]\s*$/.exec(wkt)?.[1]) || undefined);
  const known = code === undefined ? undefined : crsFromEpsg(code).definition;
  const definition = known ?? /EXTENSION\["PROJ4", ?"([^"]*)"/.exec(wkt)?.[1] ?? esriDefinition(wkt) ?? wkt;
  return { definition, inDegrees: !/PROJC(S|RS)\[/.test(wkt) && /GEOGCS|GEO[GD]CRS/.test(wkt), epsg: code, wkt };
}

/** Two projections on WGS 84 whose ESRI names proj4 does not know. */
function esriDefinition(wkt: string): string | undefined {
  const kind = /D_WGS_1984.*PROJECTION\["(Behrmann|Stereographic_North_Pole)"/.exec(wkt)?.[1];
  if (!kind || !/UNIT\["Meter"/.test(wkt)) return undefined;
  const value = (name: string): string | undefined => new RegExp(`"${name}", ?([-\\d.]+)`).exec(wkt)?.[1];
  return `+proj=${kind === 'Behrmann' ? 'cea' : 'stere +lat_0=90'} +lat_ts=${value('Standard_Parallel_1') ?? 30} +lon_0=${value('Central_Meridian') ?? 0} +x_0=${value('False_Easting') ?? 0} +y_0=${value('False_Northing') ?? 0} +ellps=WGS84`;
}

export function crsFromKeys(keys: Readonly<Record<string, unknown>>, tags?: GeoKeyTags): Crs {
  const citation = Object.values(keys).find((value) => String(value).includes('ESRI PE String = '));
  const code = Number(keys.GTModelTypeGeoKey === 2 ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey);
  const epsg = code > 0 && code < USER_DEFINED ? code : undefined;
  if (citation && !epsg)
    return {
      ...crsFromWkt(
        String(citation)
          .replace(/^[^]*ESRI PE String = /, '')
          .replace(/\|.*$/, ''),
      ),
      tags,
    };
  const { proj4: text, isGCS, errors, conversionParameters } = toProj4(keys);
  const understood =
    Object.keys(errors).every((error) => error === 'bothGCSAndPCSAreSet') &&
    /\+(a|ellps)=/.test(text) &&
    !(isGCS && conversionParameters.x !== 1);
  const unit = conversionParameters.x === 1 || text.includes('+to_meter') ? '' : ` +to_meter=${conversionParameters.x}`;
  return {
    definition: understood ? text.replace(/ \+axis=(?!wsu|swu)\w+/, '') + unit : undefined,
    inDegrees: understood ? isGCS : keys.GTModelTypeGeoKey === 2,
    epsg,
    tags,
  };
}

/** As a GeoJSON file names it: by an EPSG code, or in full. */
export function crsFromName(name: string): Crs {
  if (/CRS:?84$/.test(name)) return crsFromEpsg(4326);
  const code = /^[^[]*EPSG\b.*?(\d+)$/i.exec(name)?.[1];
  return code
    ? crsFromEpsg(Number(code))
    : name.includes('[')
      ? crsFromWkt(name)
      : { definition: undefined, inDegrees: false };
}

/** By PROJ's name: WKT's name for the projection, and for each of its parameters. */
const PROJECTIONS: Readonly<Record<string, readonly [string, Readonly<Record<string, string>>]>> = {
  laea: ['Lambert_Azimuthal_Equal_Area', { lat_0: 'latitude_of_center', lon_0: 'longitude_of_center' }],
  aea: [
    'Albers_Conic_Equal_Area',
    {
      lat_0: 'latitude_of_center',
      lon_0: 'longitude_of_center',
      lat_1: 'standard_parallel_1',
      lat_2: 'standard_parallel_2',
    },
  ],
  tmerc: ['Transverse_Mercator', { lat_0: 'latitude_of_origin', lon_0: 'central_meridian', k_0: 'scale_factor' }],
};

/** Where no WKT was given, it is made from the PROJ string. A rarer projection carries that string, as GDAL does. */
export function wktOf({ wkt, definition = '', inDegrees }: Crs): string {
  if (wkt) return wkt;
  const terms = new Map(Array.from(definition.matchAll(/\+(\w+)=(\S+)/g), ([, name, value]) => [name, value]));
  const [a, b, unit] = [Number(terms.get('a')), Number(terms.get('b')), Number(terms.get('to_meter') ?? 1)];
  const spheroid =
    a > 0 && b > 0 ? `${a},${a === b ? 0 : Number((a / (a - b)).toPrecision(12))}` : '6378137,298.257223563';
  const shift = terms.has('towgs84') ? `,TOWGS84[${terms.get('towgs84')}]` : '';
  const earth = `GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",${spheroid}]${shift}],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]`;
  if (inDegrees) return earth;
  const units = `UNIT["${unit === 1 ? 'metre' : 'unknown'}",${unit}]`;
  const [projection, names] = PROJECTIONS[terms.get('proj') ?? ''] ?? [];
  if (!projection || Number(terms.get('pm') ?? 0) !== 0)
    return `PROJCS["unknown",${earth},PROJECTION["custom_proj4"],${units},EXTENSION["PROJ4","${definition} +wktext"]]`;
  const parameters = [
    ...Object.entries(names).map(([term, name]) => [name, terms.get(term) ?? Number(term === 'k_0')]),
    ['false_easting', Number(terms.get('x_0') ?? 0) / unit],
    ['false_northing', Number(terms.get('y_0') ?? 0) / unit],
  ];
  return `PROJCS["unknown",${earth},PROJECTION["${projection}"],${parameters.map(([name, value]) => `PARAMETER["${name}",${value}]`).join()},${units}]`;
}

export type Projection = InstanceType<typeof proj4.Proj> & {
  readonly a?: number;
  readonly to_meter?: number;
  readonly long0?: number;
  readonly x0?: number;
  datum: { readonly datum_params?: readonly number[] };
};

/** What proj4 makes of a coordinate system; undefined if it cannot. */
export function parsed(crs: Crs | undefined): Projection | undefined {
  try {
    return crs?.definition ? new proj4.Proj(crs.definition) : undefined;
  } catch {
    return undefined;
  }
}
