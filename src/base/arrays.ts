/** The positions below `count` that pass a test, ascending. */
export function indicesWhere(count: number, passes: (index: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let size = 0;
  for (let index = 0; index < count; index++) if (passes(index)) found[size++] = index;
  return found.subarray(0, size);
}

/** The values at the given positions. */
export function gather(values: Float64Array, at: Int32Array): Float64Array {
  const picked = new Float64Array(at.length);
  for (let index = 0; index < at.length; index++) picked[index] = values[at[index]];
  return picked;
}

/** The value that would stand at `rank` if sorted. Reorders `values`. */
export function valueAtRank(values: Float64Array, rank: number): number {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const kept = values[left];
      values[left++] = values[right];
      values[right--] = kept;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}

/** The positions of the `count` lowest keys, ascending by position. */
export function lowest(keys: Float64Array, count: number): Int32Array {
  if (count >= keys.length) return indicesWhere(keys.length, () => true);
  if (count <= 0) return new Int32Array(0);
  const limit = valueAtRank(keys.slice(), count - 1);
  let ties = count;
  for (let index = 0; index < keys.length; index++) if (keys[index] < limit) ties--;
  return indicesWhere(keys.length, (index) => keys[index] < limit || (keys[index] === limit && ties-- > 0));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** Deals items in turn into at most `hands` lists, none of them empty. */
export function deal<Item>(items: readonly Item[], hands: number): Item[][] {
  const used = Math.min(hands, items.length);
  return Array.from({ length: used }, (_, hand) => items.filter((_, at) => at % used === hand));
}
