import { ArcBuilder, makeProblem, type Problem } from '../../problem/problem.js';

/** Units in numbered groups. */
export interface Partition {
  readonly count: number;
  readonly groupOf: Int32Array;
}

/** The problem in which each group moves as one unit. It has the same rows, and every plan keeps its objective. */
export function contract(problem: Problem, { count, groupOf }: Partition): Problem {
  const { arcs, byUnit } = problem;
  const first = new Int32Array(count).fill(-1);
  const next = new Int32Array(problem.size);
  for (let unit = problem.size - 1; unit >= 0; unit--) {
    next[unit] = first[groupOf[unit]];
    first[groupOf[unit]] = unit;
  }

  const rowCount = problem.targets.length;
  const capacity = Math.min(count * rowCount, byUnit.starts[problem.size]);
  const sums = {
    starts: new Int32Array(count + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  const costIn = new Float64Array(count);
  const costOut = new Float64Array(count);
  const links = new ArcBuilder(Math.min((count * count) / 2, arcs.heads.length / 2) | 0);
  const amounts = new Float64Array(rowCount);
  const forward = new Float64Array(count);
  const backward = new Float64Array(count);
  const neighbours: number[] = [];
  let size = 0;
  for (let group = 0; group < count; group++) {
    for (let unit = first[group]; unit >= 0; unit = next[unit]) {
      costIn[group] += problem.costIn[unit];
      costOut[group] += problem.costOut[unit];
      for (let at = byUnit.starts[unit], end = byUnit.starts[unit + 1]; at < end; at++)
        amounts[byUnit.indices[at]] += byUnit.values[at];
      for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++) {
        const other = groupOf[arcs.heads[arc]];
        if (other <= group) continue;
        if (forward[other] + backward[other] === 0) neighbours.push(other);
        forward[other] += arcs.weights[arc];
        backward[other] += arcs.weights[arcs.reverse[arc]];
      }
    }
    for (const other of neighbours) {
      links.add(group, other, forward[other], backward[other]);
      forward[other] = backward[other] = 0;
    }
    neighbours.length = 0;
    for (let row = 0; row < rowCount; row++) {
      if (amounts[row] === 0) continue;
      sums.indices[size] = row;
      sums.values[size++] = amounts[row];
      amounts[row] = 0;
    }
    sums.starts[group + 1] = size;
  }
  return makeProblem({ ...problem, size: count, costIn, costOut, arcs: links.build(count), byUnit: sums });
}

/** The linked patches of units with the same label. Units with a negative label are in no patch, and get -1. */
export function patchesOf(problem: Problem, labels: ArrayLike<number>): Partition {
  const { starts, heads } = problem.arcs;
  const groupOf = new Int32Array(problem.size).fill(-1);
  const queue = new Int32Array(problem.size);
  let count = 0;
  for (let seed = 0; seed < problem.size; seed++) {
    if (groupOf[seed] >= 0 || labels[seed] < 0) continue;
    groupOf[seed] = count;
    queue[0] = seed;
    for (let at = 0, end = 1; at < end; at++) {
      for (let arc = starts[queue[at]]; arc < starts[queue[at] + 1]; arc++) {
        const head = heads[arc];
        if (groupOf[head] >= 0 || labels[head] !== labels[seed]) continue;
        groupOf[head] = count;
        queue[end++] = head;
      }
    }
    count++;
  }
  return { count, groupOf };
}
