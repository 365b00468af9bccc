import { share } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { parseFraction, parseNumber } from '../../base/numbers.js';
import { sumLines } from '../../base/sparse.js';
import { isClumped } from '../../project/clumps.js';
import { holdingsOf, holdingsOfFractions } from '../../project/evaluate.js';
import { meets, type Project } from '../../project/project.js';
import { rangesOf } from '../constraints/unit-bounds.js';
import type { Constraint, Criterion } from '../criterion.js';
import type { Input, Option } from '../input.js';
import { wanted, type FeatureCheck, type LinearTarget } from '../requirements.js';
import { parseScale } from './log-scale.js';

const WAYS: readonly Option[] = [
  {
    name: 'target',
    key: 'RELTARGET',
    placeholder: 'share',
    help: 'one target for all features, as a share of each total: 0.17 or 17%',
  },
  { name: 'absoluteTarget', key: 'ABSTARGET', placeholder: 'amount', help: 'one amount to hold of every feature' },
  {
    name: 'logTargets',
    key: 'LOGTARGETS',
    placeholder: 'scale',
    help: 'shares that fall with the logarithm of the total, such as 1000:100%,250000:10%',
    form: /^[.\d]\S*\s*:/,
  },
];

/** Amounts and occurrences to hold. A feature with a penalty factor of 0 asks for neither. */
export const targets: Criterion = {
  options: WAYS.map((option) => ({ ...option, replacesTargets: true })),
  read: readTargets,
  require(project, { open, linear }) {
    const { features } = project;
    const ranges = rangesOf(project);
    const { held, occurrences } = ranges ? holdingsOfFractions(project, ranges.upper) : holdingsOf(project, open);
    return (feature, reachable) => {
      if (features.penaltyFactors[feature] <= 0 || isClumped(project, feature)) return;
      const both: LinearTarget[] = [
        { feature, kind: 'amount', target: features.targets[feature], available: held[feature] },
        { feature, kind: 'occurrences', target: features.occurrenceTargets[feature], available: occurrences[feature] },
      ];
      for (const own of both.filter(({ target }) => target > 0)) {
        reachable(own.kind, own.target, own.available);
        linear.push(own);
      }
    };
  },
  serves: (project, feature, check) => !check.targetsAreHard || holdsTargets(project, feature, check),
  sweep: {
    name: 'target',
    label: 'Target',
    example: '10%,20%,30%',
    parse: (text) => parseFraction(text) ?? NaN,
    apply: (project, part) => ({ ...project, ...relativeTargets(project, part) }),
    format: share,
    axis: { label: 'Target (%)', at: (part) => 100 * part },
  },
};

/** The targets as a party to a conflict. */
export const TARGETS_IN_CONFLICT: Constraint = {
  name: 'the targets',
  without: ({ features, ...rest }) => ({
    ...rest,
    features: { ...features, penaltyFactors: new Float64Array(features.count) },
  }),
};

export function holdsTargets({ features }: Project, feature: number, check: FeatureCheck): boolean {
  const { held, occurrences } = check.evaluation;
  return (
    features.penaltyFactors[feature] <= 0 ||
    (meets(held[feature], wanted(check, 'amount', features.targets[feature])) &&
      meets(occurrences[feature], wanted(check, 'occurrences', features.occurrenceTargets[feature])))
  );
}

/** The targets that input.dat or a flag sets for all features. One given for this run goes first. */
function readTargets(project: Project, input: Input): Partial<Project> | undefined {
  const given = WAYS.map(({ key }) => key).filter((key) => input.entry(key));
  const overridden = given.filter((key) => input.entry(key)?.line === 0);
  const [key, other] = overridden.length > 0 ? overridden : given;
  if (other)
    throw new InputError(`${input.placeOf(other)}: ${key} and ${other} both set every target. Keep one of them.`);

  if (key === 'RELTARGET') {
    const needs = 'a share from 0 to 1 is needed. Write it like 0.17 or 17%, or give an amount as --absolute-target';
    return relativeTargets(project, input.parsed(key, needs, parseFraction) ?? 0);
  }
  if (key === 'ABSTARGET') {
    const parse = (text: string): number | undefined => (parseNumber(text) >= 0 ? parseNumber(text) : undefined);
    const amount = input.parsed(key, 'an amount of 0 or more is needed', parse);
    return byTotal(project, () => amount ?? 0);
  }
  const needs =
    'two rising totals with their shares are needed. Write it like 1000:100%,250000:10%, and perhaps add ,cap=50000';
  const scale = input.parsed('LOGTARGETS', needs, parseScale);
  return scale && byTotal(project, scale.targetFor, scale.proportionFor);
}

function relativeTargets(project: Project, part: number): Partial<Project> {
  const proportionFor = (): number => part;
  return byTotal(project, (total) => part * total, proportionFor);
}

/** Sets each amount target from the feature's total amount. */
function byTotal(
  { features, amounts }: Project,
  targetFor: (total: number) => number,
  proportionFor: (total: number) => number = () => -1,
): Partial<Project> {
  const totals = sumLines(amounts, features.count);
  return { features: { ...features, targets: totals.map(targetFor), proportions: totals.map(proportionFor) } };
}
