import type { Geometry, MultiPolygon } from 'geojson';

const [POLYGON, MULTI_POLYGON, COLLECTION] = [3, 6, 7];

/** Reads well-known binary, without heights and measures. Points and lines come back empty, with only their kind. */
export function readWkb(bytes: Uint8Array): Geometry {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  const readGeometry = (): Geometry => {
    const little = view.getUint8(at++) === 1;
    const count = (): number => view.getUint32((at += 4) - 4, little);
    const list = <Item>(item: () => Item): Item[] => {
      const items: Item[] = [];
      for (let left = count(); left > 0; left--) items.push(item());
      return items;
    };
    // ISO adds 1000, 2000 or 3000 to the kind for further coordinates, and older writers set its top bits.
    const code = count();
    const [kind, extra] = [
      (code & 0xffff) % 1000,
      [0, 1, 1, 2][Math.floor((code & 0xffff) / 1000)] + (code >>> 31) + ((code >>> 30) & 1),
    ];
    const point = (): number[] => {
      const start = (at += 16 + 8 * extra) - 16 - 8 * extra;
      return [view.getFloat64(start, little), view.getFloat64(start + 8, little)];
    };
    if (kind === POLYGON) return { type: 'Polygon', coordinates: list(() => list(point)) };
    if (kind > COLLECTION) throw new Error('it has curved edges or surfaces');
    if (kind < MULTI_POLYGON)
      return kind % 3 === 1 ? { type: 'Point', coordinates: [] } : { type: 'LineString', coordinates: [] };
    const geometries = list(() => {
      const part = readGeometry();
      if (part.type === 'Point' || part.type === 'LineString')
        throw new Error('it mixes polygons with points or lines');
      return part;
    });
    return { type: 'GeometryCollection', geometries };
  };
  return readGeometry();
}

export function wkbOf({ coordinates }: MultiPolygon): Buffer {
  const counts = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
  const opening = (kind: number, parts: number): Buffer[] => [Buffer.of(1), counts(kind, parts)];
  return Buffer.concat([
    ...opening(MULTI_POLYGON, coordinates.length),
    ...coordinates.flatMap((rings) => [
      ...opening(POLYGON, rings.length),
      ...rings.flatMap((ring) => [counts(ring.length), Buffer.from(Float64Array.from(ring.flat()).buffer)]),
    ]),
  ]);
}
