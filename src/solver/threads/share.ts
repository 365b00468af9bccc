/** Smaller arrays are quicker to copy with each message. */
const LEAST_BYTES = 16384;

/** The same data with its large arrays in shared memory, so that threads read them without a copy. */
export function share<Data>(data: Data): Data {
  if (
    data instanceof Float64Array ||
    data instanceof Int32Array ||
    data instanceof Uint8Array ||
    data instanceof Int8Array
  ) {
    if (data.byteLength < LEAST_BYTES || data.buffer instanceof SharedArrayBuffer) return data;
    const Kind = data.constructor as new (buffer: SharedArrayBuffer) => Float64Array;
    const copy = new Kind(new SharedArrayBuffer(data.byteLength));
    copy.set(data);
    return copy as Data;
  }
  if (typeof data !== 'object' || data === null || Array.isArray(data)) return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, share(value)])) as Data;
}
