import { figure, quantity } from '../base/figures.js';
import { selectionCounts } from '../project/lookups.js';
import { choiceCounts } from '../project/zones/evaluate.js';
import { describeStop, distinctAmongCopies } from './words/headline.js';
import type { Sheet } from './sheet.js';

export interface Frequency {
  /** By unit: the share of the plans that select it. With zones, it is by choice. */
  readonly shares?: Float64Array;
  /** The plans that were counted. */
  readonly among: string;
  /** Why there is no selection frequency, where copies would pass for one. */
  readonly copies?: string;
}

/** The selection frequency, in which a copy of a plan does not count again. */
export function frequencyOf({ overview: { project, outcome }, plans }: Sheet): Frequency {
  const distinct = distinctAmongCopies(outcome);
  if (distinct === undefined) return { shares: outcome.frequency, among: quantity(outcome.runCount, 'run') };
  const among = `the ${figure(plans.length)} distinct plans that were found`;
  const [stop] = describeStop(outcome);
  if (stop || plans.length < 2) {
    const reason = stop ?? `The search found only ${quantity(distinct, 'distinct plan')}.`;
    return { among, copies: `${reason} The other runs are copies, so there is no selection frequency.` };
  }
  const counts = project.zones ? choiceCounts(project.zones, plans) : selectionCounts(plans);
  return { shares: Float64Array.from(counts, (count) => count / plans.length), among };
}
