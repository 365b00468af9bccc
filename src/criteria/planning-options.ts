/** A question beyond Marxan's own. Its flag and its environment variable stand for its key of input.dat. */
export interface PlanningOption {
  readonly key: string;
  /** What stands for the value in the help text. A switch has none, and its key is then 1. */
  readonly placeholder?: string;
  readonly help: string;
}

export const PLANNING_OPTIONS = {
  objective: {
    key: 'OBJECTIVE',
    placeholder: 'name',
    help: 'min-set (the default), min-shortfall, min-largest-shortfall, max-features, max-cover or max-utility',
  },
  budget: {
    key: 'BUDGET',
    placeholder: 'amount',
    help: 'the most that a plan may cost: an amount, or 5% of the total',
  },
  target: {
    key: 'RELTARGET',
    placeholder: 'share',
    help: 'one target for all features, as a share of each total: 0.17 or 17%',
  },
  absoluteTarget: { key: 'ABSTARGET', placeholder: 'amount', help: 'one amount to hold of every feature' },
  logTargets: {
    key: 'LOGTARGETS',
    placeholder: 'scale',
    help: 'shares that fall with the logarithm of the total, such as 1000:100%,250000:10%',
  },
  neighbours: {
    key: 'NEIGHBOURS',
    placeholder: 'count',
    help: 'each selected unit needs this many selected neighbours',
  },
  contiguous: { key: 'CONTIGUOUS', help: 'the plan must be one linked patch' },
  limit: {
    key: 'LIMITS',
    placeholder: 'rule',
    help: 'limit the sum of a column of the units file, such as "area<=500" or "forest>=10%"; may be repeated',
  },
  lockIn: { key: 'LOCKIN', placeholder: 'ids', help: 'lock more units in: ids such as 4,7,12, or a file of them' },
  lockOut: { key: 'LOCKOUT', placeholder: 'ids', help: 'lock more units out, in the same way' },
  edgeFactor: { key: 'EDGEFACTOR', placeholder: 'share', help: 'how much outer edges count, from 0 to 1 (default: 1)' },
  proportional: { key: 'PROPORTIONAL', help: 'allow any fraction of a unit' },
} as const satisfies Record<string, PlanningOption>;

export type PlanningName = keyof typeof PLANNING_OPTIONS;

export const PLANNING_NAMES = Object.keys(PLANNING_OPTIONS) as PlanningName[];

export const PLANNING_KEYS: readonly string[] = PLANNING_NAMES.map((name) => PLANNING_OPTIONS[name].key);

/** `--time-limit` */
export function flagFor(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** `MARXAN_EXACT_TIME_LIMIT` */
export function variableFor(name: string): string {
  return `MARXAN_EXACT_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** Undefined for any other key. */
export function planningFlagFor(key: string): string | undefined {
  return PLANNING_KEYS.includes(key) ? flagFor(PLANNING_NAMES[PLANNING_KEYS.indexOf(key)]) : undefined;
}
