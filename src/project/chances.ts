import { holdersOf } from './lookups.js';
import { normalBelow, normalQuantile } from '../base/normal.js';
import { meets, type Chances, type Plan, type Project } from './project.js';
import { sumOf } from '../base/sparse.js';

/** How likely a plan is to hold a feature's target, by the normal approximation. */
export interface Prospect {
  readonly expected: number;
  readonly variance: number;
  /** (target − expected) ÷ √variance. Where there is no variance, Marxan's 4. */
  readonly z: number;
  readonly chance: number;
  readonly missed: boolean;
  /** (confidence − chance) ÷ confidence, which is negative where it is passed; 0 where none is asked for. */
  readonly shortfall: number;
}

/** One feature whose amounts may be absent, each by a chance of its own. Arrays are by holder. */
export class UncertainFeature {
  readonly holders: Int32Array;
  readonly means: Float64Array;
  readonly variances: Float64Array;
  readonly target: number;
  readonly confidence: number;

  constructor(project: Project, chances: Chances, feature: number) {
    const { units, amounts } = holdersOf(project, feature);
    const presence = holdersOf(project, feature, chances.presence).amounts;
    this.holders = units;
    this.means = amounts.map((amount, at) => amount * presence[at]);
    this.variances = amounts.map((amount, at) => amount * amount * presence[at] * (1 - presence[at]));
    this.target = project.features.targets[feature];
    this.confidence = chances.confidences[feature];
  }

  /**
   * The confidence is reached when Σ mean − deviations·√(Σ variance) meets the target. Certainty has no number of
   * deviations, so there only the amounts without variance count.
   */
  requirement(): { means: Float64Array; deviations: number } {
    if (this.confidence < 1) return { means: this.means, deviations: normalQuantile(this.confidence) };
    return { means: this.means.map((mean, at) => (this.variances[at] > 0 ? 0 : mean)), deviations: 0 };
  }

  sumIn(plan: Plan, values: Float64Array): number {
    return sumOf(values.filter((_, at) => plan[this.holders[at]]));
  }

  reaches(plan: Plan, { means, deviations } = this.requirement()): boolean {
    return meets(this.sumIn(plan, means) - deviations * Math.sqrt(this.sumIn(plan, this.variances)), this.target);
  }

  measure(plan: Plan): Prospect {
    const { target, confidence } = this;
    const expected = this.sumIn(plan, this.means);
    const variance = this.sumIn(plan, this.variances);
    const z = variance > 0 ? (target - expected) / Math.sqrt(variance) : 4;
    const missed = confidence > 0 && !this.reaches(plan);
    const certain = confidence === 1 && !missed;
    const chance = variance > 0 && !certain ? normalBelow(-z) : Number(meets(expected, target));
    return { expected, variance, z, chance, missed, shortfall: confidence > 0 ? 1 - chance / confidence : 0 };
  }
}

/** A plan under one kind of chance. */
export interface Prospects {
  readonly byFeature: readonly Prospect[];
  /** weight × Σ shortfall over the features that miss their confidence. */
  readonly penalty: number;
}

export function measureProspects(project: Project, chances: Chances, plan: Plan): Prospects {
  const byFeature = Array.from(project.features.ids, (_, feature) =>
    new UncertainFeature(project, chances, feature).measure(plan),
  );
  const shortfalls = byFeature.map(({ missed, shortfall }) => (missed ? Math.max(0, shortfall) : 0));
  return { byFeature, penalty: chances.weight * sumOf(shortfalls) };
}
