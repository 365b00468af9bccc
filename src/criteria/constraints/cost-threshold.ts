import { costCap } from './sum-limit.js';
import type { Criterion } from '../criterion.js';
import type { Keys } from '../input.js';

export interface CostLimited {
  /** The most that a plan may cost. Targets that do not fit in it become soft. */
  readonly costLimit?: number;
}

export const costThreshold: Criterion<CostLimited> = {
  marxanKeys: { COSTTHRESH: 'constrains', THRESHPEN1: 'constrains' },
  readKeys: readThreshold,
  constraints(project) {
    const { costLimit } = project;
    if (costLimit === undefined) return [];
    return [
      {
        ...costCap(project, nameOf(costLimit), costLimit, 'cost_threshold'),
        without: (other) => ({ ...other, costLimit: undefined }),
        softensTargets: { key: 'COSTTHRESH', value: costLimit },
      },
    ];
  },
  withZones: {
    keys: ['COSTTHRESH', 'THRESHPEN1'],
    limits({ costs }, input) {
      const bound = readThreshold(input)?.costLimit;
      if (bound === undefined) return [];
      input.note(
        `${input.placeOf('COSTTHRESH')}: COSTTHRESH is a limit on Cost. Marxan with Zones only steers its search by it, and counts the boundary too.`,
      );
      return [{ name: nameOf(bound), values: costs, sense: '<=', bound, softensTargets: true }];
    },
  },
};

function readThreshold(keys: Keys): CostLimited | undefined {
  const costLimit = keys.number('COSTTHRESH', { fallback: 0 });
  if (costLimit === 0) return;
  if (keys.number('THRESHPEN1', { fallback: 0 }) !== 0) return { costLimit };
  keys.note(`${keys.placeOf('COSTTHRESH')}: COSTTHRESH has no effect, as in Marxan, because THRESHPEN1 is 0.`);
}

function nameOf(costLimit: number): string {
  return `the cost limit of ${costLimit} (COSTTHRESH)`;
}
