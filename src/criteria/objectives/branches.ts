import type { Row } from '../../problem/terms.js';

/** A tree of features, as a list of branches. */
export interface Tree {
  /** By branch: the one above it, which comes earlier in the list. At the root it is -1. */
  readonly parents: Int32Array;
  readonly lengths: Float64Array;
  /** By feature: the branch that ends in it, or -1. */
  readonly tips: Int32Array;
}

/** What the features that count earn: each its weight, and together each branch above them, once. */
export interface Rewards {
  readonly weights: Float64Array;
  readonly tree: Tree;
}

export function treeWithoutBranches(features: number): Tree {
  return { parents: new Int32Array(0), lengths: new Float64Array(0), tips: new Int32Array(features).fill(-1) };
}

/** By branch: the sum of `parts` over the features below it. */
export function sumsBelow({ parents, tips }: Tree, parts: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(parents.length);
  tips.forEach((tip, feature) => tip >= 0 && (sums[tip] += parts[feature]));
  for (let branch = parents.length - 1; branch >= 0; branch--)
    if (parents[branch] >= 0) sums[parents[branch]] += sums[branch];
  return sums;
}

/** The length of the branches that have one of the marked features below them. */
export function lengthKept(tree: Tree, marks: ArrayLike<number>): number {
  return sumsBelow(tree, marks).reduce((sum, count, branch) => (count > 0 ? sum + tree.lengths[branch] : sum), 0);
}

/** A set of features that changes, and the reward that hangs on each. */
export class KeptBranches {
  /** By branch: whether its feature is in the set, or how many of the branches just below it are kept. */
  private readonly counts: Int32Array;

  constructor(
    private readonly rewards: Rewards,
    members: Float64Array,
  ) {
    this.counts = new Int32Array(rewards.tree.parents.length);
    members.forEach((isMember, feature) => isMember && this.change(feature, 1));
  }

  /** What only this feature earns, or would earn if it joined. */
  owedTo(feature: number, isMember: boolean): number {
    const { parents, lengths, tips } = this.rewards.tree;
    let reward = this.rewards.weights[feature];
    for (let branch = tips[feature]; branch >= 0 && this.counts[branch] === Number(isMember); branch = parents[branch])
      reward += lengths[branch];
    return reward;
  }

  /** Adds or removes a feature, and gives the change in what is earned. */
  change(feature: number, by: 1 | -1): number {
    const { parents, tips } = this.rewards.tree;
    const reward = this.owedTo(feature, by < 0);
    for (let branch = tips[feature]; branch >= 0; branch = parents[branch])
      if ((this.counts[branch] += by) !== Number(by > 0)) break;
    return by * reward;
  }
}

/** A choice that is not a unit, and what it earns. */
export interface Choice {
  readonly name: string;
  reward: number;
}

/**
 * The branches as choices and rows, but for those that the `sure` features keep. `own` holds a choice for each of the
 * `open` features, numbered on from `first`. Each fork adds a choice m, with m ≤ the sum of the choices just below it.
 */
export function branchTerms(
  tree: Tree,
  { sure, open }: { sure: ArrayLike<number>; open: readonly number[] },
  own: readonly Choice[],
  first: number,
): { choices: Choice[]; rows: Row[] } {
  const { parents, lengths, tips } = tree;
  const kept = sumsBelow(tree, sure);
  const choices = own.map((choice) => ({ ...choice }));
  const below = Array.from(parents, (): number[] => []);
  open.forEach((feature, at) => below[tips[feature]]?.push(first + at));
  const rows: Row[] = [];
  for (let branch = parents.length - 1; branch >= 0; branch--) {
    const parts = below[branch];
    if (kept[branch] > 0 || parts.length === 0) continue;
    let [place] = parts;
    if (parts.length > 1) {
      place = first + choices.push({ name: `kept_${branch + 1}`, reward: 0 }) - 1;
      rows.push({
        units: [...parts, place],
        values: [...parts.map(() => 1), -1],
        target: 0,
        name: `branch_${branch + 1}`,
      });
    }
    choices[place - first].reward += lengths[branch];
    below[parents[branch]]?.push(place);
  }
  return { choices, rows };
}
