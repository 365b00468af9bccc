/** A binary heap that gives the item of lowest key first. */
export class Heap<Item> {
  private readonly keys: number[] = [];
  readonly items: Item[] = [];

  get size(): number {
    return this.items.length;
  }

  /** Infinity when empty. */
  get lowestKey(): number {
    return this.keys.length > 0 ? this.keys[0] : Infinity;
  }

  clear(): void {
    this.keys.length = this.items.length = 0;
  }

  push(item: Item, key: number): void {
    const { keys, items } = this;
    let at = keys.length;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] > key; at = parent, parent = (at - 1) >> 1) {
      keys[at] = keys[parent];
      items[at] = items[parent];
    }
    keys[at] = key;
    items[at] = item;
  }

  /** The heap must not be empty. */
  pop(): Item {
    const { keys, items } = this;
    const lowest = items[0];
    const last = keys.length - 1;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      keys[at] = keys[child];
      items[at] = items[child];
    }
    keys[at] = keys[last];
    items[at] = items[last];
    keys.pop();
    items.pop();
    return lowest;
  }
}
