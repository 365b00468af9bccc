// Well-known binary in two dimensions, little-endian and without curves, in which geometry passes to and from GDAL.
import type { Geometry, MultiPolygon } from 'geojson';

const [POINT, LINE, POLYGON, MULTI_POLYGON, TRIANGLE] = [1, 2, 3, 6, 17];
/** Marks a kind that is followed by the code of a coordinate system. */
const WITH_SYSTEM = 0x20000000;

export function readWkb(bytes: Buffer): Geometry {
  let at = 0;
  const count = (): number => bytes.readUInt32LE((at += 4) - 4);
  const point = (): number[] => [bytes.readDoubleLE((at += 16) - 16), bytes.readDoubleLE(at - 8)];
  const list = <Item>(item: () => Item): Item[] => Array.from({ length: count() }, item);
  const readGeometry = (): Geometry => {
    at++;
    const code = count();
    if (code & WITH_SYSTEM) count();
    const kind = code & 0xff;
    // An empty point is written as NaN.
    if (kind === POINT) return { type: 'Point', coordinates: point().filter((value) => !Number.isNaN(value)) };
    if (kind === LINE) return { type: 'LineString', coordinates: list(point) };
    if (kind === POLYGON || kind === TRIANGLE) return { type: 'Polygon', coordinates: list(() => list(point)) };
    return { type: 'GeometryCollection', geometries: list(readGeometry) };
  };
  return readGeometry();
}

export function wkbOf({ coordinates }: MultiPolygon): Buffer {
  const rings = coordinates.flat();
  const bytes = Buffer.allocUnsafe(
    9 + 9 * coordinates.length + rings.reduce((sum, ring) => sum + 4 + 16 * ring.length, 0),
  );
  let at = 0;
  const opening = (kind: number, parts: number): number =>
    bytes.writeUInt32LE(parts, bytes.writeUInt32LE(kind, bytes.writeUInt8(1, at)));
  at = opening(MULTI_POLYGON, coordinates.length);
  for (const polygon of coordinates) {
    at = opening(POLYGON, polygon.length);
    for (const ring of polygon) {
      at = bytes.writeUInt32LE(ring.length, at);
      for (const [x, y] of ring) at = bytes.writeDoubleLE(y, bytes.writeDoubleLE(x, at));
    }
  }
  return bytes;
}
