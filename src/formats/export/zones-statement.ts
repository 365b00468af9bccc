import type { TargetKind } from '../../criteria/criterion.js';
import { formulateZones, scoreZoning, type ZoneFormulation } from '../../planning/zones/formulate.js';
import { withoutHopelessThreshold } from '../../planning/zones/threshold.js';
import { asBinary } from '../../problem/zoning-as-binary.js';
import type { ZonedProject } from '../../project/project.js';
import { constantOf } from '../../project/zones/measures.js';
import { UNLOCKED } from '../../project/zones/zones.js';
import { featureRemark, label, oneLine, type GivenRow, type Statement } from './statement.js';

/** A column for each unit in each zone. Links have a column for each zone where that is exact, or else for each pair of zones. */
export function zonesStatement(given: ZonedProject, targetKind: TargetKind): Statement {
  const notices: string[] = [];
  const project = withoutHopelessThreshold(given, notices);
  const { units, zones } = project;
  const formulation = formulateZones(project);
  const { problem, pairs, ties } = asBinary(targetKind === 'soft' ? scoreZoning(formulation) : formulation.zoning);
  const choices = zones.costs.length;
  const unitOf = (choice: number): number => Math.floor(choice / zones.count);
  const placed = (unit: number, zone: number): string => `${label(units.ids[unit])}_${label(zones.ids[zone])}`;
  return {
    problem: { ...problem, constant: problem.constant + constantOf(project) },
    remarks: [
      ...notices,
      ...zones.names.map((name, zone) => `Zone ${zones.ids[zone]}: ${oneLine(name)}`),
      'x_I_Z is 1 if unit I lies in zone Z.',
      ...(problem.arcs.heads.length > 0 ? ['y_I_Z_K_Z is 1 if unit I lies in zone Z and unit K does not.'] : []),
      ...(pairs.length > 0 ? ['both_I_Z_K_W is 1 if unit I lies in zone Z and unit K in zone W.'] : []),
    ],
    integers: choices,
    givenRows: [...targetRows(formulation), ...limitRows(formulation)],
    othersAreEquations: true,
    otherRowName(at) {
      const { 0: choice, 1: pair } = ties[at].units;
      const unit = unitOf(choice);
      if (at < 2 * units.count) return `one_zone_${label(units.ids[unit])}`;
      const { from, to } = pairs[pair - choices];
      return `link_${placed(unit, choice % zones.count)}_${label(units.ids[unit === from ? to : from])}`;
    },
    columnName(column) {
      if (column < choices) return `x_${placed(unitOf(column), column % zones.count)}`;
      const { from, fromZone, to, toZone } = pairs[column - choices];
      return `both_${placed(from, fromZone)}_${placed(to, toZone)}`;
    },
    fixed(column) {
      if (column >= choices || zones.permitted[column]) return undefined;
      const isLocked = zones.locks[unitOf(column)] !== UNLOCKED;
      return { value: 0, reason: isLocked ? 'locked to another zone' : 'not a permitted zone' };
    },
  };
}

function targetRows({ project: { features, zones }, targets, wanted }: ZoneFormulation): GivenRow[] {
  return targets.map(({ feature, zone, kind, target }, row) => {
    const lowered = wanted[row] === target ? '' : ` (all that is available of a target of ${target})`;
    return {
      name: `${kind}_${label(features.ids[feature])}${zone === undefined ? '' : `_in_${label(zones.ids[zone])}`}`,
      remark: featureRemark(features, feature) + lowered,
      target: wanted[row],
    };
  });
}

function limitRows({ project, limitRows: rows }: ZoneFormulation): GivenRow[] {
  return rows.map(({ limit, sign }) => ({
    name: `limit_${project.zones.limits.indexOf(limit) + 1}_${sign > 0 ? 'least' : 'most'}`,
    remark: oneLine(limit.name),
    target: sign * limit.bound,
  }));
}
