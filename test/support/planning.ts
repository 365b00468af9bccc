// Objectives and constraints worked out from their definitions, sharing no code with the solver.
import { atLeast, costOf, labelsOf } from './advanced.js';
import { holdings, objectiveByDefinition, targetCheck } from './exhaustive.js';

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const selectedIn = (plan) => [...plan.keys()].filter((unit) => plan[unit]);

export const GOAL_NAMES = [
  'min-shortfall',
  'min-largest-shortfall',
  'max-features',
  'max-cover',
  'max-utility',
  'max-phylo-diversity',
  'max-phylo-endemism',
];
export const senseOf = ({ goal }) => (goal?.startsWith('max') ? -1 : 1);

const amountsByFeature = new WeakMap();

function hasPatchFor(project, feature, plan) {
  const { features, units, crossable } = project;
  const amountIn = (unit) =>
    holdings(
      project,
      plan.map((_, other) => Number(other === unit)),
    ).amount[feature];
  const amounts = amountsByFeature.get(project) ?? amountsByFeature.set(project, []).get(project);
  const own = (amounts[feature] ??= [...plan.keys()].map(amountIn));
  const heldIn = (some) => [total(some.map((unit) => own[unit])), some.filter((unit) => own[unit] > 0).length];
  const available = heldIn([...plan.keys()].filter((unit) => units.statuses[unit] !== 3));
  const wanted = [features.targets[feature], features.occurrenceTargets[feature]].map((target, kind) =>
    Math.min(target, available[kind]),
  );
  const usable = selectedIn(plan).filter((unit) => (crossable ? crossable[unit] : own[unit] > 0));
  const labels = labelsOf(project, usable);
  const patches = [[], ...usable.map((seed) => usable.filter((unit) => labels.get(unit) === labels.get(seed)))];
  return (
    features.penaltyFactors[feature] <= 0 ||
    patches.some((patch) => heldIn(patch).every((held, kind) => atLeast(held, wanted[kind])))
  );
}

export function keepsConstraints(project, plan) {
  const { units, links, budget, limits = [], leastNeighbours = 0, contiguous } = project;
  if (budget !== undefined && !atLeast(-costOf(project, plan), -budget)) return false;
  for (const { values, sense, bound } of limits) {
    const sum = total(selectedIn(plan).map((unit) => values[unit]));
    if ((sense !== '<=' && !atLeast(sum, bound)) || (sense !== '>=' && !atLeast(-sum, -bound))) return false;
  }
  for (const unit of leastNeighbours > 0 ? selectedIn(plan).filter((own) => units.statuses[own] < 2) : []) {
    const touching = new Set(
      [...links.from].flatMap((from, link) => (from === unit ? links.to[link] : links.to[link] === unit ? from : [])),
    );
    const open = [...touching].filter((other) => units.statuses[other] !== 3);
    if (open.filter((other) => plan[other]).length < Math.min(leastNeighbours, open.length)) return false;
  }
  if (project.contiguousFeatures?.some((feature) => !hasPatchFor(project, feature, plan))) return false;
  return !contiguous || new Set(labelsOf(project, selectedIn(plan)).values()).size <= 1;
}

function treeKept(project, met) {
  const { parents, lengths, tips } = project.tree;
  const { amount } = holdings(project, new Uint8Array(project.units.count).fill(1));
  const isBelow = (branch, own) => own >= 0 && (own === branch || isBelow(branch, parents[own]));
  const worthOf = (length, branch) => {
    const below = [...tips.keys()].filter((feature) => isBelow(branch, tips[feature]));
    const range = project.goal === 'max-phylo-endemism' ? total(below.map((feature) => amount[feature])) : 1;
    return range > 0 && below.some((feature) => met.includes(feature)) ? length / range : 0;
  };
  return total(lengths.map(worthOf));
}

/** Forks, and then a tip for most features. */
function randomTree({ features }, { pick }) {
  const parents = [];
  const branchFrom = (forks) => parents.push(pick(-1, ...Array(forks).keys(), forks - 1)) - 1;
  for (let fork = 0; fork < 3; fork++) branchFrom(fork);
  const tips = Int32Array.from(features.ids, () => (pick(0, 1, 1, 1, 1, 1) ? branchFrom(3) : -1));
  return { parents: Int32Array.from(parents), lengths: Float64Array.from(parents, () => pick(0, 0.3, 1, 1, 7)), tips };
}

function goalByDefinition(project, plan) {
  const { goal, features, units, weights } = project;
  const { amount, occurrences } = holdings(project, plan);
  const counted = [...features.ids.keys()].filter((feature) => features.penaltyFactors[feature] > 0);
  const missing = (feature) =>
    [
      [amount[feature], features.targets[feature]],
      [occurrences[feature], features.occurrenceTargets[feature]],
    ]
      .filter(([, target]) => target > 0)
      .map(([held, target]) => (atLeast(held, target) ? 0 : 1 - held / target));
  if (goal === 'min-largest-shortfall') return Math.max(0, ...counted.flatMap(missing));
  if (goal.startsWith('max-phylo')) {
    const met = counted.filter((feature) => total(missing(feature)) === 0);
    return treeKept(project, met) + total(met.map((feature) => weights?.[feature] ?? 0));
  }
  const part = {
    'min-shortfall': (feature) => total(missing(feature)) / (missing(feature).length || 1),
    'max-features': (feature) => Number(total(missing(feature)) === 0),
    'max-cover': (feature) => Number(atLeast(amount[feature], 1)),
    'max-utility': (feature) => amount[feature],
  }[goal];
  const tieBreak =
    senseOf(project) < 0 ? (0.01 * costOf(project, plan)) / total([...units.costs].map(Math.abs)) || 0 : 0;
  return total(counted.map((feature) => (weights?.[feature] ?? 1) * part(feature))) - tieBreak;
}

