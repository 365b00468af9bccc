import { InputError } from '../../base/input-error.js';
import { listed } from '../../base/listed.js';
import { constraintsOf } from '../../criteria/asked.js';
import { decisionsOf } from '../../criteria/constraints/proportional.js';
import type { TargetKind } from '../../criteria/criterion.js';
import { objectiveFor } from '../../criteria/objectives/choice.js';
import { formulate, rangesIn } from '../../planning/formulate.js';
import { FREE, withTerms } from '../../problem/terms.js';
import { LOCKED_IN, type Project } from '../../project/project.js';
import { patchFlows } from './patch-flows.js';
import { featureRemark, label, type Statement } from './statement.js';

/** A column for each unit. @throws InputError if the project has a rule that rows cannot state. */
export function plainStatement(project: Project, targetKind: TargetKind): Statement {
  const { units, features } = project;
  const formulation = formulate(project, targetKind);
  const { rowSources, rules, shape } = formulation;
  const objective = objectiveFor(project);
  const stated = rules.flatMap((rule) => rule.inFull?.() ?? []);
  if (stated.length < rules.length) {
    const lazy = constraintsOf(project).flatMap((own) => (own.lazy ? own.name : []));
    throw new InputError(
      `This project has ${listed([...lazy, ...(objective.lazy ? [`the objective ${objective.name}`] : [])])}, which cannot be exported. Export it without that.`,
    );
  }
  const ruled = stated.length > 0 ? withTerms(formulation, stated) : formulation;
  const flows = shape && patchFlows(shape, ruled.problem.size, (unit) => label(units.ids[unit]));
  const { problem, fixed } = flows ? withTerms(ruled, [flows]) : ruled;
  const added = flows ? [...stated, flows] : stated;
  const otherRows = [...formulation.otherRows, ...added.flatMap(({ rows = [] }) => rows)];
  const extras = added.flatMap((terms) => terms.extras ?? []);
  const ranges = rangesIn(project, fixed);
  return {
    problem,
    ranges,
    remarks: [
      'x_I is 1 if unit I is selected. y_I_K is 1 if unit I is selected and unit K is not.',
      ...added.flatMap(({ remarks }) => remarks),
    ],
    integers: decisionsOf(project) === 'whole' ? problem.size - (flows?.continuous ?? 0) : 0,
    givenRows: rowSources.map(({ feature, kind }) => ({
      name: `${kind}_${label(features.ids[feature])}`,
      remark: featureRemark(features, feature),
      target: (kind === 'amount' ? features.targets : features.occurrenceTargets)[feature],
    })),
    othersAreEquations: false,
    otherRowName: (at) => otherRows[at].name ?? `row_${rowSources.length + at}`,
    columnName: (column) =>
      column < units.count
        ? `x_${label(units.ids[column])}`
        : (extras[column - units.count].name ?? `choice_${column}`),
    fixed(column) {
      if (fixed[column] === FREE) return undefined;
      if (fixed[column] === 0) return { value: 0, reason: 'locked out' };
      const locked = units.statuses[column] === LOCKED_IN;
      return {
        value: ranges.upper[column],
        reason: locked ? 'locked in' : 'needed by a target that takes all there is',
      };
    },
  };
}
