import { edgeCharges } from '../../../problem/zoning.js';
import { roundingShare } from '../../bound/linear-program.js';
import { WORK } from '../../budgets.js';
import type { Outcome } from '../../control/branch-and-bound.js';
import { unpaidBoundary } from '../../control/tree-bound.js';
import { termsOf } from '../../../problem/problem.js';
import { fixUnits } from '../../reduce/subproblem.js';
import { wholeCore, type Core } from '../../reduce/tighten.js';
import type { Pool } from '../../threads/pool.js';
import { share } from '../../threads/share.js';
import type { TreeRoot } from '../../tree-bound/root.js';
import { layersOf } from '../bound/layers.js';
import type { ZoneGuide } from '../bound/relaxation.js';

/** Raises a zoning's bound by giving each zone's layer the tree bound of compact plans. */
export class LayerBound {
  private constructor(
    private readonly constant: number,
    private readonly layers: (Core | TreeRoot)[],
    /** The layers in which tree rows have boundary to win. */
    private readonly promising: readonly number[],
    private readonly pool: Pool,
  ) {}

  /** Relaxes each layer. Undefined if the zoning has none, or none in which tree rows could gain. */
  static async begin(guide: ZoneGuide, pool: Pool): Promise<LayerBound | undefined> {
    const edges = guide.zoning.arcs.heads.length > 0 ? edgeCharges(guide.zoning) : undefined;
    if (!edges) return undefined;
    const { constant, layers } = layersOf(guide, edges);
    if (!layers.some(({ problem }) => problem.penalties.includes(Infinity))) return undefined;
    const cores = await Promise.all(
      layers.map(async (layer) => {
        const { problem } = fixUnits(layer.problem, layer.fixed);
        const { relaxed } = await pool.run(
          'relax',
          { problem, tolerance: 1e-4, quietly: true },
          WORK.relaxation(termsOf(problem)),
        );
        return share(wholeCore(problem, relaxed));
      }),
    );
    const promising = [...cores.keys()].filter((zone) => unpaidBoundary(cores[zone]) > 0);
    return new LayerBound(constant, cores, promising, pool);
  }

  get bound(): number {
    const terms = [this.constant, ...this.layers.map(({ bound }) => bound)];
    const slack = roundingShare(terms.length);
    return terms.reduce((sum, term) => sum + term * (1 - Math.sign(term) * slack), 0);
  }

  get canRise(): boolean {
    return this.promising.length > 0;
  }

  /** A task for each promising layer, which share the work. */
  tasks(work: number): Promise<Outcome>[] {
    return this.promising.map(async (zone) => {
      const from = this.layers[zone];
      const own = Math.max(work / this.promising.length, WORK.treeNode(termsOf(from.problem)));
      const root = await this.pool.run('treeRoot', { from, cutoff: Infinity }, own);
      return () => void (this.layers[zone] = share(root));
    });
  }
}
