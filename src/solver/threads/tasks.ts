import { makeProblem, type Problem } from '../../problem/problem.js';
import { searchTree, type TreeResult, type TreeTask } from '../exact/tree.js';
import type { GapTarget } from '../gap.js';
import type { AlternativesResult } from '../alternatives/steer.js';
import { findAlternatives, findNearAlternatives, type BinaryAlternativesTask } from '../alternatives/pushes.js';
import { findNearZoneAlternatives, findZoneAlternatives, type ZoneAlternativesTask } from '../zones/plans/pushes.js';
import { evolve, type EvolveTask } from '../plans/evolve.js';
import type { Sizes } from '../plans/improve.js';
import type { Candidate } from '../plans/plan-state.js';
import { annealStep, improveStep, type Guided, type Temperatures } from '../plans/search-step.js';
import { guideSoftRows, type SoftGuide } from '../plans/soft-guide.js';
import { relaxAndRound, tighten, type Core, type Relaxed, type Tightened } from '../reduce/tighten.js';
import { branchOnNodes, type NodesResult, type NodesTask } from '../tree-bound/nodes.js';
import { raiseRoot, type TreeRoot } from '../tree-bound/root.js';
import { relaxZones, type RelaxZonesTask, type ZoneRelaxation } from '../zones/bound/relaxation.js';
import { evolveZones, type EvolveZonesTask } from '../zones/plans/evolve.js';
import { makeZoning, type Zoning } from '../../problem/zoning.js';
import { branchAndCut, type ShapeTreeResult, type ShapeTreeTask } from '../shapes/bound/branch-and-cut.js';
import { firstShapeRoot, raiseShapeRoot, type ShapeRoot } from '../shapes/bound/root.js';
import type { Layout } from '../shapes/layout.js';
import { evolveShaped, type EvolveShapedTask } from '../shapes/plans/evolve.js';
import {
  findNearShapedAlternatives,
  findShapedAlternatives,
  type ShapedAlternativesTask,
} from '../shapes/plans/pushes.js';
import { Effort } from '../effort.js';
import { Random } from '../../base/random.js';

/** What each kind of task takes and gives. A task's result depends on nothing but its order, on whichever thread it runs. */
export interface TaskTypes {
  /** `quietly` tells no bounds on the way, as for a problem that is only a part of the search's. */
  relax: {
    input: { problem: Problem; tolerance: number; quietly?: boolean };
    output: { relaxed: Relaxed; found: Candidate };
  };
  tighten: {
    input: { core: Core; best: Candidate; gapTarget: GapTarget; keepBelow: number | undefined };
    output: Tightened;
  };
  guide: { input: { whole: Core; best: Candidate; gapTarget: GapTarget }; output: SoftGuide | undefined };
  anneal: { input: { guided: Guided; start: Uint8Array; temperatures: Temperatures }; output: Candidate };
  evolve: { input: EvolveTask; output: Candidate };
  improve: {
    input: { guided: Guided; start: Uint8Array; runnerUp: Uint8Array | undefined; step: number; sizes: Sizes };
    output: { found: Candidate; sizes: Sizes };
  };
  tree: { input: TreeTask; output: TreeResult };
  treeRoot: { input: { from: Core | TreeRoot; cutoff: number }; output: TreeRoot };
  treeNodes: { input: NodesTask; output: NodesResult };
  alternatives: { input: BinaryAlternativesTask; output: AlternativesResult };
  near: { input: BinaryAlternativesTask & { from: Uint8Array[] }; output: Candidate[] };
  shapeRoot: { input: { layout: Layout; from: ShapeRoot | undefined }; output: ShapeRoot };
  shapeTree: { input: ShapeTreeTask; output: ShapeTreeResult };
  evolveShaped: { input: EvolveShapedTask; output: Candidate };
  shapedAlternatives: { input: ShapedAlternativesTask; output: AlternativesResult };
  nearShaped: { input: ShapedAlternativesTask & { from: Uint8Array[] }; output: Candidate[] };
  relaxZones: { input: RelaxZonesTask; output: ZoneRelaxation };
  evolveZones: { input: EvolveZonesTask; output: Candidate };
  zoneAlternatives: { input: ZoneAlternativesTask; output: AlternativesResult };
  nearZones: { input: ZoneAlternativesTask & { from: Uint8Array[] }; output: Candidate[] };
}

