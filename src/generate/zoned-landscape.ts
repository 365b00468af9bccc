import { mixSeed, Random } from '../base/random.js';
import { sumLines } from '../base/sparse.js';
import type { Costing } from '../formats/marxan/outputs/zones-folder.js';
import { idsUpTo } from '../project/blank.js';
import { LOCKED_IN, LOCKED_OUT, type Plan, type Project, type ZonedProject } from '../project/project.js';
import { evaluateZones } from '../project/zones/evaluate.js';
import { UNLOCKED, type Zones } from '../project/zones/zones.js';
import type { Cells } from './fields.js';
import { costsOf, hundredths, mappedLandscape, type LandscapeOptions } from './landscape.js';

export interface ZonedLandscape {
  readonly project: ZonedProject;
  readonly costing: Costing;
  /** A dear plan that meets every target. */
  readonly plan: Plan;
}

/** The share of a typical reserve's cost that each cost makes up. All but the first are uses of the land that are given up. */
const COSTS = { management: 0.4, farming: 0.3, forestry: 0.3 };
/** The share of each overall target that the reserved zone must hold. */
const RESERVED_SHARE = 0.5;
/** The share of the features that have a target in a partly protected zone, and the share of the overall target that it is. */
const PARTIAL = { features: 0.4, target: 0.25 };

/**
 * A landscape whose zones run from `available`, which is free and protects nothing, to `reserved`. Each zone between them
 * gives up one use of the land, and protects some features better than others.
 */
export function zonedLandscape(options: LandscapeOptions & { readonly zones: number }): ZonedLandscape {
  const { zones: count, units, features } = options;
  const random = new Random(mixSeed('zones', options.seed));
  const { project: plain, cells } = mappedLandscape(options);
  const costing = costingOf(plain, cells, count, random);
  const costWith = (unit: number, multiplierOf: (cost: number) => number): number =>
    costing.columns.reduce((sum, column, cost) => sum + column[unit] * multiplierOf(cost), 0);
  const reserved = count - 1;
  const locks = Int16Array.from(plain.units.statuses, (status) =>
    status === LOCKED_IN ? reserved : status === LOCKED_OUT ? 0 : UNLOCKED,
  );
  const byZone = (lines: number, valueOf: (line: number, zone: number) => number): Float64Array =>
    new Float64Array(lines * count).map((_, at) => valueOf(Math.floor(at / count), at % count));
  const zones: Zones = {
    count,
    ids: idsUpTo(count),
    names: ['available', ...Array.from({ length: count - 2 }, (_, at) => `partial${at + 1}`), 'reserved'],
    costs: byZone(units, (unit, zone) => costWith(unit, (cost) => costing.multipliers[zone][cost])),
    permitted: new Uint8Array(byZone(units, (unit, zone) => Number([UNLOCKED, zone].includes(locks[unit])))),
    locks,
    // The less alike two zones are, the dearer the boundary between them.
    boundaryCosts: byZone(count, (one, other) =>
      one === other ? 0 : hundredths(0.5 + (0.5 * Math.abs(one - other)) / reserved),
    ),
    contributions: new Float64Array(count * features).map((_, at) => {
      const protection = Math.floor(at / features) / reserved;
      return hundredths(protection ** (0.3 + 0.9 * random.next()));
    }),
    targets: new Float64Array(count * features),
    occurrenceTargets: new Float64Array(count * features),
    limits: [],
  };
  const costs = plain.units.costs.map((_, unit) => costWith(unit, () => 1));
  const project = { ...plain, units: { ...plain.units, costs, statuses: new Uint8Array(units) }, zones };
  const plan = generousPlan(project, options.target, random);
  return { project: { ...project, zones: { ...zones, targets: targetsMetBy(project, plan, random) } }, costing, plan };
}

function costingOf({ units }: Project, cells: Cells, zones: number, random: Random): Costing {
  const shares = Object.values(COSTS);
  const uses = shares.length - 1;
  return {
    names: Object.keys(COSTS),
    columns: shares.map((share, cost) =>
      (cost === 0 ? units.costs : costsOf(cells, random)).map((value) => hundredths(share * value)),
    ),
    multipliers: Array.from({ length: zones }, (_, zone) => {
      const protection = zone / (zones - 1);
      const givenUp = 1 + ((zone - 1) % uses);
      return shares.map((_, cost) => hundredths(protection ** (cost === 0 ? 1 : cost === givenUp ? 0.25 : 3)));
    }),
  };
}

/** Reserves most of the units and scatters the partly protected zones among them, as far as the overall targets allow. */
function generousPlan(project: ZonedProject, target: number, random: Random): Plan {
  const { amounts, features, zones } = project;
  const reserved = zones.count - 1;
  const plan = Uint8Array.from(zones.locks, (lock) => {
    if (lock !== UNLOCKED) return lock;
    return reserved > 1 && random.next() < 0.6 * (1 - target) ? 1 + random.below(reserved - 1) : reserved;
  });
  const { held } = evaluateZones(project, plan);
  return plan.map((zone, unit) => {
    const own = amounts.indices.subarray(amounts.starts[unit], amounts.starts[unit + 1]);
    const isNeeded = own.some((feature) => held[feature] < features.targets[feature]);
    return isNeeded && zones.locks[unit] === UNLOCKED ? reserved : zone;
  });
}

/** By zone and feature. None is more than the plan holds, so they can all be met together. */
function targetsMetBy({ amounts, features, zones }: ZonedProject, plan: Plan, random: Random): Float64Array {
  const targets = new Float64Array(zones.targets.length);
  for (let zone = 1; zone < zones.count; zone++) {
    const inZone = plan.map((own) => Number(own === zone));
    sumLines(amounts, features.count, inZone).forEach((held, feature) => {
      const partial = random.next() < PARTIAL.features ? PARTIAL.target : 0;
      const wanted = features.targets[feature] * (zone === zones.count - 1 ? RESERVED_SHARE : partial);
      targets[zone * features.count + feature] = Math.floor(Math.min(wanted, 0.9 * held));
    });
  }
  return targets;
}
