import { figure, percent, percentInFull, quantity, share } from '../base/figures.js';
import { TIE, type Comparison, type Side } from './compare.js';
import { listed } from '../base/listed.js';
import { headingOf, sumOfTerms } from '../criteria/asked.js';
import { OPTIMAL_GAP } from '../solver/gap.js';

/** What the two sides are called. */
type Names = Record<'a' | 'b', string>;

/** Says how one objective or Score stands to another, such as "2% lower". */
type Difference = (value: number, other: number) => string;

/** Which plan is better and why, in sentences, after any doubts about their inputs. */
export function verdictOf(comparison: Comparison, names: Names): string[] {
  const doubts = (['a', 'b'] as const).flatMap((side) => {
    const signs = comparison[side].mismatches.join('; ');
    return signs
      ? `${names[side]} seems to come from other inputs: ${signs}. It is judged by the inputs as they are now.`
      : [];
  });
  return [...doubts, ...describeBetter(comparison, names)];
}

function describeBetter({ a, b, better, targets, overlap, constant = 0 }: Comparison, names: Names): string[] {
  const difference: Difference = (value, other) =>
    constant ? `${differenceOf(value - constant, other - constant)}, net of outer edges` : differenceOf(value, other);
  if (better === 'neither')
    return [overlap === 1 ? 'The two plans are the same.' : 'The two plans differ, but are equally good.'];

  const [winner, loser] = better === 'a' ? [a, b] : [b, a];
  const [won, failed] = better === 'a' ? [names.a, names.b] : [names.b, names.a];
  const lead = `${won} is better.`;
  if (loser.broken.length > 0 && winner.broken.length === 0)
    return [`${lead} ${failed} breaks ${listed(loser.broken)}.`];
  if (loser.targetsMissed === 0) {
    const measure = targets === 'soft' && !winner.terms ? 'Score' : 'objective';
    const met =
      targets === 'soft' || winner.targetsMet < winner.targets
        ? `It meets ${winner.targetsMet} of the targets, and ${failed} meets ${loser.targetsMet}.`
        : 'Both meet every target.';
    return [`${lead} Its ${measure} is ${difference(winner.objective, loser.objective)}. ${met}`];
  }
  if (winner.targetsMissed > 0) return [`${lead} ${describeBothMissing(winner, loser, failed, difference)}`];
  return [
    `${lead} It meets every target that can be met, and ${failed} misses ${quantity(loser.targetsMissed, 'target')}.`,
    ...explainPrice(winner, loser, won, failed, difference),
  ];
}

function describeBothMissing(winner: Side, loser: Side, failed: string, difference: Difference): string {
  const [less, more] = [winner.shareMissed, loser.shareMissed];
  const scoreOf = ({ score, terms }: Side): number => score + sumOfTerms(terms);
  if (less === undefined || more === undefined)
    return `Both miss targets that can be met, and its Score${winner.terms ? ' with the further terms' : ''} is ${difference(scoreOf(winner), scoreOf(loser))}.`;
  return Math.abs(more - less) > TIE * less
    ? `Both miss targets. The shares that it misses add up to ${percentInFull(less)}, against ${percentInFull(more)} for ${failed}.`
    : `Both miss the same share of their targets, and its objective is ${difference(winner.objective, loser.objective)}.`;
}

function explainPrice(winner: Side, loser: Side, won: string, failed: string, difference: Difference): string[] {
  if (loser.objective >= winner.objective)
    return [`The objective of ${won} is also ${difference(winner.objective, loser.objective)}.`];
  return [
    `${failed} is cheaper because it misses those targets: its objective is ${difference(loser.objective, winner.objective)}.`,
    "To let targets be missed at Marxan's penalty, and compare like with like, solve with --targets soft.",
  ];
}

function differenceOf(value: number, other: number): string {
  const change = Math.abs(value - other);
  return `${other === 0 ? figure(change) : share(change / Math.abs(other))} ${value < other ? 'lower' : 'higher'}`;
}

/** A comparison's measures, with a cell for each side. */
export function comparisonRows({ a, b, bound, constant }: Comparison): string[][] {
  type Measure = [string, (side: Side) => string];
  const sizes = a.zones?.map(({ name }, zone): Measure => [
    `Units in ${name}`,
    ({ zones = [] }) => figure(zones[zone].units),
  ]);
  const measures: Measure[] = [
    ['Objective', ({ objective }) => figure(objective)],
    ['Score', ({ score }) => figure(score)],
    ['Cost', ({ cost }) => figure(cost)],
    ['Boundary', ({ boundary }) => figure(boundary)],
    ...(a.terms ?? []).map((term, at): Measure => [headingOf(term), ({ terms = [] }) => figure(terms[at].amount)]),
    ...(sizes ?? [['Units', ({ units }) => figure(units)]]),
    ['Targets met', ({ targetsMet, targets }) => `${targetsMet} of ${targets}`],
    ['Runs', ({ runs }) => figure(runs)],
  ];
  if (bound)
    measures.push([
      `${constant ? 'Net gap' : 'Gap'} to the bound of ${figure(bound.value)}`,
      ({ aboveBound }) => (aboveBound === null ? 'not covered' : percent(aboveBound > OPTIMAL_GAP ? aboveBound : 0)),
    ]);
  return measures.map(([name, cell]) => [name, cell(a), cell(b)]);
}

/** How alike the two sides' choices are, in sentences. */
export function describeLikeness(
  { gained, lost, moves, overlap, overlapUnlocked, frequency }: Comparison,
  names: Names,
): string[] {
  const correlation =
    typeof frequency?.correlation !== 'number' ? '' : `correlates at ${frequency.correlation.toFixed(2)}, and `;
  return [
    ...(moves
      ? [
          ...moves.map(
            ({ from, to, units }) =>
              `From ${from.name} in ${names.a} to ${to.name} in ${names.b}: ${quantity(units.length, 'unit')}.`,
          ),
          `${share(overlap)} of the units keep their zone, or ${share(overlapUnlocked)} of the unlocked ones.`,
        ]
      : [
          `Units gained in ${names.b}: ${figure(gained.length)}. Lost from ${names.a}: ${figure(lost.length)}.`,
          `The plans overlap by ${share(overlap)}, or by ${share(overlapUnlocked)} among the unlocked units.`,
        ]),
    frequency
      ? `Selection frequency ${correlation}differs by ${figure(Number((100 * frequency.meanDifference).toPrecision(2)))} points on average.`
      : 'Selection frequency cannot be compared, because one side has neither _ssoln nor its runs, or was cut short.',
  ];
}
