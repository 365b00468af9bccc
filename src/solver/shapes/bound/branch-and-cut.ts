import { indicesWhere } from '../../../base/arrays.js';
import type { Random } from '../../../base/random.js';
import { termsOf, type Problem } from '../../../problem/problem.js';
import { linearProgram } from '../../bound/linear-program.js';
import type { SimplexOutcome } from '../../bound/simplex.js';
import { WORK } from '../../budgets.js';
import type { Effort } from '../../effort.js';
import { SimplexSolver } from '../../exact/node-solvers.js';
import { searchTree, type TreeResult, type TreeTask } from '../../exact/tree.js';
import { withCuts, type Cut } from '../../reduce/cuts.js';
import { expand } from '../../reduce/subproblem.js';
import { hasShape, type Layout } from '../layout.js';
import { ShapeCuts, type Placing } from './shape-cuts.js';

/** A layout's free columns with the cuts that are in use, and prices to start from. */
export interface CutPool extends Placing {
  readonly problem: Problem;
  readonly firstCut: number;
  readonly prices: Float64Array;
}

export interface ShapeTreeTask extends Pick<TreeTask, 'gapTarget' | 'nodes' | 'history'> {
  readonly layout: Layout;
  readonly pool: CutPool;
  readonly objective: number;
}

export interface ShapeTreeResult extends TreeResult {
  readonly pool: CutPool;
}

/** A cut is dropped when it has been slack for this many solves. */
const MOST_IDLE = 100;
/** A node gets more cuts while a round of them takes this share off its gap. */
const WORTH_CUTTING = 0.2;

/** Branch and bound, with the cuts of a shape at every node. The plans that it finds have only the problem's own columns. */
export function branchAndCut(
  { layout, pool, objective, ...rest }: ShapeTreeTask,
  random: Random,
  effort: Effort,
): ShapeTreeResult {
  const solver = new CuttingSolver(layout, pool, random);
  const { problem, prices } = pool;
  const task: TreeTask = {
    ...rest,
    problem,
    prices,
    places: 1,
    ranked: [{ objective, print: NaN }],
    aim: 'proof',
    method: 'simplex',
  };
  const result = searchTree(task, effort, solver);
  return {
    ...result,
    found: result.found.map((own) => ({ ...own, plan: expand(pool, own.plan).slice(0, layout.planSize) })),
    pool: { ...pool, problem: solver.withCuts, prices: solver.prices },
  };
}

class CuttingSolver extends SimplexSolver {
  private readonly cuts: ShapeCuts;
  /** By row: for how many solves it has not been tight. */
  private idle: Int32Array;

  constructor(
    private readonly layout: Layout,
    private readonly pool: CutPool,
    random: Random,
  ) {
    super(pool.problem, pool.prices);
    this.cuts = new ShapeCuts(layout, pool, random);
    this.idle = new Int32Array(pool.prices.length);
  }

  get withCuts(): Problem {
    return this.simplex.program.problem;
  }

  allows(plan: Uint8Array): boolean {
    return hasShape(this.layout, expand(this.pool, plan));
  }

  /** A rule's further choices may be the many digits of one number, and branching on those gains nothing for long. */
  comesLast(unit: number): boolean {
    const column = this.pool.units[unit];
    return column >= this.layout.units && column < this.layout.planSize;
  }

  override solve(cutoff: number, effort: Effort, rough = false): SimplexOutcome {
    for (let before = -Infinity; ;) {
      const outcome = super.solve(cutoff, effort, rough);
      if (rough || outcome !== 'optimal') return outcome;
      this.idle.forEach((solves, row) => (this.idle[row] = this.simplex.isInUse(row) ? 0 : solves + 1));
      const isWhole = this.values.every((value) => value < 1e-6 || value > 1 - 1e-6);
      if (effort.exhausted) return 'unfinished';
      if (!isWhole && this.objective - before < WORTH_CUTTING * (cutoff - this.objective)) return outcome;
      before = this.objective;
      const work = isWhole ? Infinity : WORK.nodeShapeCuts(termsOf(this.withCuts));
      const cuts = this.cuts.brokenBy(this.values, effort.part(work));
      if (cuts.length === 0) return outcome;
      this.add(cuts, effort);
    }
  }

  private add(cuts: readonly Cut[], effort: Effort): void {
    const { idle, withCuts: old } = this;
    const kept = indicesWhere(idle.length, (row) => row < this.pool.firstCut || idle[row] < MOST_IDLE);
    const program = linearProgram(withCuts(old, kept, cuts));
    const firstLink = kept.length + cuts.length;
    const formerRows = Int32Array.from(program.targets, (_, row) =>
      row < kept.length ? kept[row] : row < firstLink ? -1 : idle.length + row - firstLink,
    );
    this.simplex.changeRows(program, formerRows);
    this.idle = formerRows.slice(0, firstLink).map((row) => (row < 0 ? 0 : idle[row]));
    effort.add(2e4 + 30 * termsOf(program.problem));
  }
}
