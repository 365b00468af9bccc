import { Heap } from '../../base/heap.js';
import type { Rule } from '../../problem/rule.js';
import { rowOf, type Row, type Terms } from '../../problem/terms.js';
import { borderOf, groupsAmong, neighboursOf, selectedIn, type Neighbours } from '../../project/lookups.js';
import { LOCKED_IN, LOCKED_OUT, type Plan } from '../../project/project.js';
import { backboneOf } from '../backbone.js';
import { needLinks } from './neighbours.js';
import type { Criterion } from '../criterion.js';

export const contiguity: Criterion<{ readonly contiguous?: boolean }> = {
  options: [{ name: 'contiguous', key: 'CONTIGUOUS', help: 'the plan must be one linked patch' }],
  read(project, input) {
    if (!input.isOn('CONTIGUOUS')) return;
    needLinks(project, input.placeOf('CONTIGUOUS'));
    return { contiguous: true };
  },
  constraints(project) {
    if (!project.contiguous) return [];
    return [
      {
        name: 'contiguity',
        rule: () => new ContiguityRule(neighboursOf(project), project.units.statuses),
        isKeptBy: (plan) => isContiguous(plan, neighboursOf(project)),
        without: (other) => ({ ...other, contiguous: false }),
      },
    ];
  },
};

/** How many of a plan's patches get a cut in one round. */
const MOST_CUTS = 100;

function isContiguous(plan: Plan, neighbours: Neighbours): boolean {
  return groupsAmong(selectedIn(plan), neighbours).length <= 1;
}

/** The selected units must form one linked patch, or be none. */
class ContiguityRule implements Rule {
  private readonly open: number[];

  constructor(
    private readonly neighbours: Neighbours,
    private readonly statuses: Uint8Array,
  ) {
    this.open = [...statuses.keys()].filter((unit) => statuses[unit] !== LOCKED_OUT);
  }

  charge(plan: Plan): number {
    return isContiguous(plan, this.neighbours) ? 0 : Infinity;
  }

  /** No unit can be selected that has no path to a locked-in one. If that is itself locked in, there is no plan. */
  relaxed(): Terms {
    const islands = groupsAmong(this.open, this.neighbours);
    const home = islands.find((island) => this.lockedAmong(island) !== undefined);
    const away = home ? islands.filter((island) => island !== home).flat() : [];
    return { rows: away.length > 0 ? [{ units: away, values: away.map(() => -1), target: 0 }] : [] };
  }

  /** For units i and k in different patches, with N the border of i's: x_i + x_k − 1 ≤ Σ over N of x. */
  cuts(plan: Plan): Row[] {
    const patches = this.patchesIn(plan).slice(0, MOST_CUTS);
    const members = patches.map((patch) => this.lockedAmong(patch) ?? patch[patch.length >> 1]);
    return patches.map((patch, at) => {
      const border = borderOf(patch, this.neighbours).filter((unit) => this.statuses[unit] !== LOCKED_OUT);
      const values = new Map(border.map((unit) => [unit, 1]));
      return rowOf(values.set(members[at], -1).set(members[at === 0 ? 1 : 0], -1), -1);
    });
  }

  /** Joins the nearest patch to the main one by its cheapest path, again and again. Those out of reach are dropped. */
  mend(plan: Plan, costs: Float64Array): void {
    const [main = []] = this.patchesIn(plan);
    const distances = new Float64Array(plan.length).fill(Infinity);
    const previous = new Int32Array(plan.length);
    const joined = new Uint8Array(plan.length);
    const fringe = new Heap<number>();
    const join = (unit: number): void => {
      plan[unit] = joined[unit] = 1;
      fringe.push(unit, (distances[unit] = 0));
    };
    main.forEach(join);
    while (fringe.size > 0) {
      const distance = fringe.lowestKey;
      const unit = fringe.pop();
      if (distance > distances[unit]) continue;
      if (plan[unit]) for (let step = unit; !joined[step]; step = previous[step]) join(step);
      for (const other of this.neighbours[unit]) {
        const further = distances[unit] + (plan[other] ? 0 : costs[other]);
        if (this.statuses[other] === LOCKED_OUT || further >= distances[other]) continue;
        previous[other] = unit;
        fringe.push(other, (distances[other] = further));
      }
    }
    plan.set(joined);
  }

  /** Keeps the main patch and those with a locked-in unit. */
  trim(plan: Plan): void {
    for (const patch of this.patchesIn(plan).slice(1))
      if (this.lockedAmong(patch) === undefined) for (const unit of patch) plan[unit] = 0;
  }

  /** A backbone of the plan is kept, and only the units that touch it are free. */
  near(plan: Plan, random: () => number): Terms {
    const anyOf = (units: readonly number[]): number => units[Math.floor(random() * units.length)];
    const [patch = this.open.length > 0 ? [anyOf(this.open)] : []] = this.patchesIn(plan);
    const fixedIn = patch.length > 0 ? backboneOf(patch, [anyOf(patch)], this.neighbours, random) : [];
    const allowed = new Set([...fixedIn, ...borderOf(fixedIn, this.neighbours)]);
    return { fixedIn, fixedOut: this.open.filter((unit) => !allowed.has(unit)) };
  }

  private lockedAmong(units: readonly number[]): number | undefined {
    return units.find((unit) => this.statuses[unit] === LOCKED_IN);
  }

  /** Those with a locked-in unit first, and then by size. */
  private patchesIn(plan: Plan): number[][] {
    const rank = (patch: number[]): number => patch.length + (this.lockedAmong(patch) === undefined ? 0 : plan.length);
    const patches = groupsAmong(selectedIn(plan), this.neighbours).map((patch) => ({ patch, rank: rank(patch) }));
    return patches.sort((a, b) => b.rank - a.rank).map(({ patch }) => patch);
  }
}
