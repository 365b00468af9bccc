import { figure, quantity } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { intendedBy, quote } from '../../base/messages.js';
import type { Project } from '../../project/project.js';
import { hasTarget } from '../../project/targets.js';
import type { Input, Option } from '../input.js';
import type { Tree } from './branches.js';
import { readNewick, type Newick, type TreeNode } from './newick.js';

export const TREE_OPTION: Option = {
  name: 'tree',
  key: 'TREE',
  placeholder: 'file',
  help: 'for the max-phylo objectives: a Newick or NEXUS tree whose tips are the names of features',
  form: /^\S+$|\.\w+$/,
  withPaths: (text, locate) => locate(text),
};

const MOST_NAMED = 10;

/** The part of the user's tree that joins the project's features. @throws InputError */
export function readPhylogeny(project: Project, input: Input, name: string): Tree {
  const lines = input.lines(TREE_OPTION.key, name, 'tree');
  const place = input.placeOf(TREE_OPTION.key);
  if (lines.length === 0) throw new InputError(`${place}: the tree file "${name}" is empty. Save the tree in it.`);
  const newick = readNewick(lines);
  const tips = matchTips(newick, namesOf(project));
  reviewMatches(project, input, newick, tips);
  if (!hasLengths(newick)) input.note('The tree has no branch lengths, so each branch counts as 1.');
  const tree = pruned(newick, tips);
  if (!tree.lengths.some(Boolean))
    throw new InputError(`${place}: every branch between the features has a length of 0. Give the tree its lengths.`);
  return tree;
}

/** A feature without a name goes by its id. */
function namesOf({ features }: Project): string[] {
  return Array.from(features.ids, (id, feature) => features.names[feature] || String(id));
}

/** Newick writes a space as an underscore, and people differ on capitals. */
function plainName(name: string): string {
  return name
    .normalize()
    .replace(/[\s_]+/g, ' ')
    .trim()
    .toLowerCase();
}

/** By feature: the position of its tip, or -1. Of tips that differ only as `plainName` allows, the exact one is taken. */
function matchTips(newick: Newick, names: readonly string[]): Int32Array {
  const { nodes } = newick;
  const byName = new Map<string, number[]>();
  nodes.forEach(({ isTip, label }, node) => {
    const name = plainName(label);
    if (isTip && !byName.get(name)?.push(node)) byName.set(name, [node]);
  });
  const taken = new Set<number>();
  return Int32Array.from(names, (name) => {
    const alike = byName.get(plainName(name)) ?? [];
    const exact = alike.filter((node) => nodes[node].label === name);
    const [tip = -1, twin] = exact.length > 0 ? exact : alike;
    if (twin !== undefined)
      throw new InputError(`${newick.placeOf(nodes[twin])}: a second tip is named ${quote(name)}. Keep one of them.`);
    if (taken.has(tip))
      throw new InputError(
        `${newick.placeOf(nodes[tip])}: the tip ${quote(name)} is the name of two features. Give each feature a name and a tip of its own.`,
      );
    if (tip >= 0) taken.add(tip);
    return tip;
  });
}

/**
 * A published tree has many tips that the project lacks, and that is no fault. But a feature that the tree lacks would
 * be worth nothing, so the user must have shown that this is meant.
 */
