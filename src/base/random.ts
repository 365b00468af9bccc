/** Mixes numbers and text into one 32-bit seed. */
export function mixSeed(...parts: (number | string)[]): number {
  let hash = 0x811c9dc5;
  for (const character of parts.join('|')) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return hash;
}

/** A seeded stream: a counter passed through an integer hash. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed | 0;
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 2) / 0x40000000;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** Between two positive values, evenly on a logarithmic scale. */
  between(low: number, high: number): number {
    return low * (high / low) ** this.next();
  }
}
