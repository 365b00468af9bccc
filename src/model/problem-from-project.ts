import { basePenalty } from './base-penalty.js';
import { meets } from './evaluate.js';
import { ArcBuilder, type Arcs, type Problem, type Rows } from './problem.js';
import { LOCKED_IN, LOCKED_OUT, TARGET_ROUNDING, type Project } from './project.js';
import { sumLines, type Sparse } from './sparse.js';

/** In a list of fixed values: the unit is not fixed. */
export const FREE = -1;

/** A target that exceeds all that the available units hold. Plans then hold all of that. */
export interface UnreachableTarget {
  readonly featureId: number;
  readonly featureName: string;
  readonly kind: 'amount' | 'occurrences';
  readonly target: number;
  readonly available: number;
}

/** A project as a problem over all of its units. */
export interface Formulation {
  readonly problem: Problem;
  /** By unit: 0 or 1 where the locks or the targets leave no choice, otherwise FREE. */
  readonly fixed: Int8Array;
  /** By row: what it stands for. */
  readonly rowSources: readonly RowSource[];
  readonly unreachableTargets: readonly UnreachableTarget[];
}

export interface RowSource {
  readonly feature: number;
  readonly kind: UnreachableTarget['kind'];
}

/** Minimises cost + weight × connectivity with every target as a hard row, or the whole score if targets are soft. */
export function formulate(project: Project, targets: 'hard' | 'soft'): Formulation {
  const { units, links, boundaryWeight } = project;
  const fixed = new Int8Array(units.count);
  const costIn = new Float64Array(units.count);
  for (let unit = 0; unit < units.count; unit++) {
    const status = units.statuses[unit];
    fixed[unit] = status === LOCKED_IN ? 1 : status === LOCKED_OUT ? 0 : FREE;
    costIn[unit] = units.costs[unit] + boundaryWeight * links.outerEdges[unit];
  }
  const { rows, rowSources } = targetRows(project, targets === 'soft', fixed);
  const problem = {
    size: units.count,
    constant: 0,
    costIn,
    costOut: new Float64Array(units.count),
    arcs: linkArcs(project),
    ...rows,
  };
  return { problem, fixed, rowSources, unreachableTargets: unreachableTargets(project) };
}

/** The targets of constrained features that even selecting every available unit would miss. */
export function unreachableTargets(project: Project): UnreachableTarget[] {
  const { features } = project;
  return targetsWithSupply(project)
    .filter(({ target, available }) => !meets(available, target))
    .map(({ feature, ...rest }) => ({
      featureId: features.ids[feature],
      featureName: features.names[feature],
      ...rest,
    }));
}

interface SuppliedTarget extends RowSource {
  readonly target: number;
  readonly available: number;
}

function targetsWithSupply({ units, features, amounts }: Project): SuppliedTarget[] {
  const usable = units.statuses.map((status) => Number(status !== LOCKED_OUT));
  const supply = sumLines(amounts, features.count, usable);
  const holders = new Float64Array(features.count);
  if (features.occurrenceTargets.some((target) => target > 0)) {
    for (let unit = 0; unit < units.count; unit++) {
      for (let at = amounts.starts[unit]; at < amounts.starts[unit + 1]; at++)
        holders[amounts.indices[at]] += usable[unit];
    }
  }
  const found: SuppliedTarget[] = [];
  for (let feature = 0; feature < features.count; feature++) {
    if (features.penaltyFactors[feature] <= 0) continue;
    found.push({ feature, kind: 'amount', target: features.targets[feature], available: supply[feature] });
    found.push({
      feature,
      kind: 'occurrences',
      target: features.occurrenceTargets[feature],
      available: holders[feature],
    });
  }
  return found.filter(({ target }) => target > 0);
}

/** A hard target that takes all there is needs no row: its holders are fixed in instead. */
function targetRows(project: Project, soft: boolean, fixed: Int8Array): { rows: Rows; rowSources: RowSource[] } {
  const { features, amounts } = project;
  const NONE = -1;
  const TAKE_ALL = -2;
  const rowFor = {
    amount: new Int32Array(features.count).fill(NONE),
    occurrences: new Int32Array(features.count).fill(NONE),
  };
  const rowSources: RowSource[] = [];
  const targets: number[] = [];
  const penalties: number[] = [];
  for (const { feature, kind, target, available } of targetsWithSupply(project)) {
    const penalty = soft ? shortfallPrice(project, feature) / target : Infinity;
    if (!soft && target >= available) {
      rowFor[kind][feature] = TAKE_ALL;
    } else if (penalty > 0) {
      rowFor[kind][feature] = targets.length;
      rowSources.push({ feature, kind });
      // Half of the allowed rounding is left for the solver's own sums.
      targets.push(target - 0.5 * TARGET_ROUNDING * target);
      penalties.push(penalty);
    }
  }

  const capacity = amounts.starts[fixed.length] * (rowFor.occurrences.some((row) => row >= 0) ? 2 : 1);
  const byUnit: Sparse = {
    starts: new Int32Array(fixed.length + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  let size = 0;
  for (let unit = 0; unit < fixed.length; unit++) {
    for (let at = amounts.starts[unit], end = amounts.starts[unit + 1]; at < end && fixed[unit] !== 0; at++) {
      const amountRow = amounts.values[at] > 0 ? rowFor.amount[amounts.indices[at]] : NONE;
      const occurrenceRow = rowFor.occurrences[amounts.indices[at]];
      if (amountRow === TAKE_ALL || occurrenceRow === TAKE_ALL) fixed[unit] = 1;
      if (amountRow >= 0) {
        byUnit.indices[size] = amountRow;
        byUnit.values[size++] = amounts.values[at];
      }
      if (occurrenceRow >= 0) {
        byUnit.indices[size] = occurrenceRow;
        byUnit.values[size++] = 1;
      }
    }
    byUnit.starts[unit + 1] = size;
  }
  return { rows: { byUnit, targets: Float64Array.from(targets), penalties: Float64Array.from(penalties) }, rowSources };
}

/** The penalty for missing one of a feature's targets entirely. Two targets share the feature's penalty. */
function shortfallPrice(project: Project, feature: number): number {
  const { targets, occurrenceTargets, penaltyFactors } = project.features;
  const share = targets[feature] > 0 && occurrenceTargets[feature] > 0 ? 0.5 : 1;
  return share * penaltyFactors[feature] * basePenalty(project, feature);
}

function linkArcs({ units, links, boundaryWeight }: Project): Arcs {
  const count = boundaryWeight === 0 ? 0 : links.lengths.length;
  const builder = new ArcBuilder(count);
  for (let link = 0; link < count; link++) {
    const weight = boundaryWeight * links.lengths[link];
    if (!links.directed) builder.add(links.from[link], links.to[link], weight, weight);
    else if (units.statuses[links.to[link]] !== LOCKED_OUT) builder.add(links.from[link], links.to[link], weight, 0);
  }
  const arcs = builder.build(units.count);
  return links.directed ? mergeParallel(arcs, units.count) : arcs;
}

/** Adds up the links that join the same two units. */
function mergeParallel({ starts, heads, weights, reverse }: Arcs, size: number): Arcs {
  const builder = new ArcBuilder(heads.length / 2);
  const forward = new Float64Array(size);
  const backward = new Float64Array(size);
  for (let unit = 0; unit < size; unit++) {
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      forward[heads[arc]] += weights[arc];
      backward[heads[arc]] += weights[reverse[arc]];
    }
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      const head = heads[arc];
      if (head > unit) builder.add(unit, head, forward[head], backward[head]);
      forward[head] = backward[head] = 0;
    }
  }
  return builder.build(size);
}
