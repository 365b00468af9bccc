export const SOLVERS = ['exact', 'marxan', 'highs'] as const;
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
/** A generated case gets this many times the cap. */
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
  scale: { solver: 'exact', flags: (cap) => ['--gap', `${SCALE_GAP}`, '--time-limit', `${SCALE_PATIENCE * cap}`] },
  marxan: { solver: 'marxan', flags: () => [], everyPlan: true },
  'presolve-on': { solver: 'highs', flags: () => ['on'] },
  'presolve-off': { solver: 'highs', flags: () => ['off'] },
} satisfies Record<string, Run>;
export type RunName = keyof typeof RUNS;

export const HIGHS_RUNS = ['presolve-on', 'presolve-off'] as const;

/** The runs of each suite on a real project. */
export const PROJECT_SUITES: Readonly<Record<string, readonly RunName[]>> = {
  default: ['default', 'marxan'],
  soft: ['soft', 'marxan'],
  'gap-1': ['1%', 'marxan', ...HIGHS_RUNS],
  'gap-0.1': ['0.1%', ...HIGHS_RUNS],
  'gap-0': ['0%', ...HIGHS_RUNS],
};

interface ScaleCase {
  readonly units: number;
  readonly plans: number;
  readonly runs: readonly RunName[];
}

export const SCALE_SUITE = 'scale';

/** Generated landscapes with 50 features. The last two differ only in size. */
export const SCALE_CASES: Readonly<Record<string, ScaleCase>> = {
  'generated-100k': { units: 100_000, plans: 10, runs: ['scale', 'marxan'] },
  'generated-100k-one-run': { units: 100_000, plans: 1, runs: ['scale'] },
  'generated-1m': { units: 1_000_000, plans: 1, runs: ['scale'] },
};
