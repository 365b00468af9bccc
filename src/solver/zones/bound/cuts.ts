import { makeProblem } from '../../../problem/problem.js';
import { makeZoning, type Zoning } from '../../../problem/zoning.js';
import { renewCuts, roundingCuts } from '../../reduce/cuts.js';

/** A share this near to 0 or 1 is taken as whole, since primal-dual steps only approach those. */
const NEARLY_WHOLE = 0.002;

/**
 * The zoning with rounding cuts that these shares break, and without the earlier cuts that have no price. Also gives the
 * prices for its rows. Undefined if no cut is found.
 */
export function cutZoning(
  zoning: Zoning,
  firstCut: number,
  { shares, prices }: Record<'shares' | 'prices', Float64Array>,
): { zoning: Zoning; prices: Float64Array } | undefined {
  const { costs, targets, penalties, arcs, byChoice } = zoning;
  // Cuts look only at the rows, which are those of a binary problem whose units are the choices.
  const rows = makeProblem({
    size: costs.length,
    constant: 0,
    costIn: costs,
    costOut: costs,
    arcs,
    targets,
    penalties,
    byUnit: byChoice,
  });
  const cuts = roundingCuts(
    rows,
    shares.map((share) => (Math.abs(share - Math.round(share)) < NEARLY_WHOLE ? Math.round(share) : share)),
  );
  if (cuts.length === 0) return undefined;
  const { problem: cut, prices: carried } = renewCuts(rows, firstCut, prices, cuts);
  return {
    zoning: makeZoning({ ...zoning, targets: cut.targets, penalties: cut.penalties, byChoice: cut.byUnit }),
    prices: carried,
  };
}
