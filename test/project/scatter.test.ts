import { expect, it } from 'vitest';
import { Scatter } from '../../src/project/scatter.js';
import { seeded } from '../support/projects.js';

/** Random points around a planted lattice of 6 by 6 that are just far enough apart, and that come last. */
function planted() {
  const random = seeded(4);
  const points = [
    ...Array.from({ length: 300 }, () => [5.5 * random(), 5.5 * random()]),
    ...Array.from({ length: 36 }, (_, at) => [1.1 * (at % 6), 1.1 * Math.floor(at / 6)]),
  ];
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  return { x, y, scatter: new Scatter({ x, y }, [...points.keys()], 1) };
}

it('finds a tight set that the exact search gives up on', () => {
  const { x, y, scatter } = planted();
  expect(scatter.upTo(33, 1e6).isLargest).toBe(false);
  const { units } = scatter.upTo(33);
  expect(units).toHaveLength(33);
  expect(units.filter((a) => units.some((b) => a !== b && Math.hypot(x[a] - x[b], y[a] - y[b]) < 1))).toEqual([]);
});

it('claims no proof where it has only failed to find more', () => {
  expect(planted().scatter.upTo(50).isLargest).toBe(false);
});