export type TaskName = keyof TaskTypes;

export interface Order<Name extends TaskName = TaskName> {
  readonly name: Name;
  readonly input: TaskTypes[Name]['input'];
  readonly work: number;
  readonly seed: number;
  readonly stopFlag: Int32Array;
}

export interface Delivery<Name extends TaskName = TaskName> {
  readonly output: TaskTypes[Name]['output'];
  readonly spent: number;
}

interface Tools {
  readonly effort: Effort;
  readonly random: Random;
  readonly onBound: (bound: number) => void;
}

const TASKS: { [Name in TaskName]: (input: TaskTypes[Name]['input'], tools: Tools) => TaskTypes[Name]['output'] } = {
  relax: ({ problem, tolerance, quietly }, { effort, onBound }) =>
    relaxAndRound(problem, tolerance, effort, quietly ? undefined : onBound),
  tighten: ({ core, best, gapTarget, keepBelow }, { effort }) => tighten(core, best, gapTarget, keepBelow, effort),
  guide: ({ whole, best, gapTarget }, { effort }) => guideSoftRows(whole, best, gapTarget, effort),
  anneal: ({ guided, start, temperatures }, { random, effort }) =>
    annealStep(guided, start, temperatures, random, effort),
  evolve: (task, { random, effort }) => evolve(task, random, effort),
  improve({ guided, start, runnerUp, step, sizes }, { random, effort }) {
    const learnt = { ...sizes };
    return { found: improveStep(guided, start, runnerUp, step, learnt, random, effort), sizes: learnt };
  },
  tree: (task, { effort }) => searchTree(task, effort),
  treeRoot: ({ from, cutoff }, { random, effort }) => raiseRoot(from, cutoff, random, effort),
  treeNodes: (task, { random, effort }) => branchOnNodes(task, random, effort),
  alternatives: (task, { random, effort }) => findAlternatives(task, random, effort),
  near: (task, { effort }) => findNearAlternatives(task, task.from, effort),
  shapeRoot: ({ layout, from }, { random, effort }) =>
    raiseShapeRoot(layout, from ?? firstShapeRoot(layout, effort), random, effort),
  shapeTree: (task, { random, effort }) => branchAndCut(task, random, effort),
  evolveShaped: (task, { random, effort }) => evolveShaped(task, random, effort),
  shapedAlternatives: (task, { random, effort }) => findShapedAlternatives(task, random, effort),
  nearShaped: (task, { random, effort }) => findNearShapedAlternatives(task, task.from, random, effort),
  relaxZones: (task, { effort, onBound }) => relaxZones(task, effort, onBound),
  evolveZones: (task, { random, effort }) => evolveZones(task, random, effort),
  zoneAlternatives: (task, { random, effort }) => findZoneAlternatives(task, random, effort),
  nearZones: (task, { effort }) => findNearZoneAlternatives(task, task.from, effort),
};

/** The input with every problem in it remade, since those that arrive in messages have layouts of their own. */
function withOwnLayout<Input extends object>(input: Input): Input {
  const entries = Object.entries(input).map(([key, value]: [string, unknown]) => {
    if (key === 'problem') return [key, makeProblem(value as Problem)];
    if (key === 'zoning') return [key, makeZoning(value as Zoning)];
    const holdsOne =
      typeof value === 'object' && value !== null && ('problem' in value || 'zoning' in value || 'layout' in value);
    return [key, holdsOne ? withOwnLayout(value) : value];
  });
  return Object.fromEntries(entries) as Input;
}

export function carryOut<Name extends TaskName>(order: Order<Name>, onBound: (bound: number) => void): Delivery<Name> {
  const effort = new Effort(order.work, order.stopFlag);
  const output = TASKS[order.name](withOwnLayout(order.input), { effort, random: new Random(order.seed), onBound });
  return { output, spent: effort.spent };
}
