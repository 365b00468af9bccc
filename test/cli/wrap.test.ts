import { beforeEach, describe, expect, it, vi } from 'vitest';
import { shownPath } from '../../src/base/paths.js';
import { aligned } from '../../src/cli/common/table.js';
import { widthOf, wrapped } from '../../src/cli/common/wrap.js';
import { seeded } from '../support/projects.js';

beforeEach(() => void vi.stubEnv('MARXAN_EXACT_WRAP', undefined));

describe('a long line', () => {
  it.each([
    ['input/pu.dat:214: cost is "n/a", but a number is needed.', 'To exclude this unit, give it a cost and status 3.'],
    ['Proof: within 0.63% of optimal.', 'No plan that meets the targets has an objective below 150,278.'],
    ['The gap had nearly stopped falling,', 'so a longer run would probably prove little more.'],
    [`${'folder/'.repeat(14)}pu.dat:2:`, 'cost is "n/a", but a number is needed.'],
  ])('breaks after %s', (first, second) => {
    expect(wrapped(`${first} ${second}`)).toEqual([first, `  ${second}`]);
    expect(wrapped(`  ${first} ${second}`)).toEqual([`  ${first}`, `    ${second}`]);
  });

  it.each([
    '--gap 0 --time-limit 60',
    '--targets soft',
    '--set BLM=0.5',
    '"marxan-exact diff"',
    'SAVEBEST 3',
    '1,234,567.8',
    shownPath('/maps/My Documents/the reef, 2nd try/plan. Final', '/elsewhere'),
  ])('keeps %s whole, wherever it stands', (whole) => {
    for (let words = 0; words < 45; words++) {
      const line = `${'a '.repeat(words)}${whole} ${'b '.repeat(40)}c.`;
      const lines = wrapped(line);
      expect(lines).toContainEqual(expect.stringContaining(whole));
      expect(lines.map((own) => own.trim()).join(' ')).toBe(line);
      expect(lines.filter((own) => own.length > 80)).toEqual([]);
    }
  });

  it('is measured as a terminal shows it', () => {
    expect(['fen', '湿地', 'e\u0301', '🦉'].map(widthOf)).toEqual([3, 4, 1, 2]);
    expect(wrapped('湿地 '.repeat(20).trim())).toHaveLength(2);
  });

  it('stays one line for a program that asks', () => {
    vi.stubEnv('MARXAN_EXACT_WRAP', '0');
    expect(wrapped('word '.repeat(40))).toEqual(['word '.repeat(40)]);
  });
});

describe('a table', () => {
  it('gives a long name its own line, and keeps the figures in their column', () => {
    const long = 'x'.repeat(78);
    expect(
      aligned([
        ['Name', 'Cost'],
        ['heath', '1'],
        [long, '22'],
      ]),
    ).toEqual(['Name   Cost', 'heath     1', long, '         22']);
  });

  it('fits and loses no cell, whatever it holds', () => {
    const random = seeded(1);
    const upTo = (most: number): number => Math.floor(random() * (most + 1));
    for (let trial = 0; trial < 300; trial++) {
      const [names, figures] = [upTo(4), 1 + upTo(9)];
      const rows = Array.from({ length: 1 + upTo(5) }, (_, row) =>
        Array.from({ length: names + figures }, (_, column) =>
          `${row}:${column}`.padEnd(upTo(column < names ? 80 : 30), 'x'),
        ),
      );
      const lines = aligned(rows, names);
      expect(lines.filter((line) => line.length > 80)).toEqual([]);
      expect(new Set(lines.flatMap((line) => line.match(/\S+/g) ?? []))).toEqual(new Set(rows.flat()));
    }
  });
});
