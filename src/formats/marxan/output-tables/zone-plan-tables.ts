import type { Plan, ZonedProject } from '../../../project/project.js';
import { choiceCounts } from '../../../project/zones/evaluate.js';
import { integerRows } from '../../writing/bytes.js';
import { lines, type Content } from '../../writing/write-files.js';
import type { MarxanProject, SaveCode } from '../scenario.js';
import { quotedHeader, type NamedProject } from './cells.js';
import { matrixRow } from './plan-tables.js';
import { FOUR_SPACES, zoneLabels } from './zone-cells.js';

/** `_best` and `_r00001`: each unit's zone, by its id. */
export function zonePlanTable({ units, zones }: ZonedProject, plan: Plan, code: SaveCode): Content {
  const zoneIds = units.ids.map((_, unit) => zones.ids[plan[unit]]);
  return [code === 1 ? '' : 'planning_unit,zone\n', integerRows(units.ids, zoneIds, ',')];
}

/** `_ssoln`: the number of runs, and how many of them put the unit in each zone, last unit first. Code 1 is as in 2.01. */
export function* zoneFrequencyTable(
  project: ZonedProject & NamedProject,
  plans: readonly Plan[],
  code: SaveCode,
): Content {
  const { units, zones } = project;
  const { label, encoded } = zoneLabels(project);
  if (code !== 1) yield encoded(quotedHeader(['planning unit', 'number', ...zones.names.map(label)], ','));
  const counts = choiceCounts(zones, plans);
  const separator = code === 1 ? ' ' : ',';
  yield* lines(units.count, (row) => {
    const unit = units.count - 1 - row;
    const own = counts.subarray(unit * zones.count, (unit + 1) * zones.count);
    return [units.ids[unit], plans.length, own.join(separator)].join(separator);
  });
}

/** `_solutionsmatrix`: a row for each run and zone, and a column per unit. With `only`, the rows of that zone alone. */
export function* zoneMatrixTable(
  { units, zones, scenario }: ZonedProject & Pick<MarxanProject, 'scenario'>,
  plans: readonly Plan[],
  code: SaveCode,
  only?: number,
): Content {
  const separator = code === 3 ? ',' : FOUR_SPACES;
  if (scenario.matrixHeaders) yield `SolutionsMatrix${separator}${units.ids.join(separator)}\n`;
  for (const [run, plan] of plans.entries()) {
    for (const zone of only === undefined ? zones.ids.keys() : [only]) {
      if (scenario.matrixHeaders) yield `${only === undefined ? `Z${zone + 1}` : ''}S${run + 1}${separator}`;
      yield matrixRow(
        plan.map((own) => Number(own === zone)),
        separator,
      );
    }
  }
}
