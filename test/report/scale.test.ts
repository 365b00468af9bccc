import { expect, it } from 'vitest';
import { crsFrom } from '../../src/gis/crs.js';
import { inUnit, trueMetresPerUnit } from '../../src/report/scale.js';

it.each([
  ['UTM in its zone', 'EPSG:32755', 459_000, 5_271_000, 1],
  ['UTM far from its zone', 'EPSG:32755', 2_500_000, 5_271_000, undefined],
  ['Australian Albers in Tasmania', 'EPSG:3577', 1_200_000, -4_650_000, 1],
  ['Australian Albers at the equator', 'EPSG:3577', 0, 0, undefined],
  ['a Californian conic in feet', 'EPSG:2227', 6_000_000, 2_100_000, expect.closeTo(0.3048, 5)],
  ['the European equal-area grid in Germany', 'EPSG:3035', 4_321_000, 3_210_000, 1],
  ['the European equal-area grid in the Azores', 'EPSG:3035', 950_000, 2_750_000, undefined],
  ['Web Mercator', 'EPSG:3857', 16_300_000, -5_200_000, undefined],
  ['a cylindrical equal-area grid', 'EPSG:6933', 14_000_000, -4_900_000, undefined],
])('%s has a scale only if it keeps distances', (_, system, x, y, metres) => {
  expect(trueMetresPerUnit(crsFrom(system), { x: [x], y: [y] })).toEqual(metres);
});

it('takes the unit that the user names, unless the coordinates cannot be in it', () => {
  const places = { x: [0.1, 0.2], y: [50, 95] };
  expect(inUnit(places, 'km')).toMatchObject({ inDegrees: false, metresPerUnit: 1000 });
  expect(inUnit(places, 'degrees')).toBeUndefined();
});