function reviewMatches(project: Project, input: Input, { nodes }: Newick, tips: Int32Array): void {
  const names = namesOf(project);
  const matched = new Set(tips);
  const spare = nodes.filter(({ isTip }, node) => isTip && !matched.has(node)).map(({ label }) => label);
  const sparePlain = spare.map(plainName);
  const withHint = (feature: number): string => {
    const plain = plainName(names[feature]);
    // Tips often carry a family or an accession after the name.
    const meant = intendedBy(plain, sparePlain) ?? sparePlain.find((tip) => tip.startsWith(`${plain} `));
    return quote(names[feature]) + (meant ? ` (is it the tip ${quote(spare[sparePlain.indexOf(meant)])}?)` : '');
  };
  const place = input.placeOf(TREE_OPTION.key);
  const absent = [...tips.keys()].filter((feature) => tips[feature] < 0);
  if (absent.length === tips.length)
    throw new InputError(
      `${place}: no tip of the tree is the name of a feature. The tips are ${some(spare, quote)}. The features are ${some(absent, withHint)}. Make the names agree.`,
    );

  const weights = input.featureColumn('weight');
  const isOn = (feature: number): boolean => project.features.penaltyFactors[feature] > 0;
  const lost = absent.filter((feature) => isOn(feature) && hasTarget(project, feature) && weights[feature] < 0);
  const unused = `The tree has ${quantity(spare.length, 'tip')} with no feature: ${some(spare, quote)}.`;
  if (lost.length > 0)
    throw new InputError(
      `${place}: the tree has no tip for ${quantity(lost.length, 'feature')}: ${some(lost, withHint)}. ${spare.length > 0 ? `${unused} ` : ''}Make the names agree. For a feature that is not in the tree, set its spf to 0, or give it a "weight" of its own.`,
    );
  if (spare.length > 0) input.note(`${unused} Only the branches that join the features count.`);
  if (absent.length > 0)
    input.note(
      `The tree has no tip for ${quantity(absent.length, 'feature')}, which can keep no branch: ${some(absent, withHint)}.`,
    );
  const free = [...tips.keys()].filter(
    (feature) => tips[feature] >= 0 && isOn(feature) && !hasTarget(project, feature),
  );
  if (free.length > 0)
    input.note(
      `Every plan keeps the branches of ${quantity(free.length, 'feature')} with a target of 0: ${some(free, (feature) => quote(names[feature]))}. To leave a feature out, set its spf to 0.`,
    );
}

function some<Item>(items: readonly Item[], shown: (item: Item) => string): string {
  const first = items.slice(0, MOST_NAMED).map((item) => shown(item));
  return first.join(', ') + (items.length > MOST_NAMED ? ` and ${figure(items.length - MOST_NAMED)} more` : '');
}

function branchTo({ isTip, label }: TreeNode): string {
  return isTip ? `the branch to ${quote(label)}` : 'the branch to the group that ends here';
}

/** @throws InputError if only some branches have one. The root needs none. */
function hasLengths(newick: Newick): boolean {
  const branches = newick.nodes.slice(1);
  const bare = branches.filter(({ length }) => length === undefined);
  if (bare.length === 0 || bare.length === branches.length) return bare.length === 0;
  const remedy = /^\d+$/.test(bare[0].label) && bare[0].isTip ? 'Write decimals with a point' : 'Add one, such as :0.5';
  throw new InputError(`${newick.placeOf(bare[0])}: ${branchTo(bare[0])} has no length, though others do. ${remedy}.`);
}

/** Drops the other tips and all above the features' last common ancestor, and joins the branches that no longer fork. */
function pruned(newick: Newick, tips: Int32Array): Tree {
  const { nodes } = newick;
  const below = new Int32Array(nodes.length);
  for (const tip of tips) if (tip >= 0) below[tip] = 1;
  for (let node = nodes.length - 1; node > 0; node--) below[nodes[node].parent] += below[node];
  const branchOf = new Int32Array(nodes.length).fill(-1);
  const parents: number[] = [];
  const lengths: number[] = [];
  nodes.forEach((own, node) => {
    const { parent, length = 1, isTip } = own;
    if (below[node] === 0 || (below[node] === below[0] && !isTip)) return;
    if (length < 0)
      throw new InputError(
        `${newick.placeOf(own)}: ${branchTo(own)} has a length of ${length}, but 0 or more is needed. Set negative lengths to 0.`,
      );
    const goesOn = below[node] === below[parent] && branchOf[parent] >= 0;
    branchOf[node] = goesOn ? branchOf[parent] : parents.push(branchOf[parent]) - 1;
    lengths[branchOf[node]] = (lengths[branchOf[node]] ?? 0) + length;
  });
  return {
    parents: Int32Array.from(parents),
    lengths: Float64Array.from(lengths),
    tips: tips.map((tip) => (tip < 0 ? -1 : branchOf[tip])),
  };
}
