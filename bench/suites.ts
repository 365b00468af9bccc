export const SOLVERS = ['exact', 'marxan', 'marzone', 'highs'] as const;
export type Solver = (typeof SOLVERS)[number];

/** One way to run one solver. Suites that need the same run share its result. */
export interface Run {
  readonly solver: Solver;
  /** For the solver's command line. `cap` is in seconds. */
  readonly flags: (cap: number) => string[];
  /** Whether to read every plan, not only the best. */
  readonly everyPlan?: boolean;
}

/** The gaps that the suites ask for, and whose times a HiGHS run records. */
export const GAPS = { '1%': 0.01, '0.1%': 0.001, '0%': 0 };
export type GapName = keyof typeof GAPS;

export const SCALE_GAP = 0.005;
/** The scale suite gets this many times the cap. */
const SCALE_PATIENCE = 10;

const toGap = (gap: number): Run => ({
  solver: 'exact',
  flags: (cap) => ['--runs', '1', '--gap', `${gap}`, '--time-limit', `${cap}`],
});

export const RUNS = {
  default: { solver: 'exact', flags: () => [], everyPlan: true },
  soft: { solver: 'exact', flags: () => ['--targets', 'soft'] },
  '1%': toGap(GAPS['1%']),
  '0.1%': toGap(GAPS['0.1%']),
  '0%': toGap(GAPS['0%']),
  long: { solver: 'exact', flags: (cap) => ['--gap', '0', '--time-limit', `${cap}`] },
  scale: { solver: 'exact', flags: (cap) => ['--gap', `${SCALE_GAP}`, '--time-limit', `${SCALE_PATIENCE * cap}`] },
  contiguous: { solver: 'exact', flags: () => ['--runs', '1', '--contiguous'] },
  'contiguous-long': { solver: 'exact', flags: (cap) => [...toGap(0).flags(cap), '--contiguous'] },
  features: { solver: 'exact', flags: () => ['--runs', '1', '--contiguous-features', 'all', '--crossable', 'cost>=0'] },
  neighbours: { solver: 'exact', flags: () => ['--runs', '1', '--neighbours', '4'] },
  marxan: { solver: 'marxan', flags: () => [], everyPlan: true },
  zones: { solver: 'exact', flags: () => [] },
  marzone: { solver: 'marzone', flags: () => [] },
  prepare: { solver: 'exact', flags: () => [] },
  'presolve-on': { solver: 'highs', flags: () => ['on'] },
  'presolve-off': { solver: 'highs', flags: () => ['off'] },
} satisfies Record<string, Run>;
export type RunName = keyof typeof RUNS;

export const HIGHS_RUNS = ['presolve-on', 'presolve-off'] as const;

/** The runs of each suite. A generated case names its own. */
const SUITE_RUNS = {
  default: ['default', 'marxan'],
  soft: ['soft', 'marxan'],
  'gap-1': ['1%', 'marxan', ...HIGHS_RUNS],
  'gap-0.1': ['0.1%', ...HIGHS_RUNS],
  'gap-0': ['0%', ...HIGHS_RUNS],
  compact: ['default', 'long', 'marxan', ...HIGHS_RUNS],
  corridors: ['contiguous', 'contiguous-long', 'features', 'neighbours'],
  scale: [],
  zones: ['zones', 'marzone', ...HIGHS_RUNS],
  prepare: ['prepare'],
} satisfies Record<string, readonly RunName[]>;
export type Suite = keyof typeof SUITE_RUNS;
export const SUITES = Object.keys(SUITE_RUNS) as Suite[];

interface GeneratedCase {
  readonly suite: Suite;
  /** For the `generate` command. */
  readonly flags: string;
  readonly runs: readonly RunName[];
}

/** Starts the names of the cases from the folder of projects with zones. */
export const ZONES_PREFIX = 'zones/';

/** Starts the names of the cases that are GIS layers. */
export const PREPARE_PREFIX = 'prepare/';

/** Landscapes with 50 features, or 10 on the small ones. */
export const GENERATED_CASES: Readonly<Record<string, GeneratedCase>> = {
  'generated-100k': { suite: 'scale', flags: '--units 100000 --runs 10', runs: ['scale', 'marxan'] },
  'generated-100k-one-run': { suite: 'scale', flags: '--units 100000 --runs 1', runs: ['scale'] },
  'generated-1m': { suite: 'scale', flags: '--units 1000000 --runs 1', runs: ['scale'] },
  'generated-100k-compact': {
    suite: 'compact',
    flags: '--units 100000 --runs 10 --blm 1000',
    runs: ['default', 'long', 'marxan'],
  },
  'generated-100': {
    suite: 'corridors',
    flags: '--units 100 --features 10',
    runs: ['contiguous', 'contiguous-long', 'features'],
  },
  'generated-225': {
    suite: 'corridors',
    flags: '--units 225 --features 10',
    runs: ['contiguous', 'contiguous-long', 'features'],
  },
  'generated-100-3-zones': {
    suite: 'zones',
    flags: '--units 100 --features 10 --zones 3',
    runs: ['0%', 'marzone', ...HIGHS_RUNS],
  },
  'generated-100k-4-zones': { suite: 'zones', flags: '--units 100000 --zones 4 --runs 1', runs: ['1%', 'marzone'] },
};

/** Two generated cases that differ only in size, the second by ten times. */
export const GROWTH_CASES = ['generated-100k-one-run', 'generated-1m'];

/** Projects in which boundary outweighs cost at their own BLM. They belong to the compact suite as well as the others. */
const COMPACT_AS_PUBLISHED = ['atlantic-canada', 'reef-hexagons'];

/** The projects of the corridors suite. On squares, four neighbours leave only the whole map, so only hexagons get that run. */
const CORRIDOR_CASES: Readonly<Record<string, readonly RunName[]>> = {
  'reef-hexagons': SUITE_RUNS.corridors,
  tasmania: SUITE_RUNS.corridors,
  'british-columbia': ['contiguous', 'contiguous-long'],
  'salt-spring': ['contiguous', 'contiguous-long'],
};

/** What a suite runs on a case, which is nothing if the case is not one of its own. */
export function runsOf(suite: Suite, name: string): readonly RunName[] {
  if (Object.hasOwn(GENERATED_CASES, name))
    return GENERATED_CASES[name].suite === suite ? GENERATED_CASES[name].runs : [];
  if (suite === 'prepare' || name.startsWith(PREPARE_PREFIX))
    return suite === 'prepare' && name.startsWith(PREPARE_PREFIX) ? SUITE_RUNS.prepare : [];
  if (suite === 'zones' || name.startsWith(ZONES_PREFIX))
    return suite === 'zones' && name.startsWith(ZONES_PREFIX) ? SUITE_RUNS.zones : [];
  if (suite === 'corridors') return Object.hasOwn(CORRIDOR_CASES, name) ? CORRIDOR_CASES[name] : [];
  const compact = name.endsWith('-compact');
  const belongs = suite === 'compact' ? compact || COMPACT_AS_PUBLISHED.includes(name) : !compact;
  return belongs ? SUITE_RUNS[suite] : [];
}
