import { figure, quantity, share } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { sumLines, sumOf } from '../../base/sparse.js';
import type { Project } from '../../project/project.js';
import { lengthKept, sumsBelow, treeWithoutBranches, type Tree } from './branches.js';
import { TARGETS_MET } from './max-features.js';
import type { Objective } from './objective.js';
import { readPhylogeny, TREE_OPTION } from './phylogeny.js';
import { countedIn, mostFeatures } from './target-count.js';

export interface WithTree {
  /** How the features are related. */
  readonly tree?: Tree;
}

/** Faith's measure: the length of the branches with a feature below them that meets its targets. */
export const maxPhyloDiversity = mostOfTree('max-phylo-diversity', 'phylogenetic diversity', (tree) => tree);

/** The same, with each length divided by the total amount of the features below it. */
export const maxPhyloEndemism = mostOfTree('max-phylo-endemism', 'phylogenetic endemism', (tree, project) => {
  const ranges = sumsBelow(tree, sumLines(project.amounts, project.features.count));
  return { ...tree, lengths: tree.lengths.map((length, branch) => (ranges[branch] > 0 ? length / ranges[branch] : 0)) };
});

/** Branches can be of any size, so no charge for cost is small enough for all trees. Ties are broken afterwards. */
function mostOfTree<Name extends string>(
  name: Name,
  measure: string,
  valued: (tree: Tree, project: Project) => Tree,
): Objective<Name> {
  const treeOf = (project: Project & WithTree): Tree =>
    valued(project.tree ?? treeWithoutBranches(project.features.count), project);
  return {
    ...mostFeatures(name, `the ${measure} kept`, { ...TARGETS_MET, treeOf }),
    options: [TREE_OPTION],
    read(project, input, place): WithTree {
      const file = input.entry(TREE_OPTION.key)?.value;
      if (!file) throw new InputError(`${place}: ${name} needs a tree. Add --tree FILE, or TREE in input.dat.`);
      if (input.featureColumn('weight').some((weight) => weight > 0))
        input.note(`Each feature that meets its target adds its "weight" to the ${measure} that is kept.`);
      return { tree: readPhylogeny(project, input, file) };
    },
    describe(project, holdings) {
      const tree = treeOf(project);
      const met = countedIn(project, holdings, TARGETS_MET);
      const [kept, whole] = [lengthKept(tree, met), sumOf(tree.lengths)];
      const tips = [...tree.tips.keys()].filter((feature) => tree.tips[feature] >= 0);
      const tipsKept = tips.filter((feature) => met[feature]).length;
      return `It keeps ${share(kept / (whole || 1))} of the tree's ${measure} (${figure(kept)} of ${figure(whole)}), with ${figure(tipsKept)} of ${quantity(tips.length, 'tip')}.`;
    },
  };
}
