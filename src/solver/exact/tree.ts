import { ceilingOf, objectiveOf, termsOf, type Problem } from '../../problem/problem.js';
import { BestPlans, type RankedPlan } from '../plans/best-plans.js';
import type { Candidate } from '../plans/plan-state.js';
import { WORK } from '../budgets.js';
import type { Effort } from '../effort.js';
import { Heap } from '../../base/heap.js';
import { Branching, type BranchHistory } from './branching.js';
import { expand } from '../reduce/subproblem.js';
import { localCore } from './local-core.js';
import { Remainders } from './remainders.js';
import { cutoffFor, type GapTarget } from '../gap.js';
import { CutSolver, SimplexSolver, type NodeSolver } from './node-solvers.js';

/** A part of the search that is still to do. */
export interface OpenNode {
  /** Each is 2·unit + the value it is fixed at. */
  readonly fixings: Int32Array;
  readonly bound: number;
}

export const ROOT: OpenNode = { fixings: new Int32Array(0), bound: -Infinity };

export interface TreeTask {
  readonly problem: Problem;
  readonly prices: Float64Array;
  readonly gapTarget: GapTarget;
  /** How many of the best plans are sought, and those that hold the places now. */
  readonly places: number;
  readonly ranked: readonly RankedPlan[];
  readonly nodes: readonly OpenNode[];
  /** `plans` goes depth first. `proof` takes the lowest bound first, and weighs each branch before choosing it. */
  readonly aim: 'plans' | 'proof';
  readonly method: 'simplex' | 'cuts';
  readonly history?: BranchHistory;
  /** Only with one place and the simplex method. */
  readonly pass?: Pass;
}

/** A search against a trial cutoff, in which nodes get cuts of their own. */
export interface Pass {
  /** Parts are discarded from this bound on, even if a better plan than the best known may lie in them. */
  readonly cutoff: number;
  /** The problem's rows from here on are cuts, which may be dropped. */
  readonly firstCut: number;
  /** A guide to leaving weak links out of the relaxation. Any values are safe. */
  readonly flipCosts: Float64Array;
}

export interface TreeResult {
  /** The plans that won a place, the best first. */
  readonly found: Candidate[];
  readonly open: OpenNode[];
  /** The lowest bound among the parts that were discarded. */
  readonly closedBound: number;
  readonly history: BranchHistory;
  readonly visited: number;
  readonly work: number;
}

interface Node {
  readonly parent?: Node;
  readonly fixings: ArrayLike<number>;
  /** Fixings that follow from reduced costs. They can be found again, so they are not handed on. */
  implied?: number[];
  readonly bound: number;
  /** For learning what the branch was worth: how far it moved its unit, and the relaxation's value before. */
  readonly distance?: number;
  readonly before?: number;
}

/** Branch and bound. A search for a proof discards a part only by a proven bound, never on a solver's word. */
export function searchTree(task: TreeTask, effort: Effort, solver = solverFor(task)): TreeResult {
  return new Tree(task, effort, solver).run();
}

function solverFor({ problem, prices, pass, method }: TreeTask): NodeSolver {
  return method === 'cuts' ? new CutSolver(problem, prices) : new SimplexSolver(problem, prices, pass?.flipCosts);
}

/** A node gets a tree of its own once no more than this share of the units is free, unless hardly any are. */
const LOCAL_SHARE = 0.8;
const LEAST_LOCAL_UNITS = 8;

class Tree {
  private readonly branching: Branching;
  private readonly waiting = new Heap<Node>();
  private readonly wanted: Int8Array;
  private readonly ceiling: number;
  private readonly bestPlans: BestPlans;
  private remainders: Remainders | undefined;
  private cutoff: number;
  private closedBound = Infinity;
  private visited = 0;

  constructor(
    private readonly task: TreeTask,
    private readonly effort: Effort,
    private readonly solver: NodeSolver,
  ) {
    const { problem, prices } = task;
    // Against a trial cutoff, a branch that is strong on one side alone soon closes that side.
    const style = { triesOut: task.aim === 'proof', weakerShare: task.pass ? 0.1 : 1e-4 };
    this.branching = new Branching(solver, prices, style, task.history);
    this.wanted = new Int8Array(problem.size);
    this.bestPlans = new BestPlans(task.places, task.ranked);
    this.ceiling = ceilingOf(problem);
    this.cutoff = Math.min(
      this.ceiling,
      task.pass?.cutoff ?? Infinity,
      cutoffFor(task.gapTarget, this.bestPlans.toBeat),
    );
    effort.add(5000 + 10 * termsOf(problem));
  }

