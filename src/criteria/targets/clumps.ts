import { Heap } from '../../base/heap.js';
import { InputError } from '../../base/input-error.js';
import { ROW_SLACK, type Rule } from '../../problem/rule.js';
import { rowOf, type Row, type Terms } from '../../problem/terms.js';
import { ClumpedFeature, isClumped } from '../../project/clumps.js';
import { borderOf } from '../../project/lookups.js';
import { meets, type Clumping, type Plan } from '../../project/project.js';
import { backboneOf } from '../backbone.js';
import type { Criterion } from '../criterion.js';
import { OBJECTIVE_KEY, objectiveFor } from '../objectives/choice.js';
import { holdsTargets } from './targets.js';

/** By CLUMPTYPE. Marxan takes any other value as 0. */
const SMALL_CLUMPS: readonly Clumping['smallClumps'][] = ['nothing', 'half', 'in-proportion'];

export const clumps: Criterion = {
  marxanKeys: { CLUMPTYPE: 'weighs' },
  // The key has no effect without target2, which is refused.
  withZones: { keys: ['CLUMPTYPE'] },
  read({ links }, input) {
    const leastSizes = input.featureColumn('target2').map((size) => Math.max(0, size));
    if (!leastSizes.some(Boolean)) return;
    const type = input.number('CLUMPTYPE', { fallback: 0, remedy: 'Use 0, 1 or 2.' });
    if (links.from.length === 0)
      input.note('target2 is set, but there are no links, so each unit is a clump of its own.');
    return { clumping: { leastSizes, smallClumps: SMALL_CLUMPS[type] ?? 'nothing' } };
  },
  review(project, input) {
    const { withinBudget, name } = objectiveFor(project);
    if (withinBudget && project.clumping)
      throw new InputError(
        `${input.placeOf(OBJECTIVE_KEY)}: ${name} cannot be combined with minimum clumps. Set target2 to 0, or minimise cost.`,
      );
  },
  constraints(project) {
    if (!project.features.penaltyFactors.some((factor, feature) => factor > 0 && isClumped(project, feature)))
      return [];
    const name = 'targets with a minimum clump size (target2)';
    return [{ name, lazy: true, without: (other) => ({ ...other, clumping: undefined }) }];
  },
  require(project, { open, rules }) {
    const { penaltyFactors, targets, occurrenceTargets } = project.features;
    return (feature, reachable) => {
      if (penaltyFactors[feature] <= 0 || !isClumped(project, feature)) return;
      const clumped = new ClumpedFeature(project, feature);
      const most = clumped.measure(open);
      const held = reachable('amount', targets[feature], most.held);
      const occurrences = reachable('occurrences', occurrenceTargets[feature], most.occurrences);
      if (held > 0 || occurrences > 0) rules.push(new ClumpRule(clumped, { held, occurrences }, open));
    };
  },
  serves: (project, feature, check) => !isClumped(project, feature) || holdsTargets(project, feature, check),
};

/** How often the terms near a plan leave one of its clumps free to go. */
const RELEASE_CHANCE = 0.4;

/** Grows a clump from a holder, cheapest for its amount first, until it is large enough or can grow no more. */
export function growClump(
  feature: ClumpedFeature,
  seed: number,
  open: Plan,
  costOf: (unit: number) => number,
): number[] {
  const clump: number[] = [];
  const seen = new Set([seed]);
  const fringe = new Heap<number>();
  fringe.push(seed, 0);
  for (let amount = 0; fringe.size > 0 && !meets(amount, feature.leastSize);) {
    const unit = fringe.pop();
    clump.push(unit);
    amount += feature.amountIn(unit);
    for (const other of feature.neighbours[unit]) {
      if (!open[other] || !feature.amounts.has(other) || seen.has(other)) continue;
      seen.add(other);
      fringe.push(other, costOf(other) / Math.min(feature.amountIn(other), feature.leastSize));
    }
  }
  return clump;
}

/** A feature's targets, where amounts count in full only in clumps of a least size. */
class ClumpRule implements Rule {
  /** By holder: its credit when every available unit is selected, which is the most that it can have. */
  private readonly bestCredits = new Map<number, number>();

  constructor(
    private readonly feature: ClumpedFeature,
    private readonly targets: { readonly held: number; readonly occurrences: number },
    private readonly available: Plan,
  ) {
    for (const { units, credit } of feature.clumpsIn(available))
      for (const unit of units) if (credit > 0) this.bestCredits.set(unit, credit);
  }

