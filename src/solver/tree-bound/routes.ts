/**
 * Bounds on differences between blocks by the links between single units. Write m for the selected share of a block. Any
 * flow from one spread of weight over units to another gives the difference of their selected shares as Σ flow·(x − x'),
 * which is at most Σ |flow|·y. The flows are electric currents, since those load the links evenly.
 */
import type { Problem } from '../../problem/problem.js';
import { roundingShare } from '../bound/linear-program.js';
import type { Effort } from '../effort.js';
import type { Partition } from '../reduce/contract.js';
import { forEachLink } from './dual.js';

/**
 * Each route says that some difference is at most Σ flow·y + its leak. Routes within the same units share their links, and
 * those of the same shape share their flows.
 */
export interface Routes {
  /** By route: how many links it has, where they start in `links`, and where their flows start in `flows`. */
  readonly counts: Int32Array;
  readonly firstLinks: Int32Array;
  readonly firstFlows: Int32Array;
  readonly leaks: Float64Array;
  readonly links: Int32Array;
  readonly flows: Float64Array;
}

export interface BlockRoutes {
  /** By link between blocks, for |m − m'|. */
  readonly between: Routes;
  /** By unit, for |x − m|. */
  readonly inside: Routes;
}

/** A flow is good enough when the squares of what it leaves over add up to this. */
const LEAST_RESIDUAL = 1e-14;
/** Links are sorted into this many grades of weight, so that nearly equal blocks have one shape. */
const GRADES = 8;

export function routesOf(problem: Problem, partition: Partition, merged: Problem, effort: Effort): BlockRoutes {
  const members = Array.from({ length: partition.count }, (): number[] => []);
  partition.groupOf.forEach((block, unit) => members[block].push(unit));
  const between = new RouteBuilder(problem, merged.arcs.heads.length / 2, effort);
  forEachLink(merged, (link, block, arc) => {
    const [own, other] = [members[block], members[merged.arcs.heads[arc]]];
    between.connect([...own, ...other]);
    between.add(link, own.length, (place) => (place < own.length ? 1 / own.length : -1 / other.length));
  });
  const inside = new RouteBuilder(problem, problem.size, effort);
  for (const own of members) {
    inside.connect(own);
    own.forEach((unit, source) => inside.add(unit, source, (place) => Number(place === source) - 1 / own.length));
  }
  return { between: between.build(), inside: inside.build() };
}

export function followRoute(routes: Routes, route: number, visit: (link: number, flow: number) => void): void {
  const { counts, firstLinks, firstFlows, links, flows } = routes;
  for (let at = 0; at < counts[route]; at++) visit(links[firstLinks[route] + at], flows[firstFlows[route] + at]);
}

/** A link between two places among a few units. */
interface Wire {
  readonly first: number;
  readonly second: number;
  readonly conductance: number;
}

/** By kind of supply: the flows that were found for it. */
type Solved = Map<number, { firstFlow: number; leak: number }>;

class RouteBuilder {
  private readonly routes: Omit<Routes, 'links' | 'flows'>;
  private readonly links: number[] = [];
  private readonly flows: number[] = [];
  private readonly shapes = new Map<string, Solved>();
  private readonly places: Int32Array;
  private readonly linkOf: Int32Array;
  /** The units that were last connected. */
  private circuit = { size: 0, wires: [] as Wire[], solved: new Map() as Solved };

  constructor(
    private readonly problem: Problem,
    count: number,
    private readonly effort: Effort,
  ) {
    const [counts, firstLinks, firstFlows] = Array.from({ length: 3 }, () => new Int32Array(count));
    this.routes = { counts, firstLinks, firstFlows, leaks: new Float64Array(count) };
    this.places = new Int32Array(problem.size).fill(-1);
    this.linkOf = new Int32Array(problem.arcs.heads.length);
    forEachLink(problem, (link, _, arc) => (this.linkOf[arc] = link));
  }

