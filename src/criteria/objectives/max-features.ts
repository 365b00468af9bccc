import { asksForShareOfNothing } from '../../project/targets.js';
import { mostFeatures, type Count } from './target-count.js';
import { shortfallsOf } from './within-budget.js';

/** A feature counts once all of its targets are met. */
export const TARGETS_MET: Count = {
  met: (project, holdings) =>
    holdings.held.map((_, feature) =>
      Number(!shortfallsOf(project, holdings, feature).some(Boolean) && !asksForShareOfNothing(project, feature)),
    ),
  targets: (_, linear) => linear,
};

export const maxFeatures = mostFeatures('max-features', 'the number of targets met', TARGETS_MET);