  run(): TreeResult {
    const { waiting, effort } = this;
    for (const node of this.task.nodes) this.wait({ ...node });
    while (waiting.size > 0 && !effort.exhausted) {
      let node: Node | undefined = waiting.pop();
      if (this.discards(node.bound)) continue;
      this.enter(node);
      while ((node = this.visit(node))) {
        if (effort.exhausted || !this.worthDiving(node)) {
          this.wait(node);
          break;
        }
        if (node.fixings.length > 0) this.fix(node.fixings[0]);
      }
    }
    const open = waiting.items.filter((node) => !this.discards(node.bound)).map(flatten);
    return {
      found: this.bestPlans.candidates,
      open,
      closedBound: this.closedBound,
      history: this.branching.history,
      visited: this.visited,
      work: effort.spent,
    };
  }

  private wait(node: Node): void {
    this.waiting.push(node, this.task.aim === 'proof' ? node.bound : -this.visited);
  }

  private worthDiving({ bound }: Node): boolean {
    const { lowestKey } = this.waiting;
    // A pass must visit every node below its cutoff in any order, and a child is the cheapest to solve next.
    if (this.task.aim === 'plans' || this.task.pass) return true;
    return bound <= lowestKey || bound <= lowestKey + 0.4 * (this.cutoff - lowestKey);
  }

  private discards(bound: number): boolean {
    if (!(bound >= this.cutoff)) return false;
    if (bound < this.ceiling) this.closedBound = Math.min(this.closedBound, bound);
    return true;
  }

  private fix(fixing: number): void {
    this.solver.setLimits(fixing >> 1, fixing & 1, fixing & 1);
  }

  private enter(node: Node): void {
    const { wanted, solver } = this;
    wanted.fill(-1);
    for (let step: Node | undefined = node; step; step = step.parent) {
      for (let at = 0; at < step.fixings.length; at++) wanted[step.fixings[at] >> 1] = step.fixings[at] & 1;
      for (const fixing of step.implied ?? []) wanted[fixing >> 1] = fixing & 1;
    }
    for (let unit = 0; unit < wanted.length; unit++) {
      const lower = wanted[unit] === 1 ? 1 : 0;
      const upper = wanted[unit] === 0 ? 0 : 1;
      if (solver.lower[unit] !== lower || solver.upper[unit] !== upper) solver.setLimits(unit, lower, upper);
    }
    this.effort.add(6 * wanted.length);
  }

  /** Solves a node. Returns the node to go on with, if any. */
  private visit(node: Node): Node | undefined {
    const { solver, effort } = this;
    this.visited++;
    const aim = this.cutoff + 1e-10 * Math.abs(this.cutoff);
    const outcome = solver.solve(aim, effort);
    if (node.distance && node.before !== undefined) {
      this.branching.learn(
        node.fixings[0],
        node.distance,
        (outcome === 'cutoff' ? aim : solver.objective) - node.before,
      );
    }
    if (outcome === 'cutoff' && this.task.aim === 'plans') return undefined;
    const { bound: priced, flipCosts } = solver.prove(this.cutoff, effort);
    const bound = priced > node.bound ? priced : node.bound;
    if (this.discards(bound)) return undefined;
    if (outcome === 'unfinished' && effort.exhausted) return { parent: node, fixings: [], bound };

    if (solver.values.every((value) => value < 1e-6 || value > 1 - 1e-6)) {
      this.consider();
      if (this.discards(bound)) return undefined;
    }
    for (let unit = 0; unit < flipCosts.length; unit++) {
      if (solver.lower[unit] === solver.upper[unit] || !this.discards(priced + Math.abs(flipCosts[unit]))) continue;
      this.imply(node, 2 * unit + Number(flipCosts[unit] < 0));
    }
    const { pass, problem } = this.task;
    if (!pass || !(solver instanceof SimplexSolver)) return this.branch(node, bound, aim);

    this.remainders ??= new Remainders(problem, pass.firstCut);
    const remainder = this.remainders.at(
      solver,
      { prices: solver.prices, flipCosts, room: this.cutoff - priced },
      effort,
    );
    const fixings = remainder?.fixings ?? [];
    // What the remainder rules out is only known to reach the cutoff.
    if (fixings === 'none' || fixings.length > 0) this.discards(this.cutoff);
    if (fixings === 'none') return undefined;
    const moves = fixings.some((fixing) => Math.abs(solver.values[fixing >> 1] - (fixing & 1)) > 1e-6);
    for (const fixing of fixings) this.imply(node, fixing);
    if (moves) return { parent: node, fixings: [], bound };

    let free = 0;
    for (let unit = 0; unit < problem.size; unit++) free += solver.upper[unit] - solver.lower[unit];
    if (free < LEAST_LOCAL_UNITS || free > LOCAL_SHARE * problem.size)
      return this.branch(node, bound, aim, remainder?.cutCells);
    this.searchLocally(node, bound, solver, pass.firstCut);
    return undefined;
  }

