export const ZERO = 0x30;
export const LINE_FEED = 0x0a;

/** The most bytes that a safe integer takes, with its sign. */
export const INTEGER_WIDTH = 17;

/** Builds ASCII text in a buffer that is allocated once, for tables with a row or a column per unit. */
export class Bytes {
  length = 0;
  private readonly buffer: Buffer;

  constructor(capacity: number) {
    this.buffer = Buffer.allocUnsafe(capacity);
  }

  byte(code: number): void {
    this.buffer[this.length++] = code;
  }

  integer(value: number): void {
    if (value < 0 || value > 0x7fffffff) {
      this.length += this.buffer.write(String(value), this.length, 'latin1');
      return;
    }
    let end = this.length + 1;
    for (let power = 10; power <= value; power *= 10) end++;
    for (let at = end - 1, rest = value | 0; at >= this.length; at--, rest = (rest / 10) | 0) {
      this.buffer[at] = ZERO + (rest % 10);
    }
    this.length = end;
  }

  written(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}

/** A line of two integers for each id. */
export function integerRows(ids: Float64Array, values: ArrayLike<number>, separator: string): Uint8Array {
  const bytes = new Bytes(ids.length * 2 * (INTEGER_WIDTH + 1));
  const between = separator.charCodeAt(0);
  for (let row = 0; row < ids.length; row++) {
    bytes.integer(ids[row]);
    bytes.byte(between);
    bytes.integer(values[row]);
    bytes.byte(LINE_FEED);
  }
  return bytes.written();
}
