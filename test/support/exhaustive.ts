// An independent answer: the objective and the targets worked out from their definitions, sharing no code with the solver.
import { basePenalty } from '../../src/project/base-penalty.js';

/** What a plan holds of each feature: amounts and occurrences. */
export function holdings({ amounts, features }, plan) {
  const amount = new Array(features.count).fill(0);
  const occurrences = new Array(features.count).fill(0);
  for (let unit = 0; unit < plan.length; unit++) {
    for (let at = amounts.starts[unit]; plan[unit] && at < amounts.starts[unit + 1]; at++) {
      amount[amounts.indices[at]] += amounts.values[at];
      occurrences[amounts.indices[at]]++;
    }
  }
  return { amount, occurrences };
}

export function objectiveByDefinition({ units, links, boundaryWeight }, plan) {
  let total = 0;
  for (let unit = 0; unit < units.count; unit++) {
    if (plan[unit]) total += units.costs[unit] + boundaryWeight * links.outerEdges[unit];
  }
  for (let link = 0; link < links.from.length; link++) {
    const [from, to] = [links.from[link], links.to[link]];
    const counts = links.directed ? plan[from] && !plan[to] && units.statuses[to] !== 3 : plan[from] !== plan[to];
    total += boundaryWeight * links.lengths[link] * (links.countInside ? 2 * plan[from] * plan[to] : Number(counts));
  }
  return total;
}

export function keepsLocks({ units }, plan) {
  return units.statuses.every((status, unit) => status !== (plan[unit] ? 3 : 2));
}

/** A test of whether a plan meets every reachable target, and holds all that is available for the others. */
export function targetCheck(project) {
  const { units, features, amounts } = project;
  const available = holdings(
    project,
    units.statuses.map((status) => Number(status !== 3)),
  );
  const takesAll = (feature) =>
    features.penaltyFactors[feature] > 0 &&
    features.targets[feature] > 0 &&
    features.targets[feature] >= available.amount[feature];
  const required = [...units.statuses.keys()].filter((unit) => {
    for (let at = amounts.starts[unit]; units.statuses[unit] !== 3 && at < amounts.starts[unit + 1]; at++) {
      if (amounts.values[at] > 0 && takesAll(amounts.indices[at])) return true;
    }
    return false;
  });
  return (plan) => {
    if (!required.every((unit) => plan[unit])) return false;
    const held = holdings(project, plan);
    return held.amount.every(
      (amount, feature) =>
        features.penaltyFactors[feature] === 0 ||
        ((takesAll(feature) || amount >= features.targets[feature] * (1 - 1e-14)) &&
          held.occurrences[feature] >= Math.min(features.occurrenceTargets[feature], available.occurrences[feature])),
    );
  };
}

/** Cost + boundary for a plan that meets the targets, otherwise Infinity. */
export function hardObjective(project) {
  const meetsTargets = targetCheck(project);
  return (plan) => (meetsTargets(plan) ? objectiveByDefinition(project, plan) : Infinity);
}

/** Marxan's Score. */
export function softObjective(project) {
  const { features } = project;
  return (plan) => {
    const held = holdings(project, plan);
    return held.amount.reduce(
      (score, amount, feature) => {
        const shares = [
          [amount, features.targets[feature]],
          [held.occurrences[feature], features.occurrenceTargets[feature]],
        ]
          .filter(([, target]) => target > 0)
          .map(([got, target]) => (got >= target * (1 - 1e-14) ? 0 : (target - got) / target));
        const short = shares.reduce((sum, share) => sum + share / shares.length, 0);
        return score + features.penaltyFactors[feature] * basePenalty(project, feature) * short;
      },
      objectiveByDefinition(project, plan),
    );
  };
}

/** The finite values of every plan that keeps the locks, ascending. */
export function allValues({ units }, valueOf) {
  const free = [...units.statuses.keys()].filter((unit) => units.statuses[unit] < 2);
  const plan = units.statuses.map((status) => Number(status === 2));
  const values = new Float64Array(2 ** free.length);
  for (let bits = 0; bits < values.length; bits++) {
    for (let at = 0; at < free.length; at++) plan[free[at]] = (bits >> at) & 1;
    values[bits] = valueOf(plan);
  }
  return values.filter((value) => value < Infinity).sort();
}

/** Whether two objectives agree to the 1e-9 that `optimal` promises. */
export function agree(a, b) {
  return a === b || Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));
}
