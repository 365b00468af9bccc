import { expect, it } from 'vitest';
import { parseNumber, scanNumber } from '../../src/base/numbers.js';
import { seeded } from '../support/projects.js';

function scanned(text: string): number {
  const values = new Float64Array(1);
  return scanNumber(Buffer.from(`${text}\n`), 0, values, 0) === text.length ? values[0] : NaN;
}

it.each(['9007199254740991', '9007199254740993', '1e22', '1e23', '7e-21', '5e-324', '.5', '5.', '+1', '1.4E+0001'])(
  'scans %s to the nearest double',
  (text) => expect(scanned(text)).toBe(Number(text)),
);

it.each(['', '.', '-', 'e5', '1e', '1e+', '1.2.3', '0x10', 'Infinity', '1e999'])('finds no number in %j', (text) => {
  expect([scanned(text), parseNumber(text)]).toEqual([NaN, NaN]);
});

it('rounds random decimals correctly', () => {
  const random = seeded(1);
  const below = (limit: number): number => Math.floor(random() * limit);
  const digits = (count: number): string => Array.from({ length: count }, () => below(10)).join('');
  const texts = Array.from({ length: 100_000 }, () => {
    const exponent = below(2) ? `e${below(70) - 35}` : '';
    return `${below(2) ? '-' : ''}${digits(1 + below(11))}.${digits(below(12))}${exponent}`;
  });
  expect(texts.filter((text) => !Object.is(scanned(text), Number(text)))).toEqual([]);
});
