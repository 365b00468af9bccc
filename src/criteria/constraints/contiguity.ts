import { groupsAmong, neighboursOf, selectedIn } from '../../project/lookups.js';
import type { Criterion } from '../criterion.js';
import { needLinks } from './neighbours.js';

/** The selected units must form one linked patch, or be none. */
export const contiguity: Criterion<{ readonly contiguous?: boolean }> = {
  options: [{ name: 'contiguous', key: 'CONTIGUOUS', help: 'the plan must be one linked patch' }],
  read(project, input) {
    if (!input.isOn('CONTIGUOUS')) return;
    needLinks(project, input.placeOf('CONTIGUOUS'));
    return { contiguous: true };
  },
  constraints(project) {
    if (!project.contiguous) return [];
    return [
      {
        name: 'contiguity',
        shape: () => ({ contiguous: true }),
        isKeptBy: (plan) => groupsAmong(selectedIn(plan), neighboursOf(project)).length <= 1,
        without: (other) => ({ ...other, contiguous: false }),
      },
    ];
  },
};
