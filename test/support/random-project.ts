import { Random } from '../../src/base/random.js';

/**
 * A seeded project of up to `mostUnits` units. The seed also picks the kind of numbers: small integers with many ties,
 * decimals, one extreme scale, or every value at a scale of its own between 1e-9 and 1e12.
 */
export function randomProject(seed, mostUnits = 16, leastUnits = 1) {
  const random = new Random(seed * 7919 + 13);
  const chance = (p) => random.next() < p;
  const numbers = () => {
    const scale = random.between(1e-9, 1e11);
    return [
      () => 1 + random.below(4),
      () => (1 + random.below(99)) / 10,
      () => scale * (1 + 9 * random.next()),
      () => random.between(1e-9, 1e12),
    ][seed % 4];
  };
  const count = leastUnits + Math.floor(random.next() ** 0.6 * (mostUnits - leastUnits + 1));
  const featureCount = 1 + random.below(5);
  const cost = numbers();
  const odd = chance(0.4) ? 0.2 : 0;
  const locks = chance(0.5) ? 0.2 : 0;
  const costs = Float64Array.from({ length: count }, () => (chance(odd) ? 0 : chance(odd) ? -cost() : cost()));
  const statuses = Uint8Array.from({ length: count }, () => (chance(locks) ? 2 + random.below(2) : random.below(2)));

  const amountOf = Array.from({ length: featureCount }, numbers);
  const totals = new Float64Array(featureCount);
  const [starts, indices, values] = [[0], [], []];
  for (let unit = 0; unit < count; unit++) {
    for (let feature = 0; feature < featureCount; feature++) {
      if (!chance(0.6)) continue;
      indices.push(feature);
      values.push(chance(0.05) ? 0 : amountOf[feature]());
      totals[feature] += values.at(-1);
    }
    starts.push(indices.length);
  }
  const targets = totals.map((total) => {
    const target = total * (chance(0.05) ? 1.5 : chance(0.1) ? 0 : 0.05 + 0.7 * random.next());
    return seed % 4 === 0 ? Math.round(target) : seed % 4 === 1 ? Math.round(10 * target) / 10 : target;
  });

  const directed = chance(0.3);
  const density = random.next() * Math.min(1, 8 / count);
  const [from, to, lengths] = [[], [], []];
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < (directed ? count : a); b++) {
      for (let repeat = 0; a !== b && repeat < (directed ? 2 : 1) && chance(density); repeat++) {
        from.push(a);
        to.push(b);
        lengths.push(cost());
      }
    }
  }
  const ids = (length) => Float64Array.from({ length }, (_, at) => at + 1);
  return {
    units: { count, ids: ids(count), costs, statuses },
    features: {
      count: featureCount,
      ids: ids(featureCount),
      names: Array(featureCount).fill(''),
      targets,
      occurrenceTargets: totals.map(() => (chance(0.25) ? 1 + random.below(count / 2) : 0)),
      penaltyFactors: totals.map(() => [0, 0.5, 1, 1, 2, 3, 10, 100][random.below(8)]),
      proportions: totals.map(() => -1),
      types: totals.map(() => -1),
    },
    amounts: { starts: Int32Array.from(starts), indices: Int32Array.from(indices), values: Float64Array.from(values) },
    links: {
      directed,
      from: Int32Array.from(from),
      to: Int32Array.from(to),
      lengths: Float64Array.from(lengths),
      outerEdges: costs.map(() => (!directed && chance(0.3) ? cost() : 0)),
    },
    boundaryWeight: [0, 0.1, 0.5, 1, 3][random.below(5)],
    missLevel: 1,
    basePenaltyStart: 'all-locked',
  };
}
