const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** The standard normal distribution Φ: a power series near the middle, and a continued fraction in the tails. */
export function normalBelow(z: number): number {
  const size = Math.abs(z);
  const density = Math.exp(-0.5 * z * z) / ROOT_TWO_PI;
  if (size < 3) {
    let sum = z;
    for (let odd = 3, term = z; Math.abs(term) > 1e-17; odd += 2) sum += term *= (z * z) / odd;
    return 0.5 + density * sum;
  }
  let fraction = size;
  for (let depth = 60; depth > 0; depth--) fraction = size + depth / fraction;
  return z < 0 ? density / fraction : 1 - density / fraction;
}

/** Φ⁻¹, by bisection, for a share strictly between 0 and 1. */
export function normalQuantile(share: number): number {
  if (share === 0.5) return 0;
  if (share > 0.5) return -normalQuantile(1 - share);
  let [low, high] = [-40, 0];
  for (let step = 0; step < 64; step++) {
    const middle = (low + high) / 2;
    if (normalBelow(middle) < share) low = middle;
    else high = middle;
  }
  return high;
}
