import { figure } from '../../base/figures.js';
import { meets, type Project } from '../../project/project.js';
import { extremeUnder, signsOf, sumUnder } from '../../project/zones/measures.js';
import type { ZoneLimit, Zones } from '../../project/zones/zones.js';
import type { Constraint } from '../criterion.js';

/** The budgets and limits of a project with zones. Their rows are made with the zoning. */
export function zoneLimits({ zones }: Project): Constraint[] {
  return zones?.limits.map((limit) => asConstraint(zones, limit)) ?? [];
}

function asConstraint(zones: Zones, limit: ZoneLimit): Constraint {
  const { name, bound } = limit;
  return {
    name,
    isKeptBy: (plan) => signsOf(limit).every((sign) => meets(sign * sumUnder(limit, plan), sign * bound)),
    without: (other) => ({
      ...other,
      zones: other.zones && { ...other.zones, limits: other.zones.limits.filter((kept) => kept !== limit) },
    }),
    outOfReach() {
      for (const sign of signsOf(limit)) {
        const extreme = extremeUnder(zones, limit, sign);
        if (meets(sign * extreme, sign * bound)) continue;
        return sign < 0
          ? `${name}: in the zones that the units may lie in, the least is ${figure(extreme)}. Raise it.`
          : `${name}: in the zones that the units may lie in, the most is ${figure(extreme)}. Lower it.`;
      }
    },
    ...(limit.softensTargets && { softensTargets: { key: 'COSTTHRESH', value: bound } }),
  };
}
