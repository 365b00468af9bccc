import { asksForShareOfNothing } from '../../project/targets.js';
import { mostFeatures } from './target-count.js';
import { shortfallsOf } from './within-budget.js';

export const maxFeatures = mostFeatures('max-features', 'the number of targets met', {
  met: (project, holdings) =>
    holdings.held.map((_, feature) =>
      Number(!shortfallsOf(project, holdings, feature).some(Boolean) && !asksForShareOfNothing(project, feature)),
    ),
  targets: (_, linear) => linear,
});
