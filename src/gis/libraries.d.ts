// These packages ship no types that Node's module resolution can follow.

declare module 'shpjs' {
  import type { Geometry } from 'geojson';
  export function parseShp(shp: Uint8Array): (Geometry | null)[];
  export function parseDbf(dbf: Uint8Array, encoding?: string): Record<string, unknown>[];
}

declare module 'geotiff-geokeys-to-proj4' {
  export function toProj4(keys: object): {
    proj4: string;
    isGCS: boolean;
    conversionParameters: { x: number; y: number };
    errors: Record<string, unknown>;
  };
}
