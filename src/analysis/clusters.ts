import { agnes } from 'ml-hclust';
import { LOCKED_IN, type Plan, type Units } from '../project/project.js';

const MOST_CLUSTERS = 5;
/** Clustering takes cubic time, so further runs only join the nearest typical plan. */
const MOST_CLUSTERED = 200;

export interface Cluster {
  /** Positions among the runs. */
  readonly runs: readonly number[];
  /** The run that is nearest to the others. */
  readonly typical: number;
  /** The mean distance from it to them. */
  readonly radius: number;
}

/** Groups runs by Jaccard distance over the unlocked units, with complete linkage, in the number of best silhouette. */
export function clusterRuns(units: Units, plans: readonly Plan[]): Cluster[] {
  if (plans.length === 0) return [];
  const packed = plans.map((plan) => pack(units, plan));
  const distance = (one: number, other: number): number => jaccard(packed[one], packed[other]);
  const sample = [...plans.keys()].filter((run) => run % Math.ceil(plans.length / MOST_CLUSTERED) === 0);
  const distances = sample.map((one) => sample.map((other) => distance(one, other)));
  const distinct = distances.filter((row, at) => row.indexOf(0) === at).length;
  const meanTo = (member: number, group: readonly number[]): number =>
    group.reduce((sum, other) => sum + distances[member][other], 0) / group.length;

  let best = { groups: [[...sample.keys()]], silhouette: 0 };
  const tree = distinct > 1 ? agnes(distances, { method: 'complete', isDistanceMatrix: true }) : undefined;
  for (let count = 2; tree && count <= Math.min(MOST_CLUSTERS, distinct, sample.length / 3); count++) {
    const groups = tree.group(count).children.map((branch) => branch.indices());
    const widths = groups.flatMap((group) =>
      group.map((member) => {
        const inside = (meanTo(member, group) * group.length) / (group.length - 1);
        const outside = Math.min(...groups.filter((other) => other !== group).map((other) => meanTo(member, other)));
        return (outside - inside) / Math.max(outside, inside) || 0;
      }),
    );
    const silhouette = widths.reduce((sum, width) => sum + width) / widths.length;
    if (silhouette > best.silhouette) best = { groups, silhouette };
  }

  const typicals = best.groups.map(
    (group) => sample[group.toSorted((a, b) => meanTo(a, group) - meanTo(b, group) || a - b)[0]],
  );
  const members = best.groups.map((group) => group.map((member) => sample[member]));
  for (const run of [...plans.keys()].filter((other) => !sample.includes(other))) {
    const away = typicals.map((typical) => distance(run, typical));
    members[away.indexOf(Math.min(...away))].push(run);
  }
  return members
    .map((runs, at) => ({
      runs: runs.sort((a, b) => a - b),
      typical: typicals[at],
      radius: runs.reduce((sum, run) => sum + distance(run, typicals[at]), 0) / Math.max(1, runs.length - 1),
    }))
    .sort((a, b) => a.runs[0] - b.runs[0]);
}

function pack({ statuses }: Units, plan: Plan): Int32Array {
  const words = new Int32Array(Math.ceil(plan.length / 32));
  for (let unit = 0; unit < plan.length; unit++)
    if (plan[unit] && statuses[unit] < LOCKED_IN) words[unit >> 5] |= 1 << unit;
  return words;
}

function jaccard(one: Int32Array, other: Int32Array): number {
  let [differing, either] = [0, 0];
  for (let at = 0; at < one.length; at++) {
    differing += bitsIn(one[at] ^ other[at]);
    either += bitsIn(one[at] | other[at]);
  }
  return either === 0 ? 0 : differing / either;
}

function bitsIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
