import type { Project } from './project.js';
import { separationWanted } from './separation.js';
import { sumLines } from '../base/sparse.js';

/** Whether a feature's target is a share of a total of 0. That comes to 0, and yet no plan meets it. */
export function asksForShareOfNothing({ features }: Project, feature: number): boolean {
  return features.proportions[feature] > 0 && features.targets[feature] === 0;
}

export function hasTarget(project: Project, feature: number): boolean {
  const { targets, occurrenceTargets } = project.features;
  return (
    targets[feature] > 0 ||
    occurrenceTargets[feature] > 0 ||
    separationWanted(project, feature) > 0 ||
    asksForShareOfNothing(project, feature)
  );
}

/** The features that have a target, and occur in no unit. An amount of 0 serves only a target of occurrences. */
export function absentFeatures(project: Project): number[] {
  const { features, amounts } = project;
  const { indices, values } = amounts;
  const occurs = new Uint8Array(features.count);
  for (let at = 0, left = features.count; at < indices.length && left > 0; at++) {
    const feature = indices[at];
    if (occurs[feature] || (values[at] === 0 && (features.targets[feature] > 0 || features.proportions[feature] > 0)))
      continue;
    occurs[feature] = 1;
    left--;
  }
  return [...occurs.keys()].filter((feature) => !occurs[feature] && hasTarget(project, feature));
}

/** The same project with each amount target set from the feature's total amount. */
export function withTargets<Kind extends Project>(
  project: Kind,
  targetFor: (total: number) => number,
  proportion = -1,
): Kind {
  const { features, amounts } = project;
  const targets = sumLines(amounts, features.count).map(targetFor);
  return {
    ...project,
    features: { ...features, targets, proportions: new Float64Array(features.count).fill(proportion) },
  };
}

export function withRelativeTarget<Kind extends Project>(project: Kind, share: number): Kind {
  return withTargets(project, (total) => share * total, share);
}

/** One end of a log-linear scale: features beyond `total` get `share`, kept between two amounts. */
export interface ScaleEnd {
  readonly total: number;
  readonly share: number;
  readonly least: number;
  readonly most: number;
}

/** A feature with a total of 0 keeps the rare end's share, so that it is known to have a target. */
export function withLogLinearTargets<Kind extends Project>(
  project: Kind,
  rare: ScaleEnd,
  common: ScaleEnd,
  cap: number,
): Kind {
  const { features } = withTargets(project, (total) => logLinearTarget(total, rare, common, cap));
  const proportions = sumLines(project.amounts, features.count).map((total) => (total === 0 ? rare.share : -1));
  return { ...project, features: { ...features, proportions } };
}

/** Between the ends, the share changes evenly with the logarithm of the total. No target passes the cap or the total. */
export function logLinearTarget(total: number, rare: ScaleEnd, common: ScaleEnd, cap: number): number {
  const end = total < rare.total ? rare : total > common.total ? common : undefined;
  const along = Math.log(total / rare.total) / Math.log(common.total / rare.total) || 0;
  const target = end
    ? Math.min(end.most, Math.max(end.least, end.share * total))
    : total * (rare.share + (common.share - rare.share) * along);
  return Math.min(target, cap, total);
}
