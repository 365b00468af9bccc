// Projects in which boundary weighs as much as cost, and the first steps of the tree bound on them.
import { Random } from '../../src/base/random.js';
import { formulate } from '../../src/planning/formulate.js';
import { objectiveOf } from '../../src/problem/problem.js';
import { featuresWith, idsUpTo } from '../../src/project/blank.js';
import { Effort } from '../../src/solver/effort.js';
import { fixUnits } from '../../src/solver/reduce/subproblem.js';
import { relaxAndRound, wholeCore } from '../../src/solver/reduce/tighten.js';

export const plenty = () => new Effort(1e9);

/** A grid with widespread features and no charge for its outer edge, so that the relaxation takes an even fraction. */
export function gridProject(seed, width, height, { features = 3, directed = false, locks = 0, blm = 2 } = {}) {
  const random = new Random(seed * 104729 + 7);
  const count = width * height;
  const [starts, indices, values] = [[0], [], []];
  const totals = new Float64Array(features);
  const links = [];
  for (let unit = 0; unit < count; unit++) {
    for (let feature = 0; feature < features; feature++) {
      if (random.next() < 0.2) continue;
      indices.push(feature);
      values.push(1 + 4 * random.next());
      totals[feature] += values.at(-1);
    }
    starts.push(indices.length);
    if (unit % width > 0) links.push([unit - 1, unit]);
    if (unit >= width) links.push([unit - width, unit]);
  }
  if (directed) links.push(...links.filter(() => random.next() < 0.7).map(([from, to]) => [to, from]));
  return {
    units: {
      count,
      ids: idsUpTo(count),
      costs: Float64Array.from({ length: count }, () => 1 + random.next()),
      statuses: Uint8Array.from({ length: count }, () => (random.next() < locks ? 2 + random.below(2) : 0)),
    },
    features: featuresWith(
      totals.map((total) => total * (0.2 + 0.2 * random.next())),
      -1,
    ),
    amounts: { starts: Int32Array.from(starts), indices: Int32Array.from(indices), values: Float64Array.from(values) },
    links: {
      directed,
      from: Int32Array.from(links, ([from]) => from),
      to: Int32Array.from(links, ([, to]) => to),
      lengths: Float64Array.from(links, () => 0.5 + random.next()),
      outerEdges: new Float64Array(count),
    },
    boundaryWeight: blm,
    missLevel: 1,
    basePenaltyStart: 'all-locked',
  };
}

/** The problem over the units that are not locked. */
export function freeProblem(project) {
  const { problem, fixed } = formulate(project, 'hard');
  return fixUnits(problem, fixed).problem;
}

/** The whole problem with its plain relaxation. */
export function coreOf(problem) {
  return wholeCore(problem, relaxAndRound(problem, 1e-6, plenty()).relaxed);
}

/** Every plan of a problem that keeps its hard rows, the best first. */
export function everyPlan(problem) {
  return Array.from({ length: 2 ** problem.size }, (_, bits) =>
    new Uint8Array(problem.size).map((_, unit) => (bits >> unit) & 1),
  )
    .map((plan) => ({ plan, objective: objectiveOf(problem, plan) }))
    .filter(({ objective }) => objective < Infinity)
    .sort((a, b) => a.objective - b.objective);
}
