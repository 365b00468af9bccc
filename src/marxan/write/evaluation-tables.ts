import type { Evaluation } from '../../model/evaluate.js';
import type { Features } from '../../model/project.js';
import type { SaveCode } from '../scenario.js';
import { fixed, lines, quotedHeader, separatorOf, textCell } from './cells.js';
import type { Content } from './files.js';

/** The columns of `_sum` after the run number. Callers read them by position. */
const SUMMARY_COLUMNS: Readonly<Record<string, (evaluation: Evaluation) => string>> = {
  Score: ({ score }) => fixed(score),
  Cost: ({ cost }) => fixed(cost),
  Planning_Units: ({ selectedUnits }) => String(selectedUnits),
  Connectivity: ({ connectivity }) => fixed(connectivity),
  Connectivity_Total: ({ linkLengths }) => fixed(linkLengths.total),
  Connectivity_In: ({ linkLengths }) => fixed(linkLengths.inside),
  Connectivity_Edge: ({ linkLengths }) => fixed(linkLengths.edge),
  Connectivity_Out: ({ linkLengths }) => fixed(linkLengths.outside),
  Connectivity_In_Fraction: ({ linkLengths: { inside, total } }) => fixed(total === 0 ? 0 : inside / total),
  Penalty: ({ penalty }) => fixed(penalty),
  Shortfall: ({ shortfall }) => fixed(shortfall),
  Missing_Values: ({ missingFeatures }) => String(missingFeatures),
  MPM: ({ leastShareMet }) => fixed(leastShareMet),
};

/** The trailing spaces are Marxan's. */
const TARGET_COLUMNS = [
  'Conservation Feature',
  'Feature Name',
  'Target',
  'Amount Held',
  'Occurrence Target ',
  'Occurrences Held',
  'Separation Target ',
  'Separation Achieved',
  'Target Met',
  'MPM',
];

/** `_sum`: a row per run. */
export function* summaryTable(evaluations: readonly Evaluation[], code: SaveCode): Content {
  const separator = separatorOf(code);
  const cells = Object.values(SUMMARY_COLUMNS);
  yield quotedHeader(['Run_Number', ...Object.keys(SUMMARY_COLUMNS)], separator);
  yield* lines(evaluations.length, (run) => [run + 1, ...cells.map((cell) => cell(evaluations[run]))].join(separator));
}

/** `_mvbest` and `_mv00001`: a row per feature, last feature first. */
export function* targetTable(features: Features, evaluation: Evaluation, code: SaveCode): Content {
  const separator = separatorOf(code);
  yield quotedHeader(TARGET_COLUMNS, separator);
  yield* lines(features.count, (row) => {
    const feature = features.count - 1 - row;
    return [
      features.ids[feature],
      textCell(features.names[feature]),
      fixed(features.targets[feature]),
      fixed(evaluation.held[feature]),
      features.occurrenceTargets[feature],
      evaluation.occurrences[feature],
      0,
      0,
      evaluation.reportedMet[feature] ? 'yes' : 'no',
      fixed(evaluation.sharesMet[feature]),
    ].join(separator);
  });
}