  charge(plan: Plan): number {
    const { held, occurrences } = this.feature.measure(plan);
    return meets(held, this.targets.held) && occurrences >= this.targets.occurrences ? 0 : Infinity;
  }

  relaxed(): Terms {
    return { rows: this.rowsFor(this.bestCredits) };
  }

  /** A unit of a small clump earns more than that clump's credit only if a holder beside the clump is selected. */
  cuts(plan: Plan): Row[] {
    const { feature } = this;
    const small = feature.clumpsIn(plan).filter(({ credit }) => credit < 1);
    const credits = new Map(this.bestCredits);
    for (const { units, credit } of small) for (const unit of units) credits.set(unit, credit);
    const [amounts, occurrences] = this.valuesFor(credits);
    for (const { units, amount, credit } of small) {
      for (const unit of borderOf(units, feature.neighbours).filter((other) => this.bestCredits.has(other))) {
        amounts.set(unit, (amounts.get(unit) ?? 0) + (1 - credit) * amount);
        if (credit === 0) occurrences.set(unit, (occurrences.get(unit) ?? 0) + units.length);
      }
    }
    return this.rowsWith(amounts, occurrences);
  }

  /** Grows the small clumps, the largest first, and then adds holders: those beside a clump first. */
  mend(plan: Plan, costs: Float64Array): void {
    const { feature, available } = this;
    const grow = (seed: number): void => {
      for (const unit of growClump(feature, seed, available, (other) => (plan[other] ? 0 : costs[other])))
        plan[unit] = 1;
    };
    const useful = [...this.bestCredits.keys()];
    const price = (unit: number): number =>
      (feature.neighbours[unit].some((other) => plan[other] && feature.amounts.has(other)) ? 1 : 10) *
      (costs[unit] / feature.amountIn(unit));
    const seeds = [
      ...feature
        .clumpsIn(plan)
        .filter(({ units, credit }) => credit < 1 && this.bestCredits.has(units[0]))
        .sort((a, b) => b.amount - a.amount)
        .map(({ units }) => units[0]),
      ...useful
        .filter((unit) => !plan[unit])
        .map((unit) => ({ unit, price: price(unit) }))
        .sort((a, b) => a.price - b.price)
        .map(({ unit }) => unit),
    ];
    // Measuring takes a pass over the holders, so the steps between measurements lengthen.
    for (let at = 0; at < seeds.length && this.charge(plan) > 0;) seeds.slice(at, (at += 1 + (at >> 3))).forEach(grow);
  }

  /** The heart of each large clump is kept. Holders that touch one count in full, and the others as if alone. */
  near(plan: Plan, random: () => number): Terms {
    const { feature } = this;
    const large = feature
      .clumpsIn(plan)
      .filter(({ credit }) => credit === 1)
      .sort((a, b) => a.amount - b.amount);
    if (large.length > 1 && random() < RELEASE_CHANCE) large.splice(Math.floor(random() ** 2 * large.length), 1);
    const fixedIn = large.flatMap(({ units }) => {
      if (units.every((unit) => feature.creditFor(feature.amountIn(unit)) === 1)) return [];
      const core = growClump(feature, units[Math.floor(random() * units.length)], plan, () => 1 + random());
      return backboneOf(units, core, feature.neighbours, random);
    });
    const credits = new Map([...feature.amounts].map(([unit, amount]) => [unit, feature.creditFor(amount)]));
    for (const unit of [...fixedIn, ...borderOf(fixedIn, feature.neighbours)])
      if (credits.has(unit)) credits.set(unit, 1);
    return { fixedIn, rows: this.rowsFor(credits) };
  }

  private rowsFor(credits: ReadonlyMap<number, number>): Row[] {
    return this.rowsWith(...this.valuesFor(credits));
  }

  private valuesFor(credits: ReadonlyMap<number, number>): [Map<number, number>, Map<number, number>] {
    return [
      new Map([...credits].map(([unit, credit]) => [unit, credit * this.feature.amountIn(unit)])),
      new Map([...credits].map(([unit, credit]) => [unit, Number(credit > 0)])),
    ];
  }

  private rowsWith(amounts: Map<number, number>, occurrences: Map<number, number>): Row[] {
    const rows = [rowOf(amounts, this.targets.held * (1 - ROW_SLACK)), rowOf(occurrences, this.targets.occurrences)];
    return rows.filter(({ target }) => target > 0);
  }
}
