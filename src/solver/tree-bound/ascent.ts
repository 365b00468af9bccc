import { clamp } from '../../base/arrays.js';
import type { Random } from '../../base/random.js';
import { termsOf, type Problem } from '../../problem/problem.js';
import type { Effort } from '../effort.js';
import { RootDraw } from './draw.js';
import type { TreeDual } from './dual.js';
import { loadDual, saveDual } from './space.js';
import { moveCentres, rescaleSum, sweepLinks, sweepRows, updateMeans } from './sweeps.js';
import { TreeRows } from './tree-rows.js';

/** The work on new rows for each 1 of work on sweeps. It is 1 for this many units of a typical tree, within limits. */
const UNITS_PER_ROOT_SHARE = 130;
const ROOT_SHARES = [2, 4] as const;
/** The lengths' centres move by PACE ÷ (the roots so far) for each new root, and never by more than FASTEST a sweep. */
const PACE = 60;
const FASTEST = 1;
/** The means cover about this last share of the sweeps. */
const MEMORY = 0.25;
const SWEEPS_PER_MEAN = 2;

/** Raises the dual by adding tree rows and moving the prices, until the effort is spent. */
export function ascend(problem: Problem, start: TreeDual, random: Random, effort: Effort): TreeDual {
  loadDual(problem, start);
  const treeRows = new TreeRows(problem);
  effort.add(10 * termsOf(problem));
  const draw = new RootDraw(start.roots);
  let { roots, sweeps } = start;
  const rootShare = clamp(start.treeSize / UNITS_PER_ROOT_SHARE, ...ROOT_SHARES);
  let owed = 0;
  do {
    treeRows.work = draw.list();
    treeRows.survey();
    const before = roots;
    const surveying = treeRows.work;
    while (treeRows.work - surveying < owed && !draw.isEmpty) treeRows.tryRoot(draw.next(random));
    roots = draw.drawn;
    let work = rescaleSum() + sweepLinks(false) + sweepRows(false) + sweepRows(true) + sweepLinks(true) + rescaleSum();
    if (++sweeps % SWEEPS_PER_MEAN === 0) work += updateMeans(Math.min(1, SWEEPS_PER_MEAN / (MEMORY * sweeps)));
    work += moveCentres(Math.min(FASTEST, (PACE * Math.max(1, roots - before)) / (roots + 1)));
    owed = rootShare * (work + surveying) + Math.min(0, owed - treeRows.work + surveying);
    effort.add(500 + work + treeRows.work);
  } while (!effort.exhausted);
  const treeSize = treeRows.unitsReached / (roots - start.roots) || start.treeSize;
  return saveDual({ roots, sweeps, treeSize, leastWeight: start.leastWeight });
}
