import type { Project } from './project.js';
import { sumLines } from './sparse.js';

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

/** Between the ends, the share changes evenly with the logarithm of the total. No target passes the cap or the total. */
export function logLinearTarget(total: number, rare: ScaleEnd, common: ScaleEnd, cap: number): number {
  const end = total < rare.total ? rare : total > common.total ? common : undefined;
  const along = Math.log(total / rare.total) / Math.log(common.total / rare.total) || 0;
  const target = end
    ? Math.min(end.most, Math.max(end.least, end.share * total))
    : total * (rare.share + (common.share - rare.share) * along);
  return Math.min(target, cap, total);
}
