/** A plan as one bit for each unit, which makes comparing many plans quick. */
export function bitsOf(plan: Uint8Array): Int32Array {
  const bits = new Int32Array((plan.length + 31) >> 5);
  for (let unit = 0; unit < plan.length; unit++) bits[unit >> 5] |= plan[unit] << (unit & 31);
  return bits;
}

/** 1 − |A ∩ B| ÷ |A ∪ B|, where both plans also hold `common` units that their bits leave out. */
export function distanceBetween(one: Int32Array, other: Int32Array, common: number): number {
  let [differing, either] = [0, common];
  for (let word = 0; word < one.length; word++) {
    differing += onesIn(one[word] ^ other[word]);
    either += onesIn(one[word] | other[word]);
  }
  return differing / (either || 1);
}

/** The mean distance from one plan to some others. */
export function distanceFrom(plan: Int32Array, others: readonly Int32Array[], common: number): number {
  let total = 0;
  for (const other of others) total += distanceBetween(plan, other, common);
  return total / (others.length || 1);
}

/** The mean distance over all pairs of plans. */
export function meanDistance(plans: readonly Int32Array[], common: number): number {
  let total = 0;
  for (let one = 1; one < plans.length; one++) total += one * distanceFrom(plans[one], plans.slice(0, one), common);
  return total / (pairsAmong(plans.length) || 1);
}

export function pairsAmong(count: number): number {
  return (count * (count - 1)) / 2;
}

function onesIn(word: number): number {
  const twos = word - ((word >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
