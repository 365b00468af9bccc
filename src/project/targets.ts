import type { Project } from './project.js';
import { separationWanted } from './separation.js';

/** Whether a feature's target is a share of a total of 0. That comes to 0, and yet no plan meets it. */
export function asksForShareOfNothing({ features }: Project, feature: number): boolean {
  return features.proportions[feature] > 0 && features.targets[feature] === 0;
}

export function hasTarget(project: Project, feature: number): boolean {
  const { targets, occurrenceTargets, count } = project.features;
  const { zones } = project;
  return (
    zones?.ids.some(
      (_, zone) => zones.targets[zone * count + feature] + zones.occurrenceTargets[zone * count + feature] > 0,
    ) ||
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
