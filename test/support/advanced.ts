// Marxan's advanced features worked out from their definitions, sharing no code with the solver.
import { Random } from '../../src/base/random.js';
import { allValues, holdings, targetCheck } from './exhaustive.js';
import { randomProject } from './random-project.js';

export const atLeast = (value, target) => value >= target - 1e-14 * Math.abs(target);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const costOf = ({ units }, plan) => total([...units.costs].filter((_, unit) => plan[unit]));

/** A feature's positive amounts in a plan, each with its unit and its place among the amounts. */
function entriesOf({ amounts }, feature, plan) {
  const entries = [];
  for (let unit = 0; unit < plan.length; unit++) {
    for (let at = amounts.starts[unit]; plan[unit] && at < amounts.starts[unit + 1]; at++) {
      if (amounts.indices[at] === feature && amounts.values[at] > 0)
        entries.push({ unit, at, amount: amounts.values[at] });
    }
  }
  return entries;
}

/** By unit: a label that linked members share. */
export function labelsOf({ links }, members) {
  const labels = new Map(members.map((unit) => [unit, unit]));
  links.from.forEach((from, link) => {
    const [kept, lost] = [labels.get(from), labels.get(links.to[link])];
    if (kept === undefined || lost === undefined) return;
    for (const [unit, label] of labels) if (label === lost) labels.set(unit, kept);
  });
  return labels;
}

/** Each entry with the amount of its clump. */
function clumpEntries(project, feature, plan) {
  const entries = entriesOf(project, feature, plan);
  const labels = labelsOf(
    project,
    entries.map(({ unit }) => unit),
  );
  const clumpOf = (unit) =>
    total(entries.filter((other) => labels.get(other.unit) === labels.get(unit)).map(({ amount }) => amount));
  const size = project.clumping?.leastSizes[feature] ?? 0;
  return entries.map((entry) => ({ ...entry, clump: clumpOf(entry.unit), large: atLeast(clumpOf(entry.unit), size) }));
}

function clumpHoldings(project, feature, plan) {
  const { leastSizes, smallClumps } = project.clumping;
  const shareOf = ({ clump, large }) =>
    large ? 1 : ({ nothing: 0, half: 0.5 }[smallClumps] ?? clump / leastSizes[feature]);
  const entries = clumpEntries(project, feature, plan);
  return [
    total(entries.map((entry) => entry.amount * shareOf(entry))),
    entries.filter((entry) => shareOf(entry) > 0).length,
  ];
}

function mostApart(project, feature, plan) {
  const { x, y } = project.units.locations;
  const far = (a, b) => Math.hypot(x[a] - x[b], y[a] - y[b]) >= project.separation.distances[feature];
  const largest = ([first, ...rest]) =>
    first === undefined ? 0 : Math.max(largest(rest), 1 + largest(rest.filter((unit) => far(first, unit))));
  return largest(
    clumpEntries(project, feature, plan)
      .filter(({ large }) => large)
      .map(({ unit }) => unit),
  );
}

/** From tables of the normal distribution. */
const QUANTILES = { 0.2: -0.8416212335729143, 0.5: 0, 0.8: 0.8416212335729143, 0.95: 1.6448536269514722 };

function isConfident(project, { presence, confidences }, feature, plan) {
  const entries = entriesOf(project, feature, plan);
  const target = project.features.targets[feature];
  if (confidences[feature] === 1)
    return atLeast(total(entries.map(({ amount, at }) => (presence[at] === 1 ? amount : 0))), target);
  const mean = total(entries.map(({ amount, at }) => amount * presence[at]));
  const variance = total(entries.map(({ amount, at }) => amount ** 2 * presence[at] * (1 - presence[at])));
  return atLeast(mean - QUANTILES[confidences[feature]] * Math.sqrt(variance), target);
}

/** The same project without the targets that clumps measure. */
export function unclumped(project) {
  const penaltyFactors = project.features.penaltyFactors.map((factor, feature) =>
    project.clumping?.leastSizes[feature] > 0 ? 0 : factor,
  );
  return { ...project, features: { ...project.features, penaltyFactors } };
}

