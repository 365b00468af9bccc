import { figure, quantity, share } from '../base/figures.js';
import type { Comparison, Side } from './compare.js';
import { listed } from '../base/listed.js';

/** Which plan is better and why, in sentences. */
export function verdictOf(
  { a, b, better, targets, gained, lost }: Comparison,
  names: { a: string; b: string },
): string[] {
  const doubts = [
    { side: a, name: names.a },
    { side: b, name: names.b },
  ].flatMap(({ side, name }) =>
    side.mismatches.length > 0
      ? `${name} seems to come from other inputs: ${side.mismatches.join('; ')}. It is judged by the inputs as they are now.`
      : [],
  );
  if (better === 'neither')
    return [
      ...doubts,
      gained.length + lost.length === 0 ? 'The two plans are the same.' : 'The two plans differ, but are equally good.',
    ];

  const [winner, loser] = better === 'a' ? [a, b] : [b, a];
  const [won, failed] = better === 'a' ? [names.a, names.b] : [names.b, names.a];
  const lead = `${won} is better.`;
  if (loser.broken.length > 0 && winner.broken.length === 0)
    return [...doubts, `${lead} ${failed} breaks ${listed(loser.broken)}.`];
  if (loser.targetsMissed === 0) {
    const measure = targets === 'soft' ? 'Score' : 'objective';
    const met =
      targets === 'soft' || winner.targetsMet < winner.targets
        ? `It meets ${winner.targetsMet} of the targets, and ${failed} meets ${loser.targetsMet}.`
        : 'Both meet every target.';
    return [...doubts, `${lead} Its ${measure} is ${difference(winner.objective, loser.objective)}. ${met}`];
  }
  if (winner.targetsMissed > 0)
    return [
      ...doubts,
      `${lead} Both miss targets that can be met, and its Score is ${difference(winner.score, loser.score)}.`,
    ];
  return [
    ...doubts,
    `${lead} It meets every target that can be met, and ${failed} misses ${quantity(loser.targetsMissed, 'target')}.`,
    ...explainPrice(winner, loser, won, failed),
  ];
}

function explainPrice(winner: Side, loser: Side, won: string, failed: string): string[] {
  if (loser.objective >= winner.objective)
    return [`The objective of ${won} is also ${difference(winner.objective, loser.objective)}.`];
  return [
    `${failed} is cheaper because it misses those targets: its objective is ${difference(loser.objective, winner.objective)}.`,
    "To let targets be missed at Marxan's penalty, and compare like with like, solve with --targets soft.",
  ];
}

function difference(value: number, other: number): string {
  const change = Math.abs(value - other);
  return `${other === 0 ? figure(change) : share(change / Math.abs(other))} ${value < other ? 'lower' : 'higher'}`;
}