  private imply(node: Node, fixing: number): void {
    (node.implied ??= []).push(fixing);
    this.fix(fixing);
  }

  /** Lets one child of a solved node wait, and returns the other. */
  private branch(node: Node, bound: number, aim: number, favoured?: ReadonlySet<number>): Node | undefined {
    const { solver, effort } = this;
    const before = solver.objective;
    const branch = this.branching.choose(aim, effort, favoured);
    if (!branch) {
      this.consider();
      return undefined;
    }
    const { unit, value, first } = branch;
    const child = (side: number): Node => ({
      parent: node,
      fixings: [2 * unit + side],
      bound,
      distance: Math.abs(side - value),
      before,
    });
    this.wait(child(1 - first));
    return child(first);
  }

  /** Searches below a node with a tree of its own, on a smaller problem. What that leaves open waits here. */
  private searchLocally(node: Node, bound: number, solver: SimplexSolver, firstCut: number): void {
    const { effort, branching, cutoff } = this;
    const resume = solver.suspend(effort);
    const core = localCore(solver, firstCut, cutoff, effort);
    const ownFixings = new Int32Array(2 * core.units.length);
    for (let at = 0; at < ownFixings.length; at++) ownFixings[at] = 2 * core.units[at >> 1] + (at & 1);
    const task: TreeTask = {
      ...this.task,
      problem: core.problem,
      prices: core.solver.prices,
      ranked: [{ objective: this.bestPlans.toBeat, print: NaN }],
      nodes: [{ ...ROOT, bound }],
      history: branching.historyOf(ownFixings),
      pass: { cutoff, firstCut: core.firstCut, flipCosts: core.flipCosts },
    };
    const share = effort.part(Math.max(effort.left, WORK.localTree));
    const result = new Tree(task, share, core.solver).run();
    resume();
    branching.takeHistory(ownFixings, result.history);
    this.visited += result.visited;
    this.closedBound = Math.min(this.closedBound, result.closedBound);
    for (const { plan } of result.found) this.offer(expand(core, plan));
    for (const open of result.open)
      this.wait({ parent: node, fixings: open.fixings.map((fixing) => ownFixings[fixing]), bound: open.bound });
  }

  /** Judges the plan nearest to the relaxation's solution. */
  private consider(): void {
    const { values, lower, upper } = this.solver;
    this.offer(lower.map((low, unit) => low | (upper[unit] & Number(values[unit] > 0.5))));
  }

  private offer(plan: Uint8Array): void {
    const { problem, gapTarget } = this.task;
    const objective = objectiveOf(problem, plan);
    this.effort.add(2 * termsOf(problem));
    if (this.solver.allows?.(plan) !== false && this.bestPlans.offer({ plan, objective }))
      this.cutoff = Math.min(this.cutoff, cutoffFor(gapTarget, this.bestPlans.toBeat));
  }
}

function flatten(node: Node): OpenNode {
  const fixings: number[] = [];
  for (let step: Node | undefined = node; step; step = step.parent) {
    for (let at = 0; at < step.fixings.length; at++) fixings.push(step.fixings[at]);
  }
  return { fixings: Int32Array.from(fixings), bound: node.bound };
}