/** A test of a plan against clumps, separation, probabilities and the cost limit. What is out of reach is held in full. */
export function advancedCheck(project) {
  const { features, units, clumping, separation, chances = [], costLimit = Infinity } = project;
  const open = units.statuses.map((status) => Number(status !== 3));
  const checks = [(plan) => costLimit === Infinity || atLeast(-costOf(project, plan), -costLimit)];
  features.penaltyFactors.forEach((factor, feature) => {
    if (factor > 0 && clumping?.leastSizes[feature] > 0) {
      const most = clumpHoldings(project, feature, open);
      const wanted = [features.targets[feature], features.occurrenceTargets[feature]].map((target, kind) =>
        Math.min(target, most[kind]),
      );
      checks.push((plan) => clumpHoldings(project, feature, plan).every((held, kind) => atLeast(held, wanted[kind])));
    }
    if (factor > 0 && separation) {
      const wanted = Math.min(separation.counts[feature], mostApart(project, feature, open));
      checks.push((plan) => wanted < 2 || mostApart(project, feature, plan) >= wanted);
    }
    for (const kind of chances.filter(({ confidences }) => confidences[feature] > 0)) {
      const confident = (plan) => isConfident(project, kind, feature, plan);
      const reachable = units.count > 16 || allValues(project, (plan) => (confident(plan) ? 0 : Infinity)).length > 0;
      checks.push(reachable ? confident : (plan) => entriesOf(project, feature, open).every(({ unit }) => plan[unit]));
    }
  });
  return (plan) => checks.every((check) => check(plan));
}

export function validityCheck(project) {
  const checks = [targetCheck(unclumped(project)), advancedCheck(project)];
  return (plan) => checks.every((check) => check(plan));
}

/** A random project with everyday numbers, and a stream of further ones. */
export function tameProject(seed, mostUnits = 9) {
  const random = new Random(seed + 977);
  const pick = (...choices) => choices[random.below(choices.length)];
  return { project: randomProject(4 * seed + (seed % 2), mostUnits, 5), random, pick };
}

const totalsOf = (project) => holdings(project, new Uint8Array(project.units.count).fill(1)).amount;

function withChances(project, kind, presence, pick) {
  const confidences = project.features.targets.map(() => pick(-1, 0.2, 0.5, 0.8, 0.8, 0.95, 1));
  const features = {
    ...project.features,
    targets: project.features.targets.map((target) => (project.chances ? target : 0.61 * target)),
  };
  return { ...project, features, chances: [...(project.chances ?? []), { kind, presence, confidences, weight: 100 }] };
}

/** Each switches one feature on. */
export const ADVANCED = {
  clumps: (project, { random, pick }) => ({
    ...project,
    clumping: {
      leastSizes: Float64Array.from(
        totalsOf(project),
        (amount) => pick(0, 1, 1) * Math.round(0.6 * amount * random.next()),
      ),
      smallClumps: pick('nothing', 'half', 'in-proportion'),
    },
  }),
  separation(project, { random, pick }) {
    const [x, y] = [0, 1].map(() => project.units.costs.map(() => random.below(6)));
    const [counts, distances] = [
      [0, 2, 2, 3, 4],
      [1.5, 2.5, 3.5],
    ].map((choices) => project.features.targets.map(() => pick(...choices)));
    return { ...project, units: { ...project.units, locations: { x, y } }, separation: { counts, distances } };
  },
  '1D probability'(project, { pick }) {
    const { starts, values } = project.amounts;
    const presence = new Float64Array(values.length);
    for (let unit = 0; unit < project.units.count; unit++)
      presence.fill(pick(1, 1, 0.9, 0.8, 0.3), starts[unit], starts[unit + 1]);
    return withChances(project, '1D', presence, pick);
  },
  '2D probability': (project, { pick }) =>
    withChances(
      project,
      '2D',
      project.amounts.values.map(() => pick(1, 1, 0.95, 0.7, 0.1, 0)),
      pick,
    ),
  'a negative BLM': (project, { pick }) => ({ ...project, boundaryWeight: pick(-0.1, -0.5, -2) }),
  'negative lengths': (project, { pick }) => ({
    ...project,
    links: { ...project.links, lengths: project.links.lengths.map((length) => pick(1, 1, -1) * length) },
  }),
  'inner connectivity': (project, { pick }) => ({
    ...project,
    boundaryWeight: pick(-0.5, -0.1, 0.1, 1),
    links: { ...project.links, countInside: !project.links.directed },
  }),
  'a cost limit': (project, { random }) => ({
    ...project,
    costLimit: Math.round(total([...project.units.costs].map(Math.abs)) * (0.1 + 0.6 * random.next())),
  }),
};
