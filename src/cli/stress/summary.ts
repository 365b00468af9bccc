import { worstOf, type Findings } from '../../analysis/stress/findings.js';
import type { Failure, Score } from '../../analysis/stress/scores.js';
import {
  describeExperiment,
  describeFailures,
  describeKept,
  describeOutcomes,
  describeUnits,
  failureRows,
  keptRows,
  outcomeRows,
} from '../../report/stress/words.js';
import { aligned } from '../common/print.js';
import { filled } from '../common/wrap.js';

const MOST_FEATURES = 8;
const LONGEST_NAME = 44;

/** Sentences as lines of at most 80 columns. A longer word, such as a path, stays whole. */
export function paragraph(sentences: readonly string[]): string[] {
  return filled(sentences.join(' '));
}

export function summaryOf(findings: Findings): string[] {
  const { project, original, outcomes, failures, trials, kept } = findings;
  const failing = (all: readonly Failure[], missedAnyway: Score['missed'], count: number): string[] => {
    const rows = failureRows(project, worstOf(all, missedAnyway), count, MOST_FEATURES);
    const table = aligned(rows.map(([name, ...rest]) => [shortened(name), ...rest]));
    return [...paragraph([describeFailures(all, missedAnyway)]), ...(rows.length > 1 ? ['', ...table] : [])];
  };
  return [
    paragraph(describeExperiment(findings)),
    aligned(outcomeRows(findings)),
    paragraph(describeOutcomes(findings)),
    failing(failures, original.missed, outcomes.length),
    paragraph(describeUnits(findings)),
    ...(kept
      ? [
          paragraph(describeKept(findings, kept)),
          aligned(keptRows(kept)),
          failing(kept.given.failures, kept.given.onOriginal.missed, trials.length),
        ]
      : []),
  ].flatMap((block) => [...block, '']);
}

/** The end stays, since it holds the id. */
function shortened(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 15)}...${name.slice(-12)}` : name;
}
