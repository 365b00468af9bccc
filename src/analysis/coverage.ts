import { targetsMet, type Evaluation } from '../project/evaluate.js';
import { hasZones, meets, type Project } from '../project/project.js';
import { sumLines } from '../base/sparse.js';
import { asksForShareOfNothing } from '../project/targets.js';
import { heldTowards } from '../project/zones/evaluate.js';
import { zoneTargetsOf, type ZoneTarget } from '../project/zones/measures.js';

/** One feature's amount target under a plan. The names are those of prioritizr's target coverage. */
export interface Coverage {
  readonly id: number;
  readonly feature: string;
  readonly met: boolean;
  readonly total_amount: number;
  readonly absolute_target: number;
  readonly absolute_held: number;
  readonly absolute_shortfall: number;
  /** Shares of the total amount. */
  readonly relative_target: number;
  readonly relative_held: number;
  /** A share of the target. */
  readonly relative_shortfall: number;
}

export function coverageOf(project: Project, { held }: Evaluation): Coverage[] {
  const { features, amounts } = project;
  const totals = sumLines(amounts, features.count);
  const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);
  return Array.from(features.targets, (target, feature) => {
    const met = meets(held[feature], target) && !asksForShareOfNothing(project, feature);
    const shortfall = met ? 0 : target - held[feature];
    return {
      id: features.ids[feature],
      feature: features.names[feature],
      met,
      total_amount: totals[feature],
      absolute_target: target,
      absolute_held: held[feature],
      absolute_shortfall: shortfall,
      relative_target: ratio(target, totals[feature]),
      relative_held: ratio(held[feature], totals[feature]),
      relative_shortfall: ratio(shortfall, target),
    };
  });
}

/** One target of a project with zones under a plan. */
export interface ZoneCoverage extends Pick<
  Coverage,
  'id' | 'feature' | 'met' | 'absolute_target' | 'absolute_held' | 'absolute_shortfall' | 'relative_shortfall'
> {
  /** Both are null for an overall target. */
  readonly zone_id: number | null;
  readonly zone: string | null;
  readonly kind: ZoneTarget['kind'];
}

/** Every target, overall or in one zone; undefined without zones. */
export function zoneCoverageOf(project: Project, { held, occurrences, zones }: Evaluation): ZoneCoverage[] | undefined {
  if (!hasZones(project) || !zones) return undefined;
  return zoneTargetsOf(project).map((own) => {
    const { feature, zone, kind, target } = own;
    const reached = heldTowards(own, { held, occurrences, zones });
    const met = meets(reached, target);
    const shortfall = met ? 0 : target - reached;
    return {
      id: project.features.ids[feature],
      feature: project.features.names[feature],
      zone_id: zone === undefined ? null : project.zones.ids[zone],
      zone: zone === undefined ? null : project.zones.names[zone],
      kind,
      met,
      absolute_target: target,
      absolute_held: reached,
      absolute_shortfall: shortfall,
      relative_shortfall: shortfall / target,
    };
  });
}

/** A feature's targets count as one. With zones, each counts by itself. */
export function countTargets(project: Project, evaluation: Evaluation): { all: number; met: number } {
  const { targeted, met } = targetsMet(project, evaluation);
  const each = zoneCoverageOf(project, evaluation);
  if (!each) return { all: targeted.length, met: met.length };
  const hopeless = targeted.filter((feature) => asksForShareOfNothing(project, feature));
  return { all: each.length + hopeless.length, met: each.filter((target) => target.met).length };
}
