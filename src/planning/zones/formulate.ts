import { sumOf, transpose, type Sparse } from '../../base/sparse.js';
import type { UnreachableTarget } from '../../criteria/requirements.js';
import { ArcBuilder } from '../../problem/problem.js';
import { makeZoning, type Zoning } from '../../problem/zoning.js';
import { meets, TARGET_ROUNDING, type ZonedProject } from '../../project/project.js';
import { priceOfMissing } from '../../project/zones/evaluate.js';
import { gainsByChoice, signsOf, zoneTargetsOf, type ZoneTarget } from '../../project/zones/measures.js';
import type { ZoneLimit } from '../../project/zones/zones.js';
import { mostHeld } from '../../solver/zones/restrict.js';

/** A project as a zoning with hard targets. Its objective leaves out the outer edges, which every plan pays for. */
export interface ZoneFormulation {
  readonly project: ZonedProject;
  readonly zoning: Zoning;
  /** What the first rows stand for. Features with a penalty factor of 0 have none. */
  readonly targets: readonly ZoneTarget[];
  /** What the other rows stand for: 1 for at least the limit's bound, and -1 for at most. */
  readonly limitRows: readonly { readonly limit: ZoneLimit; readonly sign: number }[];
  /** By target: how much its row asks for, which is all that is available where it is out of reach. */
  readonly wanted: Float64Array;
  readonly unreachableTargets: readonly UnreachableTarget[];
}

export function formulateZones(project: ZonedProject): ZoneFormulation {
  const { units, features, zones } = project;
  const targets = zoneTargetsOf(project).filter(({ feature }) => features.penaltyFactors[feature] > 0);
  const limitRows = zones.limits.flatMap((limit) => signsOf(limit).map((sign) => ({ limit, sign })));
  const rowCount = targets.length + limitRows.length;
  const byRow = withLimits(transpose(gainsByChoice(project, targets), targets.length), project, limitRows);
  const unbounded = makeZoning({
    size: units.count,
    zones: zones.count,
    ...objectiveTerms(project),
    targets: new Float64Array(rowCount),
    penalties: new Float64Array(rowCount).fill(Infinity),
    byChoice: transpose(byRow, zones.costs.length),
  });
  const available = mostHeld(unbounded);
  const wanted = Float64Array.from(targets, ({ target }, row) =>
    meets(available[row], target) ? target : available[row],
  );
  const unreachableTargets = targets.flatMap((own, row) =>
    wanted[row] === own.target ? [] : { ...namesOf(project, own), available: available[row] },
  );
  const bounds = [...wanted, ...limitRows.map(({ limit, sign }) => sign * limit.bound)];
  // Half of the allowed rounding is left for the solver's own sums.
  const rowTargets = Float64Array.from(bounds, (bound) => bound - 0.5 * TARGET_ROUNDING * Math.abs(bound));
  return {
    project,
    zoning: makeZoning({ ...unbounded, targets: rowTargets }),
    targets,
    limitRows,
    wanted,
    unreachableTargets,
  };
}

/** The zoning in which each target may be missed, at the given price for the whole of it. Limits stay hard. */
export function withSoftTargets({ zoning, targets }: ZoneFormulation, priceOf: (target: ZoneTarget) => number): Zoning {
  const penalties = zoning.penalties.slice();
  targets.forEach((target, row) => (penalties[row] = priceOf(target) / target.target));
  return makeZoning({ ...zoning, penalties });
}

/** The zoning that minimises the Score. What is out of reach is missed by every plan, and so goes into its constant. */
export function scoreZoning(formulation: ZoneFormulation): Zoning {
  const { project, targets, wanted } = formulation;
  const priceOf = ({ feature }: ZoneTarget): number => priceOfMissing(project, feature);
  const zoning = withSoftTargets(formulation, priceOf);
  const unseen = targets.reduce((sum, own, row) => sum + priceOf(own) * (1 - wanted[row] / own.target), 0);
  return makeZoning({ ...zoning, constant: zoning.constant + unseen });
}

/** A target as its user knows it. */
export function namesOf(
  { features, zones }: ZonedProject,
  { feature, zone, kind, target }: ZoneTarget,
): Omit<UnreachableTarget, 'available'> {
  const where = zone === undefined ? {} : { zoneId: zones.ids[zone], zoneName: zones.names[zone] };
  return { featureId: features.ids[feature], featureName: features.names[feature], kind, target, ...where };
}

/**
 * Half of the charge within a zone is put on each end of a link as a cost, so that links are left to charge only for
 * differing zones. A charge that is the same within every zone is paid by every plan, and so goes into the constant.
 */
function objectiveTerms({
  units,
  links,
  zones,
  boundaryWeight,
}: ZonedProject): Pick<Zoning, 'constant' | 'costs' | 'arcs' | 'charges'> {
  const { count, boundaryCosts, permitted } = zones;
  const within = zones.ids.map((_, zone) => boundaryCosts[zone * count + zone]);
  const common = within.every((charge) => charge === within[0]) ? within[0] : 0;
  const charges = boundaryCosts.map((charge, at) => charge - (within[Math.floor(at / count)] + within[at % count]) / 2);
  const weights = links.lengths.map((length) => boundaryWeight * length);
  const halves = new Float64Array(units.count);
  const arcs = new ArcBuilder(weights.length);
  const isCharged = charges.some(Boolean);
  weights.forEach((weight, link) => {
    halves[links.from[link]] += weight / 2;
    halves[links.to[link]] += weight / 2;
    if (isCharged) arcs.add(links.from[link], links.to[link], weight, weight);
  });
  const costs = zones.costs.map((cost, choice) =>
    permitted[choice] ? cost + halves[Math.floor(choice / count)] * (within[choice % count] - common) : Infinity,
  );
  return { constant: common * sumOf(weights), costs, arcs: arcs.build(units.count), charges };
}

/** The rows of the targets, followed by those of the limits. */
function withLimits(byRow: Sparse, { zones }: ZonedProject, limitRows: ZoneFormulation['limitRows']): Sparse {
  if (limitRows.length === 0) return byRow;
  const starts = Array.from(byRow.starts);
  let size = byRow.indices.length;
  const indices = new Int32Array(size + limitRows.length * zones.costs.length);
  const values = new Float64Array(indices.length);
  indices.set(byRow.indices);
  values.set(byRow.values);
  for (const { limit, sign } of limitRows) {
    limit.values.forEach((value, choice) => {
      if (value === 0 || !zones.permitted[choice]) return;
      indices[size] = choice;
      values[size++] = sign * value;
    });
    starts.push(size);
  }
  return { starts: Int32Array.from(starts), indices, values };
}
