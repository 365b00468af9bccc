import { basePenalty } from '../../../project/base-penalty.js';
import { countOccurrences } from '../../../project/evaluate.js';
import { LOCKED_IN, LOCKED_OUT, type Project } from '../../../project/project.js';
import { sumLines } from '../../../base/sparse.js';
import type { SaveCode } from '../scenario.js';
import { integerRows } from '../../writing/bytes.js';
import { fixed, linesWithNames, separatorOf, significant, type NamedProject } from './cells.js';
import { lines, type Content } from '../../writing/write-files.js';

/** How Marxan writes a value that was not given. */
const UNSET = fixed(-1);

export const TOTAL_AREA_COLUMNS =
  'spname,spindex,totalarea,reservedarea,excludedarea,targetarea,totalocc,reservedocc,excludedocc,targetocc';

function header(names: string, separator: string): string {
  return `${names.replaceAll(',', separator)}\n`;
}

/** `_penalty`: each feature's base penalty. */
export function* penaltyTable(project: Project, code: SaveCode): Content {
  const { count, ids } = project.features;
  const separator = separatorOf(code);
  yield header('spid,penalty', separator);
  yield* lines(count, (feature) => `${ids[feature]}${separator}${significant(basePenalty(project, feature))}`);
}

/** `_penalty_planning_units`: each unit's status. Marxan adds its annealing's random start, which we do not have. */
export function statusTable({ units }: Project, code: SaveCode): Content {
  const separator = separatorOf(code);
  return [header('puid,R', separator), integerRows(units.ids, units.statuses, separator)];
}

/** `_richness`: how many features each unit has a row for. */
export function richnessTable({ units, amounts: { starts } }: Project, code: SaveCode): Content {
  const separator = separatorOf(code);
  const richness = starts.subarray(1).map((end, unit) => end - starts[unit]);
  return [header('puid,richness', separator), integerRows(units.ids, richness, separator)];
}

/** `_totalareas` and MarOptTotalAreas.csv: last feature first, because callers read them in step with `_mv` files. */
export function* totalAreasTable(project: Project, code: SaveCode): Content {
  const { units, features, amounts } = project;
  const groups = [
    new Uint8Array(units.count).fill(1),
    units.statuses.map((status) => Number(status === LOCKED_IN)),
    units.statuses.map((status) => Number(status === LOCKED_OUT)),
  ];
  const areas = [...groups.map((group) => sumLines(amounts, features.count, group)), features.targets];
  const occurrences = [...groups.map((group) => countOccurrences(project, group)), features.occurrenceTargets];
  const separator = separatorOf(code);
  yield header(TOTAL_AREA_COLUMNS, separator);
  yield* lines(features.count, (row) => {
    const feature = features.count - 1 - row;
    return [
      features.ids[feature],
      row,
      ...areas.map((column) => significant(column[feature])),
      ...occurrences.map((column) => column[feature]),
    ].join(separator);
  });
}

/** `_spec.csv`: the features as they were understood. */
export function* featureTable(project: NamedProject): Content {
  const { features, clumping, separation, chances = [] } = project;
  yield 'id,name,target,prop,type,spf,target2,targetocc,sepdistance,sepnum,ptarget1d,ptarget2d\n';
  yield* linesWithNames(project, (feature, nameOf) =>
    [
      features.ids[feature],
      nameOf(feature),
      fixed(features.targets[feature]),
      fixed(features.proportions[feature]),
      features.types[feature],
      fixed(features.penaltyFactors[feature]),
      fixed(clumping?.leastSizes[feature] ?? 0),
      features.occurrenceTargets[feature],
      fixed(separation?.distances[feature] ?? 0),
      separation?.counts[feature] ?? 0,
      ...['1D', '2D'].map((wanted) => fixed(chances.find(({ kind }) => kind === wanted)?.confidences[feature] ?? -1)),
    ].join(','),
  );
}

/** `_pu.csv`: the units as they were understood. */
export function* unitTable({ units: { count, ids, statuses, costs, locations, lossChances } }: Project): Content {
  yield 'id,status,cost,prob,xloc,yloc\n';
  yield* lines(count, (unit) => {
    const place = locations ? `${fixed(locations.x[unit])},${fixed(locations.y[unit])}` : `${UNSET},${UNSET}`;
    return `${ids[unit]},${statuses[unit]},${fixed(costs[unit])},${fixed(lossChances?.[unit] ?? 0)},${place}`;
  });
}
