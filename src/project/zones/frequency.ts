/** By unit: one zone's part of a selection frequency, which is by choice. */
export function sharesInZone(zoneCount: number, frequency: Float64Array, zone: number): Float64Array {
  return Float64Array.from({ length: frequency.length / zoneCount }, (_, unit) => frequency[unit * zoneCount + zone]);
}
