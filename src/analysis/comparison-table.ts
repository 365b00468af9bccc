import { figure, percent, share } from '../base/figures.js';
import { OPTIMAL_GAP } from '../solver/gap.js';
import type { Comparison, Side } from './compare.js';

/** A comparison's measures, with a cell for each side. */
export function comparisonRows({ a, b, bound }: Comparison): string[][] {
  const measures: [string, (side: Side) => string][] = [
    ['Objective', ({ objective }) => figure(objective)],
    ['Score', ({ score }) => figure(score)],
    ['Cost', ({ cost }) => figure(cost)],
    ['Boundary', ({ boundary }) => figure(boundary)],
    ['Units', ({ units }) => figure(units)],
    ['Targets met', ({ targetsMet, targets }) => `${targetsMet} of ${targets}`],
    ['Runs', ({ runs }) => figure(runs)],
  ];
  if (bound)
    measures.push([
      `Gap to the bound of ${figure(bound.value)}`,
      ({ aboveBound }) => (aboveBound === null ? 'not covered' : percent(aboveBound > OPTIMAL_GAP ? aboveBound : 0)),
    ]);
  return measures.map(([name, cell]) => [name, cell(a), cell(b)]);
}

/** How alike the two sides' choices are, in sentences. */
export function describeLikeness(
  { gained, lost, overlap, overlapUnlocked, frequency }: Comparison,
  names: { a: string; b: string },
): string[] {
  const correlation =
    typeof frequency?.correlation !== 'number' ? '' : `correlates at ${frequency.correlation.toFixed(2)}, and `;
  return [
    `Units gained in ${names.b}: ${figure(gained.length)}. Lost from ${names.a}: ${figure(lost.length)}.`,
    `The plans overlap by ${share(overlap)}, or by ${share(overlapUnlocked)} among the unlocked units.`,
    frequency
      ? `Selection frequency ${correlation}differs by ${figure(Number((100 * frequency.meanDifference).toPrecision(2)))} points on average.`
      : 'Selection frequency cannot be compared, because one side has neither _ssoln nor its runs, or was cut short.',
  ];
}