  /** The next routes run within these units. */
  connect(units: readonly number[]): void {
    const { places, linkOf } = this;
    const { starts, heads, weights, reverse } = this.problem.arcs;
    const found: Wire[] = [];
    let heaviest = 0;
    units.forEach((unit, place) => (places[unit] = place));
    units.forEach((unit, first) => {
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
        if (heads[arc] <= unit || places[heads[arc]] < 0) continue;
        const conductance = weights[arc] + weights[reverse[arc]];
        found.push({ first, second: places[heads[arc]], conductance });
        this.links.push(linkOf[arc]);
        heaviest = Math.max(heaviest, conductance);
      }
    });
    for (const unit of units) places[unit] = -1;
    let shape = `${units.length}`;
    const wires = found.map(({ first, second, conductance: weight }) => {
      const conductance = Math.round((GRADES * weight) / heaviest) || 1 / GRADES;
      shape += ` ${first} ${second} ${conductance}`;
      return { first, second, conductance };
    });
    const solved = this.shapes.get(shape) ?? (new Map() as Solved);
    this.shapes.set(shape, solved);
    this.circuit = { size: units.length, wires, solved };
    this.effort.add(300 + 150 * wires.length);
  }

  /** Among as many units, the same `kind` must mean the same supplies. */
  add(route: number, kind: number, supplyAt: (place: number) => number): void {
    const { size, wires, solved } = this.circuit;
    const own = solved.get(kind) ?? this.solve(Array.from({ length: size }, (_, place) => supplyAt(place)));
    solved.set(kind, own);
    this.routes.counts[route] = wires.length;
    this.routes.firstLinks[route] = this.links.length - wires.length;
    this.routes.firstFlows[route] = own.firstFlow;
    this.routes.leaks[route] = own.leak;
  }

  build(): Routes {
    return { ...this.routes, links: Int32Array.from(this.links), flows: Float64Array.from(this.flows) };
  }

  /** Nothing of the solve is trusted: whatever the currents fail to carry is the leak. */
  private solve(supplies: readonly number[]): { firstFlow: number; leak: number } {
    const { wires } = this.circuit;
    const currents = currentsOf(wires, supplies, this.effort);
    const [firstFlow, left] = [this.flows.length, supplies.slice()];
    let moved = 2;
    wires.forEach(({ first, second }, at) => {
      const flow = Math.abs(currents[at]) < 2 ? currents[at] : 0;
      left[first] -= flow;
      left[second] += flow;
      moved += 2 * Math.abs(flow);
      this.flows.push(Math.abs(flow));
    });
    return {
      firstFlow,
      leak: left.reduce((sum, rest) => sum + Math.abs(rest), moved * roundingShare(2 * left.length)),
    };
  }
}

/** By conjugate gradients. */
function currentsOf(wires: readonly Wire[], supplies: readonly number[], effort: Effort): number[] {
  const size = supplies.length;
  const currents = wires.map(() => 0);
  const [residuals, direction, change] = [supplies.slice(), supplies.slice(), supplies.slice()];
  let squares = residuals.reduce((sum, residual) => sum + residual * residual, 0);
  for (let turn = 0; turn < 2 * size && squares > LEAST_RESIDUAL; turn++) {
    change.fill(0);
    let energy = 0;
    for (const { first, second, conductance } of wires) {
      const drop = direction[first] - direction[second];
      change[first] += conductance * drop;
      change[second] -= conductance * drop;
      energy += conductance * drop * drop;
    }
    const [step, before] = [squares / energy, squares];
    wires.forEach(({ first, second, conductance }, at) => {
      currents[at] += step * conductance * (direction[first] - direction[second]);
    });
    squares = 0;
    for (let at = 0; at < size; at++) squares += (residuals[at] -= step * change[at]) * residuals[at];
    for (let at = 0; at < size; at++) direction[at] = residuals[at] + (squares / before) * direction[at];
    effort.add(10 * wires.length + 5 * size);
  }
  return currents;
}
