import { sumLines } from '../../../base/sparse.js';
import { meets, type ZonedProject } from '../../../project/project.js';
import { asksForShareOfNothing } from '../../../project/targets.js';
import { missingValues, type ZonedEvaluation } from '../../../project/zones/evaluate.js';
import { lines, type Content } from '../../writing/write-files.js';
import type { SaveCode } from '../scenario.js';
import { linesWithNames, quotedHeader, separatorOf, type NamedProject } from './cells.js';
import { FOUR_SPACES, sixDigits, zoneLabels } from './zone-cells.js';

/** A column of `_sum` after the run number. */
type Column = readonly [name: string, value: number];

/** MarZone's columns, in three groups: those before the zones', the zones' and those after. */
function summaryColumns(
  project: ZonedProject,
  evaluation: ZonedEvaluation,
  label: (name: string) => string,
): Column[][] {
  const { unitCounts, costs } = evaluation.zones;
  const byZone = (measure: string, values: Float64Array): Column[] =>
    project.zones.names.map((name, zone) => [label(`${name} ${measure}`), values[zone]]);
  return [
    [
      ['Score', evaluation.score],
      ['Cost', evaluation.cost],
      ['Planning Units', evaluation.selectedUnits],
    ],
    [...byZone('PuCount', unitCounts), ...byZone('Cost', costs)],
    [
      ['Connection Strength', project.boundaryWeight * evaluation.connectivity],
      ['Penalty', evaluation.penalty],
      ['Shortfall', evaluation.shortfall],
      ['Missing_Values', missingValues(project, evaluation)],
      ['MPM', evaluation.leastShareMet],
    ],
  ];
}

/** The columns of MarZone's `_sum` after the run number. */
export function zoneSummaryOf(project: ZonedProject, evaluation: ZonedEvaluation): Column[] {
  return summaryColumns(project, evaluation, (name) => name).flat();
}

/** `_sum`: a row per run. */
export function* zoneSummaryTable(
  project: ZonedProject & NamedProject,
  evaluations: readonly ZonedEvaluation[],
  code: SaveCode,
): Content {
  const { label, encoded } = zoneLabels(project);
  const [before, own, after] = summaryColumns(project, evaluations[0], label).map((group) =>
    group.map(([name]) => name),
  );
  const quoted = (names: readonly string[]): string[] => names.map((name) => `"${name}"`);
  yield encoded(
    code === 1
      ? `Run no.    Score      Cost   Planning Units      ${own.join(FOUR_SPACES)}  Connection_Strength   Penalty  Shortfall Missing_Values MPM\n`
      : `${[...quoted(['Run Number', ...before]), ...(code === 2 ? quoted(own) : own), ...quoted(after)].join()}\n`,
  );
  yield* lines(evaluations.length, (run) => {
    const cells = zoneSummaryOf(project, evaluations[run]).map(([name, value]) =>
      /(Units|PuCount|Values)$/.test(name) ? value : sixDigits(value),
    );
    return [run + 1, ...cells].join(code === 1 ? FOUR_SPACES : ',');
  });
}

const COLUMNS_OF_A_ZONE = [
  'Target',
  'Amount Held',
  'Contributing Amount Held',
  'Occurrence Target',
  'Occurrences Held',
  'Target Met',
];

/** A feature's targets and what is held of it, overall or in one zone. */
interface Holding {
  readonly target: number;
  readonly held: number;
  readonly occurrenceTarget: number;
  readonly occurrences: number;
}

/** `_mvbest` and `_mv00001`: a row per feature, with its overall targets and then those of each zone. */
export function* zoneTargetTable(
  project: ZonedProject & NamedProject,
  evaluation: ZonedEvaluation,
  code: SaveCode,
): Content {
  const { features, zones, amounts, missLevel } = project;
  const { label, encoded } = zoneLabels(project);
  // The trailing space is MarZone's.
  const names = [
    ...['Feature', 'Feature Name', 'Target', code === 1 ? 'Amount Held' : 'Total Amount', 'Contributing Amount Held'],
    ...['Occurrence Target ', 'Occurrences Held', 'Target Met'],
    ...zones.names.flatMap((name) => COLUMNS_OF_A_ZONE.map((column) => label(`${column} ${name}`))),
  ];
  yield encoded(code === 1 ? `${names.join('\t')}\tMPM\n` : `${quotedHeader(names, ',').trimEnd()},MPM\n`);

  const verdict = ({ target, held, occurrenceTarget, occurrences }: Holding): string => {
    if (target <= 0 && occurrenceTarget <= 0) return '';
    return meets(held, missLevel * target) && meets(occurrences, missLevel * occurrenceTarget) ? 'yes' : 'no';
  };
  const cellsOf = (own: Holding, amount: number, contributed: number, met = verdict(own)): (string | number)[] => [
    ...[own.target, amount, contributed].map(sixDigits),
    ...[own.occurrenceTarget, own.occurrences, met],
  ];
  const totals = code === 1 ? evaluation.held : sumLines(amounts, features.count);
  yield* linesWithNames(project, (feature, nameOf) => {
    const overall = holdingAt(feature, features, evaluation);
    const met = asksForShareOfNothing(project, feature) ? 'no' : undefined;
    const byZone = zones.names.flatMap((_, zone) => {
      const at = zone * features.count + feature;
      const own = holdingAt(at, zones, evaluation.zones);
      return cellsOf(own, own.held, evaluation.zones.contributed[at]);
    });
    return [
      features.ids[feature],
      nameOf(feature),
      ...cellsOf(overall, totals[feature], overall.held, met),
      ...byZone,
      sixDigits(evaluation.sharesMet[feature]),
    ].join(separatorOf(code));
  });
}

function holdingAt(
  at: number,
  { targets, occurrenceTargets }: Pick<ZonedProject['features'], 'targets' | 'occurrenceTargets'>,
  { held, occurrences }: Pick<ZonedEvaluation, 'held' | 'occurrences'>,
): Holding {
  return { target: targets[at], held: held[at], occurrenceTarget: occurrenceTargets[at], occurrences: occurrences[at] };
}

/** `_zoneconnectivitysum`: the length that each zone shares with each other, and its own outer edges. Always with commas. */
export function* zoneConnectivityTable(
  project: ZonedProject & NamedProject,
  { zones: { sharedLengths } }: ZonedEvaluation,
  code: SaveCode,
): Content {
  const { count, names } = project.zones;
  const { label, encoded } = zoneLabels(project);
  const labels = names.map((name) => `"${label(name)}"`);
  yield encoded(`${[code === 1 ? '' : '"Zone_Connectivity_Sum"', ...labels].join()}\n`);
  for (const [zone, own] of labels.entries())
    yield encoded(
      `${[own, ...Array.from(sharedLengths.subarray(zone * count, (zone + 1) * count), sixDigits)].join()}\n`,
    );
}
