import { UncertainFeature } from '../project/chances.js';
import { ClumpedFeature, isClumped } from '../project/clumps.js';
import { countOccurrences } from '../project/evaluate.js';
import { everyAvailableUnit, lockedInUnits } from '../project/lookups.js';
import { meets, type Project } from '../project/project.js';
import { ChanceRule } from './targets/probabilities.js';
import { ClumpRule } from './targets/clumps.js';
import type { Rule } from '../problem/rule.js';
import { SeparationRule } from './targets/separation.js';
import { SeparatedFeature, separationWanted } from '../project/separation.js';
import { sumLines } from '../base/sparse.js';

/** A target that exceeds all that the available units can give. Plans then give all of that. */
export interface UnreachableTarget {
  readonly featureId: number;
  readonly featureName: string;
  /** `separation` counts units that lie apart, and `probability` is a chance of meeting the amount. */
  readonly kind: 'amount' | 'occurrences' | 'separation' | 'probability';
  readonly target: number;
  readonly available: number;
}

/** A target on a plain sum over the selected units. */
export interface LinearTarget {
  readonly feature: number;
  readonly kind: 'amount' | 'occurrences';
  readonly target: number;
  readonly available: number;
}

/** What the features ask of a plan. */
export interface Requirements {
  readonly linear: LinearTarget[];
  /** For clumps, separation and probabilities. */
  readonly rules: Rule[];
  /** The holders of features whose probability target is out of reach. */
  readonly fixedIn: number[];
  readonly unreachable: UnreachableTarget[];
  /** What a user should know about how targets were found to be out of reach. */
  readonly notices: string[];
}

/** A feature with a penalty factor of 0 asks for nothing but its probability, which that factor never weighs. */
export function requirementsOf(project: Project): Requirements {
  const { features } = project;
  const found: Requirements = { linear: [], rules: [], fixedIn: [], unreachable: [], notices: [] };
  const open = everyAvailableUnit(project);
  const supply = sumLines(project.amounts, features.count, open);
  const holders = features.occurrenceTargets.some(Boolean) ? countOccurrences(project, open) : supply;

  for (let feature = 0; feature < features.count; feature++) {
    /** The target, or as much of it as can be had. */
    const reachable = (kind: UnreachableTarget['kind'], target: number, available: number): number => {
      if (meets(available, target) && kind !== 'probability') return target;
      found.unreachable.push({
        featureId: features.ids[feature],
        featureName: features.names[feature],
        kind,
        target,
        available,
      });
      return available;
    };
    const [target, occurrenceTarget] = [features.targets[feature], features.occurrenceTargets[feature]];
    const counts = features.penaltyFactors[feature] > 0;
    if (counts && isClumped(project, feature)) {
      const clumped = new ClumpedFeature(project, feature);
      const most = clumped.measure(open);
      const held = reachable('amount', target, most.held);
      const occurrences = reachable('occurrences', occurrenceTarget, most.occurrences);
      if (held > 0 || occurrences > 0) found.rules.push(new ClumpRule(clumped, { held, occurrences }, open));
    } else if (counts) {
      const targets: LinearTarget[] = [
        { feature, kind: 'amount', target, available: supply[feature] },
        { feature, kind: 'occurrences', target: occurrenceTarget, available: holders[feature] },
      ];
      for (const linear of targets.filter((candidate) => candidate.target > 0)) {
        reachable(linear.kind, linear.target, linear.available);
        found.linear.push(linear);
      }
    }
    const apart = counts ? separationWanted(project, feature) : 0;
    if (apart > 0) {
      const separated = new SeparatedFeature(project, feature);
      const { units, isLargest } = separated.scatter(separated.qualifying(open), apart);
      const wanted = reachable('separation', apart, units.length);
      if (!isLargest)
        found.notices.push(
          `Feature ${features.ids[feature]}: no more than ${wanted} separated units were found, but it is not proven that ${apart} cannot be. Plans and the proof are for ${wanted}.`,
        );
      // The penalty is the same for none as for one.
      if (wanted > 1) found.rules.push(new SeparationRule(separated, wanted, open));
    }
    for (const chances of project.chances ?? []) {
      if (chances.weight === 0 || chances.confidences[feature] <= 0) continue;
      const uncertain = new UncertainFeature(project, chances, feature);
      const rule = new ChanceRule(uncertain, open);
      const safest = rule.safestPlan(lockedInUnits(project));
      if (rule.charge(safest) === 0) {
        found.rules.push(rule);
        continue;
      }
      reachable('probability', uncertain.confidence, uncertain.measure(open).chance);
      for (const unit of uncertain.holders) found.fixedIn.push(unit);
    }
  }
  return found;
}
