import { countTargets } from '../../analysis/coverage.js';
import { sumOf } from '../../base/sparse.js';
import type { Captions } from '../words/captions.js';
import { headed } from '../words/numerals.js';
import { termHeading, termName } from '../words/plain.js';
import { zoneLabels } from '../zone-key.js';
import { furtherTermsOf, gapOf, stepOf, type TradeOff } from './trade-off.js';

/** The header, and a row for each point. `show` writes a number. */
export function tradeOffRows(
  { varied, points }: TradeOff,
  captions: Captions,
  show: (value: number) => string,
): string[][] {
  const { zones } = points[0].project;
  const header = [
    termName(varied.label),
    headed('Cost', captions.costUnit),
    headed('Boundary', captions.lengthUnit),
    'Objective',
    'Targets met',
    zones ? 'Proven net gap' : 'Proven gap',
    ...(zones ? zoneLabels(zones).map((name) => `Units in ${name}`) : ['Units']),
    ...furtherTermsOf(points).map(termHeading),
  ];
  const rows = points.map(({ value, project, result }) => {
    if (!result) return [stepOf(varied, value, show), 'no plan', ...header.slice(2).fill('')];
    const { cost, connectivity, selectedUnits, zones: byZone } = result.evaluation;
    const { met, all } = countTargets(project, result.evaluation);
    return [
      stepOf(varied, value, show),
      ...[cost, connectivity, result.objective].map(show),
      `${met} of ${all}`,
      gapOf(result),
      ...[...(byZone?.unitCounts ?? [selectedUnits]), ...result.terms.map(({ amount }) => amount)].map(show),
    ];
  });
  return [header, ...rows];
}

/**
 * Cuts a table into several that are at most `width` letters wide. Each starts with the first column.
 * A heading may break between its words.
 */
export function inBlocks(rows: readonly (readonly string[])[], width: number): string[][][] {
  const widthOf = (column: number): number =>
    Math.max(
      ...rows.flatMap((row, at) => (at === 0 ? row[column].split(' ') : row[column])).map(({ length }) => length),
    );
  const blocks: number[][] = [];
  for (let column = 1; column < rows[0].length; column++) {
    const last = blocks.at(-1);
    if (last && sumOf([...last, column].map((own) => widthOf(own) + 2)) - 2 <= width) last.push(column);
    else blocks.push([0, column]);
  }
  return blocks.map((columns) => rows.map((row) => columns.map((column) => row[column])));
}
