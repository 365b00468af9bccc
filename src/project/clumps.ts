import { groupsAmong, holdersOf, neighboursOf, type Neighbours } from './lookups.js';
import { meets, type Clumping, type Plan, type Project } from './project.js';
import { sumOf } from '../base/sparse.js';

/** A linked group of selected units that hold one feature. */
export interface Clump {
  readonly units: number[];
  readonly amount: number;
  /** The share of its amount that counts: 1 once it is large enough. */
  readonly credit: number;
}

/** One feature whose amounts count in full only in clumps of a least size. */
export class ClumpedFeature {
  /** By holder. */
  readonly amounts: ReadonlyMap<number, number>;
  readonly neighbours: Neighbours;
  readonly leastSize: number;
  private readonly smallClumps: Clumping['smallClumps'];

  constructor(project: Project, feature: number) {
    const { units, amounts } = holdersOf(project, feature);
    this.amounts = new Map(Array.from(units, (unit, at) => [unit, amounts[at]]));
    this.neighbours = neighboursOf(project);
    this.leastSize = project.clumping?.leastSizes[feature] ?? 0;
    this.smallClumps = project.clumping?.smallClumps ?? 'nothing';
  }

  amountIn(unit: number): number {
    return this.amounts.get(unit) ?? 0;
  }

  /** It never falls as the amount grows. */
  creditFor(amount: number): number {
    if (meets(amount, this.leastSize)) return 1;
    return { nothing: 0, half: 0.5, 'in-proportion': amount / this.leastSize }[this.smallClumps];
  }

  clumpsIn(plan: Plan): Clump[] {
    const selected = [...this.amounts.keys()].filter((unit) => plan[unit]);
    return groupsAmong(selected, this.neighbours).map((units) => {
      const amount = sumOf(units.map((unit) => this.amountIn(unit)));
      return { units, amount, credit: this.creditFor(amount) };
    });
  }

  /** Σ credit × amount over the clumps, and the units in those with any credit. */
  measure(plan: Plan): { held: number; occurrences: number } {
    const counted = this.clumpsIn(plan).filter(({ credit }) => credit > 0);
    return {
      held: sumOf(counted.map(({ amount, credit }) => amount * credit)),
      occurrences: sumOf(counted.map(({ units }) => units.length)),
    };
  }
}

export function isClumped({ clumping }: Project, feature: number): boolean {
  return clumping !== undefined && clumping.leastSizes[feature] > 0;
}
