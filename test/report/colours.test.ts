import { expect, it } from 'vitest';
import { COLOURS, ZONE_COLOURS } from '../../src/report/colours.js';

type Matrix = readonly (readonly number[])[];

/** Machado's simulations of full colour blindness, on linear RGB. */
const SIGHTS: Record<string, Matrix> = {
  'full colour vision': [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
  tritanopia: [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039],
  ],
};
const TO_CONES: Matrix = [
  [0.41222, 0.53633, 0.05145],
  [0.2119, 0.6807, 0.1074],
  [0.0883, 0.28172, 0.62998],
];
const TO_OKLAB: Matrix = [
  [0.21045, 0.79362, -0.00407],
  [1.978, -2.42859, 0.45059],
  [0.0259, 0.78277, -0.80868],
];

const times = (matrix: Matrix, vector: number[]): number[] =>
  matrix.map((row) => row.reduce((sum, factor, at) => sum + factor * vector[at], 0));

/** In Oklab, where black and white are 1 apart, and 0.02 can just be seen. */
function seen(colour: string, sight: Matrix): number[] {
  const linear = [1, 3, 5]
    .map((at) => parseInt(colour.slice(at, at + 2), 16) / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  const simulated = times(sight, linear).map((value) => Math.min(1, Math.max(0, value)));
  return times(TO_OKLAB, times(TO_CONES, simulated).map(Math.cbrt));
}

function leastDistance(colours: readonly string[], sight: Matrix): number {
  const places = colours.map((colour) => seen(colour, sight));
  return Math.min(
    ...places.flatMap((one, at) =>
      places.slice(0, at).map((other) => Math.hypot(...one.map((value, axis) => value - other[axis]))),
    ),
  );
}

it.each(Object.entries(SIGHTS))('colours that stand side by side differ with %s', (_, sight) => {
  const { blank, selected, unavailable, onlyThisPlan, onlyOtherPlan, missed, ink, trials, doubt } = COLOURS;
  for (const together of [
    [blank, selected, COLOURS.protected, unavailable, onlyThisPlan, onlyOtherPlan],
    [selected, COLOURS.protected, missed, ink],
    [trials, missed, doubt],
    [blank, COLOURS.otherZones, ...ZONE_COLOURS],
  ])
    expect(leastDistance(together, sight), together.join()).toBeGreaterThan(0.08);
});

it('the simulation confuses red with green', () => {
  const pair = ['#cc5533', '#778822'];
  expect(leastDistance(pair, SIGHTS['full colour vision'])).toBeGreaterThan(0.15);
  expect(leastDistance(pair, SIGHTS.deuteranopia)).toBeLessThan(0.04);
});

it('no colour has two meanings', () => {
  const all = [...Object.values(COLOURS), ...ZONE_COLOURS];
  expect(new Set(all).size).toBe(all.length);
});
