import { measureProspects, type Prospect } from '../../../project/chances.js';
import type { Evaluation } from '../../../project/evaluate.js';
import type { Chances, Project } from '../../../project/project.js';
import { sumLines } from '../../../base/sparse.js';
import type { SaveCode } from '../scenario.js';
import { fixed, linesWithNames, quotedHeader, separatorOf, type NamedProject } from './cells.js';
import { lines, type Content } from '../../writing/write-files.js';

/** The columns of `_sum` that hold counts. */
const COUNTS = ['Planning_Units', 'Missing_Values'];

/** The columns of `_sum` after the run number. Callers read them by position. */
export function summaryOf({ chances = [] }: Project, evaluation: Evaluation): Record<string, number> {
  const { total, inside, edge, outside } = evaluation.linkLengths;
  return {
    Score: evaluation.score,
    Cost: evaluation.cost,
    Planning_Units: evaluation.selectedUnits,
    Connectivity: evaluation.connectivity,
    Connectivity_Total: total,
    Connectivity_In: inside,
    Connectivity_Edge: edge,
    Connectivity_Out: outside,
    Connectivity_In_Fraction: total === 0 ? 0 : inside / total,
    Penalty: evaluation.penalty,
    ...Object.fromEntries(chances.map(({ kind }, at) => [`Probability${kind}`, evaluation.prospects[at].penalty])),
    Shortfall: evaluation.shortfall,
    Missing_Values: evaluation.missingFeatures,
    MPM: evaluation.leastShareMet,
  };
}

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
export function* summaryTable(project: Project, evaluations: readonly Evaluation[], code: SaveCode): Content {
  const separator = separatorOf(code);
  yield quotedHeader(['Run_Number', ...Object.keys(summaryOf(project, evaluations[0]))], separator);
  yield* lines(evaluations.length, (run) => {
    const cells = Object.entries(summaryOf(project, evaluations[run])).map(([name, value]) =>
      COUNTS.includes(name) ? value : fixed(value),
    );
    return [run + 1, ...cells].join(separator);
  });
}

/** `_mvbest` and `_mv00001`: a row per feature, last feature first. */
export function* targetTable(project: NamedProject, evaluation: Evaluation, code: SaveCode): Content {
  const { features, separation, chances = [] } = project;
  const separator = separatorOf(code);
  const added = chances.flatMap(({ kind }) => [`ptarget${kind.toLowerCase()}`, ...prospectColumns(kind)]);
  yield `${[quotedHeader(TARGET_COLUMNS, separator).trimEnd(), ...added].join(separator)}\n`;
  yield* linesWithNames(project, (row, nameOf) => {
    const feature = features.count - 1 - row;
    return [
      features.ids[feature],
      nameOf(feature),
      fixed(features.targets[feature]),
      fixed(evaluation.held[feature]),
      features.occurrenceTargets[feature],
      evaluation.occurrences[feature],
      separation?.counts[feature] ?? 0,
      evaluation.separated[feature],
      evaluation.reportedMet[feature] ? 'yes' : 'no',
      fixed(evaluation.sharesMet[feature]),
      ...chances.flatMap(({ confidences }, at) =>
        prospectCells(confidences[feature], evaluation.prospects[at].byFeature[feature]),
      ),
    ].join(separator);
  });
}

/** `_ComputeP_AllPUsSelected_1D.csv` and `_2D.csv`. Marxan heads the third column `ptarget1d` in both. */
export function* allUnitsChanceTable(project: Project, chances: Chances): Content {
  const { features, amounts, units } = project;
  const totals = sumLines(amounts, features.count);
  const { byFeature } = measureProspects(project, chances, new Uint8Array(units.count).fill(1));
  yield `SPID,amount held,ptarget1d,${prospectColumns(chances.kind).join()}\n`;
  yield* lines(features.count, (feature) =>
    [
      features.ids[feature],
      fixed(totals[feature]),
      ...prospectCells(chances.confidences[feature], byFeature[feature]),
    ].join(),
  );
}

function prospectColumns(kind: Chances['kind']): string[] {
  return ['EA', 'VIEA', 'Z', 'rawP', 'heavisideSF', 'shortfallP', 'P'].map((name) => name + kind);
}

function prospectCells(confidence: number, { expected, variance, z, chance, missed, shortfall }: Prospect): string[] {
  const measures = [confidence, expected, variance, z, chance].map(fixed);
  return [...measures, String(Number(missed)), fixed(shortfall), fixed(missed ? shortfall : 0)];
}
