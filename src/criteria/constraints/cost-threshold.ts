import { costCap } from './sum-limit.js';
import type { Criterion } from '../criterion.js';

export interface CostLimited {
  /** The most that a plan may cost. Targets that do not fit in it become soft. */
  readonly costLimit?: number;
}

export const costThreshold: Criterion<CostLimited> = {
  marxanKeys: { COSTTHRESH: 'constrains', THRESHPEN1: 'constrains' },
  readKeys(keys) {
    const costLimit = keys.number('COSTTHRESH', { fallback: 0 });
    if (costLimit === 0) return;
    if (keys.number('THRESHPEN1', { fallback: 0 }) !== 0) return { costLimit };
    keys.note(`${keys.placeOf('COSTTHRESH')}: COSTTHRESH has no effect, as in Marxan, because THRESHPEN1 is 0.`);
  },
  constraints(project) {
    const { costLimit } = project;
    if (costLimit === undefined) return [];
    return [
      {
        ...costCap(project, `the cost limit of ${costLimit} (COSTTHRESH)`, costLimit, 'cost_threshold'),
        without: (other) => ({ ...other, costLimit: undefined }),
        softensTargets: { key: 'COSTTHRESH', value: costLimit },
      },
    ];
  },
};
