import { transpose } from '../../base/sparse.js';
import type { Row } from '../../problem/terms.js';
import { holdersOf } from '../../project/lookups.js';
import type { Project } from '../../project/project.js';
import type { LinearTarget } from '../requirements.js';

/** Wider than the rounding that a met target is allowed. */
export const TARGET_SLACK = 1e-13;

function rowsFor(project: Project, targets: readonly LinearTarget[]): Row[] {
  const byFeature = targets.some(({ kind }) => kind === 'occurrences')
    ? transpose(project.amounts, project.features.count)
    : undefined;
  return targets.map(({ feature, kind, target }) => {
    if (kind === 'occurrences' && byFeature) {
      const units = byFeature.indices.subarray(byFeature.starts[feature], byFeature.starts[feature + 1]);
      return { units, values: new Float64Array(units.length).fill(1), target };
    }
    const { units, amounts } = holdersOf(project, feature);
    return { units, values: amounts, target };
  });
}

/** The row with further units, numbered on from `first`. */
export function extended(row: Row, first: number, added: readonly number[], target: number): Row {
  const { length } = row.units;
  const [units, values] = [new Int32Array(length + added.length), new Float64Array(length + added.length)];
  units.set(row.units);
  values.set(row.values);
  values.set(added, length);
  for (const at of added.keys()) units[length + at] = first + at;
  return { units, values, target };
}

/** A part of the objective, which no plan can break. */
export abstract class ObjectiveRule {
  protected readonly rows: Row[];

  constructor(
    protected readonly project: Project,
    protected readonly targets: readonly LinearTarget[],
  ) {
    this.rows = rowsFor(project, targets);
  }

  cuts(): Row[] {
    return [];
  }

  mend(): void {
    // Every plan is valid.
  }
}