/** What the penalties on columns and links add. A rewarded link is stored at half of its value, for each end. */
export function penaltiesByDefinition({ columnPenalties = [], rewardedLinks = [], chargedLinks = [] }, plan) {
  const onUnits = (values) => total(selectedIn(plan).map((unit) => values[unit]));
  const onLinks = ({ from, to, lengths }, head) =>
    total([...lengths].filter((_, link) => plan[from[link]] === 1 && plan[to[link]] === head));
  return total([
    ...columnPenalties.map(({ weight, values }) => weight * onUnits(values)),
    ...rewardedLinks.map(({ weight, values }) => -weight * (2 * onLinks(values, 1) + onUnits(values.outerEdges))),
    ...chargedLinks.map(({ weight, values }) => weight * onLinks(values, 0)),
  ]);
}

/** What is minimised, or Infinity for a plan that is not allowed. */
export function minimised(project) {
  const meetsTargets = project.goal ? () => true : targetCheck(project);
  return (plan) => {
    if (!meetsTargets(plan) || !keepsConstraints(project, plan)) return Infinity;
    const own = objectiveByDefinition(project, plan) + penaltiesByDefinition(project, plan);
    return project.goal ? senseOf(project) * goalByDefinition(project, plan) + own - costOf(project, plan) : own;
  };
}

const withBudget = (project, { random }) => ({
  ...project,
  budget: Math.round(total([...project.units.costs].map(Math.abs)) * (0.15 + 0.6 * random.next())),
});

/** Each switches one objective on. */
export const OBJECTIVES = Object.fromEntries(
  GOAL_NAMES.map((goal) => [
    goal,
    (project, luck) => ({
      ...withBudget(project, luck),
      goal,
      boundaryWeight: luck.pick(0, 0, 0.003, 0.05),
      weights: luck.pick(
        undefined,
        project.features.targets.map(() => luck.pick(0, 1, 2.5)),
      ),
      ...(goal.startsWith('max-phylo') && { tree: randomTree(project, luck) }),
      ...(goal === 'max-cover' && {
        amounts: { ...project.amounts, values: project.amounts.values.map((amount) => amount / 5) },
      }),
    }),
  ]),
);

function withFewerLinks(project, { random }, share) {
  const kept = project.links.lengths.map(() => Number(random.next() < share));
  const [from, to, lengths] = ['from', 'to', 'lengths'].map((name) =>
    project.links[name].filter((_, link) => kept[link]),
  );
  return { ...project, links: { ...project.links, from, to, lengths } };
}

/** Each switches one constraint on. */
export const CONSTRAINTS = {
  'a budget': withBudget,
  neighbours: (project, { pick }) => ({ ...project, leastNeighbours: pick(1, 2, 3) }),
  contiguity: (project, luck) => ({ ...withFewerLinks(project, luck, 0.5), contiguous: true }),
  'contiguous features': (project, luck) => ({
    ...withFewerLinks(project, luck, 0.7),
    contiguousFeatures: [...project.features.ids.keys()].filter((feature) => feature === 0 || luck.pick(true, false)),
    crossable: luck.pick(
      undefined,
      project.units.statuses.map(() => luck.pick(0, 1, 1, 1, 1, 1)),
    ),
  }),
  'a limit'(project, { pick }) {
    const values = project.units.costs.map(() => pick(-1, 0, 1, 2, 3));
    return {
      ...project,
      limits: [
        { name: 'area', values, sense: pick('<=', '>=', '='), bound: Math.round(total([...values]) * pick(0.3, 0.6)) },
      ],
    };
  },
};

function someLinks({ units }, { pick }, directed) {
  const pairs = [...units.ids.keys()]
    .flatMap((from) => [...units.ids.keys()].map((to) => [from, to]))
    .filter(([from, to]) => (directed ? from !== to : from < to) && pick(true, false, false, false));
  return {
    directed,
    countInside: !directed,
    from: Int32Array.from(pairs, ([from]) => from),
    to: Int32Array.from(pairs, ([, to]) => to),
    lengths: Float64Array.from(pairs, () => pick(1, 2, 0.35, 0, 3, -1)),
    outerEdges: units.costs.map(() => (directed ? 0 : pick(0, 0, 1.5))),
  };
}

const oneOrTwo = ({ goal }, { pick }, valuesOf) =>
  pick(['a'], ['a', 'b']).map((source) => ({
    source,
    weight: pick(0.3, 1, 2, -0.7) * (goal ? 0.05 : 1),
    values: valuesOf(),
  }));

/** Each switches one kind of penalty on. */
export const PENALTIES = {
  'a column': (project, luck) => ({
    ...project,
    columnPenalties: oneOrTwo(project, luck, () => project.units.costs.map(() => luck.pick(0, 1, 2.5, 4, -2))),
  }),
  'rewarded links': (project, luck) => ({
    ...project,
    rewardedLinks: oneOrTwo(project, luck, () => someLinks(project, luck, false)),
  }),
  'charged links': (project, luck) => ({
    ...project,
    chargedLinks: oneOrTwo(project, luck, () => someLinks(project, luck, true)),
  }),
};
