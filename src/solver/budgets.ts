/**
 * How much work each step of the search may take. One unit of work is about one multiply-and-add, and a billion take
 * about a second on one core. `terms` is the size of the problem: its units, rows, arcs and amounts.
 */
export const WORK = {
  /** A default run, about two seconds on two cores, less what reading and relaxing the project have taken. */
  defaultRun: (terms: number): number => 2e9 - 3000 * terms,
  /** The least for a default run on a large project: a few rounds after the relaxation. */
  leastRun: (terms: number): number => 5e8 + 1000 * terms,
  /** The shortest lull that counts as a stall. Shorter ones are common in a search that is still gaining. */
  stall: 1e10,
  /** A cautious figure for a second's work, which turns the alternatives' work into the time that is kept for them. */
  perSecond: 3e8,
  /** By the time a worker has done this much, most of its code is compiled. */
  warmingUp: 3e8,

  /** The first relaxation gets this even beyond the allowance, since without it there is no bound. */
  relaxation: (terms: number): number => 3000 * terms,
  /** A relaxation on the calling thread, which must not keep a signal waiting. */
  inlineRelaxation: 4e8,
  /** One task of the short try for the optimum, and the whole try. It must not be felt in a run's time. */
  briefBranchingTask: 4e7,
  briefBranching: 1.2e8,

  /** A task of the first search for plans, which often reaches the gap by itself. */
  firstSearch: (terms: number): number => 1e7 + 20 * terms,
  /** Tasks start small, so that an easy problem ends soon, and grow, so that a hard one loses little to setting up. */
  firstTask: (terms: number): number => 3e7 + 30 * terms,
  largestTask: (terms: number): number => 3e8 + 200 * terms,

  /** What tightening a core usually takes in all. Where a task allows more, it is done before the round. */
  tightening: (terms: number): number => 3000 * terms,
  /** One step of tightening is finished once begun, since half a relaxation proves less than the last. */
  tighteningStep: (terms: number): number => 500 * terms,
  /** A node's own tree gets this even beyond its task's work. A node that is handed on loses its cuts, which costs more. */
  localTree: 4e7,
  /** Until this much is spent, the search for plans keeps its share even when the gap is narrow. */
  beforeFullBranching: 5e8,
  /** After this much, better plans have become rare, and branching keeps half of each round. */
  longRun: 6e9,
  /** HiGHS joins in after this much, since most problems are closed before it would have started. */
  beforeHighs: 6e9,

  /** Until the tree bound has had this much, some hundreds of sweeps, it is too early to judge it. */
  treeWarmUp: (terms: number): number => 5e7 + 8000 * terms,
  /** The tree bound's root gets this much before branching starts, since every node inherits its cuts and its dual. */
  treeRoot: (terms: number): number => Math.min(1e10, 2e5 * terms),
  /** One node under the tree bound. With less, its bound is too rough to show what the branch has gained. */
  treeNode: (terms: number): number => 4000 * terms,

  /** The anneal of the coarsest merged units, which decides where the patches lie. They are few, so it can be slow. */
  coarsestAnneal: (terms: number): number => 600 * terms,
  /** The anneals of the levels in between, which only smooth the edges. */
  levelAnneal: (terms: number): number => 30 * terms,
  /** The anneal of single units at the end, which must also come to meet every target. */
  finestAnneal: (terms: number): number => 50 * terms,
  /** An anneal without merged units: some tens of sweeps, which is enough to move a small patch. */
  shortAnneal: (terms: number): number => Math.max(3e6, 250 * terms),
  /** Choosing between the patches of two plans. Good choices are found early, and no proof is needed. */
  crossing: (terms: number): number => 1.5e6 + 30 * terms,
  /** The exact solve of one neighbourhood. Many small ones gain more than a few large ones. */
  neighbourhood: (rowsPerUnit: number): number => 3e6 * Math.max(1, rowsPerUnit / 8),
  /** Hardening, cutting and diving under soft rows, which is of no use unless it is finished. */
  softGuide: (terms: number): number => 2e8 + 500 * terms,

  /** One alternative plan: at least a rough anneal, and at most what several tries can use. */
  leastAlternative: (terms: number): number => 1e5 + 80 * terms,
  mostAlternative: (terms: number): number => 1e5 + 1000 * terms,
  /** One try at an alternative that needs only a set distance. It stays near the best plan, so a short anneal does. */
  leastNudge: (terms: number): number => 5e4 + 40 * terms,
  mostNudge: (terms: number): number => 1e5 + 100 * terms,
  /** In a run that takes less than this, alternatives stay in one task. A second thread would spend longer warming up. */
  briefRun: 4e8,
  /** A loose relaxation for one alternative. With less than this, annealing does better. */
  alternativeRelaxation: (terms: number): number => 300 * terms,
  /** The last resort for alternatives, single swaps, gets this on top of a share for each missing plan. */
  swaps: 5e7,
  /** Swaps end once this much has found nothing. On a large problem, that is the ten most promising. */
  vainSwaps: (terms: number): number => 1.5e7 + 60 * terms,
  /** The least for a task that lists the best plans, so that the last round still gets somewhere. */
  leastListingTask: 1e7,

  /** The first solve of a problem with its rules relaxed. Later ones get more. */
  ruleRelaxation: (terms: number): number => 1e8 + 300 * terms,
  /** A solve with the rules' stand-ins around one plan. It starts from that plan, so it needs little. */
  ruleStandIn: (terms: number): number => 2e7 + 100 * terms,
  /** What setting such a problem up and checking its plan count for. */
  ruleSetUp: (terms: number): number => 1e6 + 300 * terms,

  /** A search with a shape first spends this on its rows alone. That is often enough, and else gives a plan to start from. */
  beforeShape: (terms: number): number => 2e7 + 600 * terms,
  /** Its tasks start with room for a few rounds of cuts or a rough anneal, and grow as the other searches' do. */
  firstShapeTask: (terms: number): number => Math.min(2e7, 2e4 * terms) + 500 * terms,
  largestShapeTask: (terms: number): number => 3e8 + 3000 * terms,
  /** Until its cuts have had this much, some tens of rounds, it is too early to judge them. */
  shapeWarmUp: (terms: number): number => 2e4 * terms,
  /** One round of looking for its cuts at the root, the ascent that follows it, and one round at a node. */
  shapeCuts: (terms: number): number => 600 * terms,
  shapeAscent: (terms: number): number => 200 * terms,
  nodeShapeCuts: (terms: number): number => 300 * terms,
  /** A fair anneal that keeps the shape. A larger task has both more anneals and longer ones. */
  shapedAnneal: (terms: number): number => 2000 * terms,
  /** The last pruning of a plan with a shape. It is on the calling thread, and must not keep a signal waiting. */
  shapedPruning: 2e8,
  /** An anneal that keeps a shape needs some tens of sweeps to meet its targets at all. */
  leastShapedAnneal: (terms: number): number => 1e5 + 200 * terms,

  /** A default run on a zoning, whose work takes longer than its count suggests. */
  defaultZoneRun: (terms: number): number => 8e8 - 3000 * terms,
  /** A zoning's first relaxation: some hundreds of steps, which give prices that are good enough to anneal with. */
  firstZoneRelaxation: (terms: number): number => 1000 * terms,
  /** A zoning's own search gets this much before branching may take over, which needs a good plan to start from. */
  beforeZoneBranching: (terms: number): number => Math.min(2e8, 100 * terms ** 2),
  /** A zoning whose plans can all be judged with this much is solved in that way. */
  enumeration: 2e6,
  /** A task on a zoning has room for at least one fair anneal, or one round of cuts. */
  firstZoneTask: (terms: number): number => Math.min(2e7, 1e4 * terms) + 500 * terms,
  largestZoneTask: (terms: number): number => 3e8 + 500 * terms,
  /** One anneal of a zoning's single units: the most, the least when a task is nearly spent, and after merged units. */
  zoneAnneal: (terms: number): number => 1000 * terms,
  leastZoneAnneal: (terms: number): number => 30 * terms,
  finestZoneAnneal: (terms: number): number => 100 * terms,
  /** One choice among moves to other zones. */
  zonePolish: (terms: number): number => 1e7 + 30 * terms,

  /** Replacing one unit of a plan. There is one such solve for each unit, and the rest of the plan is fixed. */
  replacement: (terms: number): number => 2e8 + 20 * terms,
} as const;

/** Tasks grow by this share of the work so far, so that a round adds about a third to it. */
export const TASK_GROWTH = 0.08;
