/** The golden ratio times 2^32, which spreads nearby integers over the high bits of a product. */
const SPREAD = 0x9e3779b1;

/** Finds the position of an id among many, in constant time and a few bytes each. */
export class IdIndex {
  /** The first position whose id stands earlier too; -1 if all differ. */
  readonly firstRepeat: number = -1;

  /** Positions, or -1. Where the ids lie close together, an id's slot is its offset; otherwise a hash, probed in turn. */
  private readonly slots: Int32Array;
  private readonly direct: boolean;
  private readonly lowest: number;
  private readonly hashShift: number;

  constructor(private readonly ids: Float64Array) {
    this.lowest = ids.reduce((low, id) => Math.min(low, id), Infinity);
    const span = ids.reduce((most, id) => Math.max(most, id - this.lowest + 1), 0);
    this.direct = span <= 4 * ids.length + 65536;
    this.hashShift = Math.clz32(2 * ids.length);
    this.slots = new Int32Array(this.direct ? span : 2 ** (32 - this.hashShift)).fill(-1);
    for (let position = 0; position < ids.length; position++) {
      const slot = this.direct ? ids[position] - this.lowest : this.probe(ids[position]);
      if (this.slots[slot] < 0) this.slots[slot] = position;
      else if (this.firstRepeat < 0) this.firstRepeat = position;
    }
  }

  /** The first position of a whole-number id; -1 if it is not listed. */
  find(id: number): number {
    if (!this.direct) return this.slots[this.probe(id)];
    const offset = id - this.lowest;
    return offset >= 0 && offset < this.slots.length ? this.slots[offset | 0] : -1;
  }

  /** The slot that holds the id, or the free slot where it would go. */
  private probe(id: number): number {
    const { slots, ids } = this;
    const folded = Math.imul(id ^ Math.imul(id / 2 ** 32, SPREAD), SPREAD);
    let slot = Math.imul(folded ^ (folded >>> 15), SPREAD) >>> this.hashShift;
    while (slots[slot] >= 0 && ids[slots[slot]] !== id) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
