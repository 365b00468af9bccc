import { basePenalty } from './base-penalty.js';
import { measureProspects } from './chances.js';
import { ClumpedFeature, isClumped } from './clumps.js';
import type { Evaluation } from './evaluation.js';
import { hasZones, LOCKED_OUT, meets, type Plan, type Project } from './project.js';
import { SeparatedFeature, separationShortfall, separationWanted } from './separation.js';
import { sumLines, sumOf } from '../base/sparse.js';
import { absentFeatures, asksForShareOfNothing, hasTarget } from './targets.js';
import { evaluateZones } from './zones/evaluate.js';

export type { Evaluation, LinkLengths } from './evaluation.js';

export function evaluatePlan(project: Project, plan: Plan): Evaluation {
  if (hasZones(project)) return evaluateZones(project, plan);
  const cost = sumOf(project.units.costs, plan);
  let selectedUnits = 0;
  for (let unit = 0; unit < project.units.count; unit++) selectedUnits += plan[unit];
  const { connectivity, linkLengths } = measureLinks(project, plan);
  const targets = measureTargets(project, plan);
  const prospects = (project.chances ?? []).map((chances) => measureProspects(project, chances, plan));
  const objective = cost + project.boundaryWeight * connectivity;
  const score = prospects.reduce((sum, { penalty }) => sum + penalty, objective + targets.penalty);
  return { objective, score, cost, selectedUnits, connectivity, linkLengths, ...targets, prospects };
}

/** The features that have a target, and those of them whose every target is met in full. */
export function targetsMet(project: Project, evaluation: Evaluation): { targeted: number[]; met: number[] } {
  const { features, chances = [] } = project;
  const targeted = [...features.ids.keys()].filter((feature) => hasTarget(project, feature));
  const met = targeted.filter(
    (feature) =>
      evaluation.sharesMet[feature] === 1 &&
      evaluation.separated[feature] >= separationWanted(project, feature) &&
      chances.every((_, kind) => !evaluation.prospects[kind].byFeature[feature].missed),
  );
  return { targeted, met };
}

/** What a plan holds, by feature. */
export type Holdings = Pick<Evaluation, 'held' | 'occurrences'>;

/** Plain sums, in which clumps play no part. Occurrences are only counted where some feature has a target for them. */
export function holdingsOf(project: Project, plan: Plan): Holdings {
  const held = sumLines(project.amounts, project.features.count, plan);
  return {
    held,
    occurrences: project.features.occurrenceTargets.some(Boolean) ? countOccurrences(project, plan) : held,
  };
}

/** A fraction of a unit holds that share of each amount, and of each occurrence. */
export function holdingsOfFractions({ amounts, features }: Project, fractions: Float64Array): Holdings {
  const shares = new Float64Array(amounts.values.length);
  fractions.forEach((fraction, unit) => shares.fill(fraction, amounts.starts[unit], amounts.starts[unit + 1]));
  const totalsOf = (values: Float64Array): Float64Array => sumLines({ ...amounts, values }, features.count);
  return { held: totalsOf(shares.map((share, at) => share * amounts.values[at])), occurrences: totalsOf(shares) };
}

/** By feature: how many of the chosen units have a row for it. */
export function countOccurrences({ amounts, features }: Project, chosen: Uint8Array): Float64Array {
  const { starts, indices } = amounts;
  const counts = new Float64Array(features.count);
  for (let unit = 0; unit < chosen.length; unit++) {
    if (!chosen[unit]) continue;
    for (let at = starts[unit], end = starts[unit + 1]; at < end; at++) counts[indices[at]]++;
  }
  return counts;
}

function measureLinks({ links, units }: Project, plan: Plan): Pick<Evaluation, 'connectivity' | 'linkLengths'> {
  const { directed, from, to, lengths, outerEdges } = links;
  let inside = 0;
  let leaving = 0;
  /** On the edge, but free of charge when links are directed. */
  let exempt = 0;
  let outside = 0;
  for (let link = 0; link < lengths.length; link++) {
    if (plan[from[link]]) {
      if (plan[to[link]]) inside += lengths[link];
      else if (directed && units.statuses[to[link]] === LOCKED_OUT) exempt += lengths[link];
      else leaving += lengths[link];
    } else if (plan[to[link]]) exempt += lengths[link];
    else outside += lengths[link];
  }
  let outer = 0;
  for (let unit = 0; unit < outerEdges.length; unit++) {
    if (plan[unit]) outer += outerEdges[unit];
    else outside += outerEdges[unit];
  }
  const edge = leaving + exempt + outer;
  return {
    connectivity: directed ? leaving : links.countInside ? outer + 2 * inside : edge,
    linkLengths: { total: inside + edge + outside, inside, edge, outside },
  };
}

type TargetMeasures = Omit<
  Evaluation,
  'objective' | 'score' | 'cost' | 'selectedUnits' | 'connectivity' | 'linkLengths' | 'prospects'
>;

/** `holdings` may be those of fractions that the plan rounds up. */
export function measureTargets(project: Project, plan: Plan, holdings?: Holdings): TargetMeasures {
  const { features, missLevel } = project;
  const held = holdings?.held ?? sumLines(project.amounts, features.count, plan);
  const occurrences = holdings?.occurrences ?? countOccurrences(project, plan);
  const sharesMet = new Float64Array(features.count).fill(1);
  const reportedMet = new Uint8Array(features.count).fill(1);
  const separated = new Float64Array(features.count);
  const kinds = [
    { achieved: held, targets: features.targets },
    { achieved: occurrences, targets: features.occurrenceTargets },
  ];
  const totals = { penalty: 0, shortfall: 0, missingFeatures: 0, leastShareMet: 1 };
  // Any other miss level is missed by holding nothing.
  if (missLevel === 0) for (const feature of absentFeatures(project)) reportedMet[feature] = 0;
  for (let feature = 0; feature < features.count; feature++) {
    if (isClumped(project, feature))
      ({ held: held[feature], occurrences: occurrences[feature] } = new ClumpedFeature(project, feature).measure(plan));
    const apart = separationWanted(project, feature);
    separated[feature] =
      apart > 0
        ? new SeparatedFeature(project, feature).count(plan, apart)
        : (project.separation?.counts[feature] ?? 0);
    if (separated[feature] < apart) reportedMet[feature] = 0;
    if (asksForShareOfNothing(project, feature)) reportedMet[feature] = sharesMet[feature] = 0;
    let targetsSet = 0;
    let missingShares = 0;
    for (const { achieved, targets } of kinds) {
      const target = targets[feature];
      if (target <= 0) continue;
      targetsSet++;
      if (!meets(achieved[feature], missLevel * target)) reportedMet[feature] = 0;
      if (meets(achieved[feature], target)) continue;
      totals.shortfall += target - achieved[feature];
      missingShares += (target - achieved[feature]) / target;
      sharesMet[feature] = Math.min(sharesMet[feature], achieved[feature] / target);
    }
    const factor = features.penaltyFactors[feature];
    const missing = missingShares / (targetsSet || 1) + separationShortfall(separated[feature], apart);
    if (missing > 0 && factor > 0) totals.penalty += factor * basePenalty(project, feature) * missing;
    totals.missingFeatures += 1 - reportedMet[feature];
    totals.leastShareMet = Math.min(totals.leastShareMet, sharesMet[feature]);
  }
  return { ...totals, held, occurrences, sharesMet, reportedMet, separated };
}
