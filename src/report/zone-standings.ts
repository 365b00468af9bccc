import { zoneCoverageOf } from '../analysis/coverage.js';
import type { Outcome } from '../analysis/outcome.js';
import type { ZonedProject } from '../project/project.js';
import { contributionOf, zoneTargetsOf, type ZoneTarget } from '../project/zones/measures.js';

/** How a plan stands to one target. */
export interface Standing extends ZoneTarget {
  readonly held: number;
  readonly met: boolean;
}

export function standingsOf(project: ZonedProject, { evaluation }: Outcome): Standing[] {
  const targets = zoneTargetsOf(project);
  const coverage = zoneCoverageOf(project, evaluation) ?? [];
  return coverage.map(({ absolute_held: held, met }, at) => ({ ...targets[at], held, met }));
}

/** By zone and feature: the number of units that count towards an overall target of occurrences. */
export function contributingUnits(project: ZonedProject, { plan }: Outcome): Float64Array {
  const { amounts, features, zones } = project;
  const counts = new Float64Array(zones.count * features.count);
  plan.forEach((zone, unit) => {
    for (let at = amounts.starts[unit]; at < amounts.starts[unit + 1]; at++)
      if (amounts.values[at] * contributionOf(project, at, zone) > 0)
        counts[zone * features.count + amounts.indices[at]]++;
  });
  return counts;
}
