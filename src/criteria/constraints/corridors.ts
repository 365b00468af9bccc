import { indicesWhere } from '../../base/arrays.js';
import { figure } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { listed } from '../../base/listed.js';
import { parseNumber } from '../../base/numbers.js';
import { sumOf } from '../../base/sparse.js';
import type { Corridor } from '../../problem/shape.js';
import { everyAvailableUnit, groupsAmong, holdersOf, neighboursOf } from '../../project/lookups.js';
import { LOCKED_OUT, meets, TARGET_ROUNDING, type Plan, type Project } from '../../project/project.js';
import type { Criterion } from '../criterion.js';
import type { Input } from '../input.js';
import { objectiveFor } from '../objectives/choice.js';
import { featureInWords } from '../requirements.js';
import { needLinks } from './neighbours.js';

export interface WithCorridors {
  /** The features that must meet their targets within one patch. */
  readonly contiguousFeatures?: readonly number[];
  /** By unit: 1 if such a patch may use it. Without this, each may use the units that hold its feature. */
  readonly crossable?: Uint8Array;
}

const [KEY, CROSSABLE_KEY] = ['CONTIGUOUSFEATURES', 'CROSSABLE'];
const THRESHOLD = /^\s*(.+?)\s*(<=|>=)\s*(\S+)\s*$/;
/** A message names no more features than this. */
const MOST_NAMED = 5;

/** Each chosen feature meets its targets within one linked patch. The plan may have other patches too. */
export const corridors: Criterion<WithCorridors> = {
  options: [
    {
      name: 'contiguousFeatures',
      key: KEY,
      placeholder: 'ids',
      help: 'each of these features, or "all", meets its target within one linked patch of units that hold it',
      form: /^(all\b|-?\d)/i,
      join: (earlier, later) => `${earlier},${later}`,
    },
    {
      name: 'crossable',
      key: CROSSABLE_KEY,
      placeholder: 'rule',
      help: 'the units that such a patch may use instead, by a column of the units file, such as "forest>=0.5"',
      form: /[<>=]\s*[-+.\d]\S*$/,
    },
  ],
  read(project, input) {
    const [contiguousFeatures, crossable] = [readFeatures(project, input), readCrossable(input)];
    if (crossable && !contiguousFeatures)
      throw new InputError(
        `${input.placeOf(CROSSABLE_KEY)}: ${CROSSABLE_KEY} applies only to contiguous features, and none are named. Add --contiguous-features all, or drop it.`,
      );
    if (!contiguousFeatures) return;
    needLinks(project, input.placeOf(KEY));
    return { contiguousFeatures, crossable };
  },
  review(project, input) {
    const { contiguousFeatures: features = [] } = project;
    const idle = features.filter((feature) => !asksForPatch(project, feature));
    if (idle.length > 0)
      input.note(`No patch is asked for ${named(project, idle)}, since there is no target or spf is 0.`);
    const { withinBudget, name } = objectiveFor(project);
    if (withinBudget && idle.length < features.length)
      input.note(`Even with ${name}, every plan must meet the targets of the contiguous features.`);
  },
  constraints(project) {
    const features = project.contiguousFeatures?.filter((feature) => asksForPatch(project, feature)) ?? [];
    if (features.length === 0) return [];
    const name = `one patch for ${features.length > 1 ? 'each of ' : ''}${named(project, features)}`;
    return [
      {
        name,
        shape: () => ({ corridors: features.map((feature) => corridorOf(project, feature)) }),
        isKeptBy: (plan) => features.every((feature) => bestPatch(project, feature, plan).isEnough),
        without: (other) => ({ ...other, contiguousFeatures: undefined }),
        outOfReach: () => explainScattered(project, features)?.replace(/^/, `${name}. `),
        hint: () => explainScattered(project, features),
      },
    ];
  },
};

function readFeatures({ features }: Project, input: Input): number[] | undefined {
  const needs = '"all" or the ids of features are needed. Write them like 3,7,12';
  const words = input.parsed(KEY, needs, (text) => {
    const parts = text
      .toLowerCase()
      .split(/[\s,;]+/)
      .filter(Boolean);
    return parts.length > 0 && parts.every((part) => part === 'all' || /^-?\d+$/.test(part)) ? parts : undefined;
  });
  if (!words) return undefined;
  const ids = new Set(words.filter((word) => word !== 'all').map(Number));
  const strangers = [...ids].filter((id) => !features.ids.includes(id));
  if (strangers.length > 0)
    throw new InputError(
      `${input.placeOf(KEY)}: no feature has the id ${strangers.slice(0, MOST_NAMED).join(' or ')}. Use the ids of the features file.`,
    );
  return [...features.ids.keys()].filter((feature) => words.includes('all') || ids.has(features.ids[feature]));
}

function readCrossable(input: Input): Uint8Array | undefined {
  const needs = 'a column, >= or <=, and a number are needed. Write it like "forest>=0.5"';
  const rule = input.parsed(CROSSABLE_KEY, needs, (text) => {
    const [, column, sense, number = ''] = THRESHOLD.exec(text) ?? [];
    return Number.isFinite(parseNumber(number)) ? { column, sense, threshold: parseNumber(number) } : undefined;
  });
  if (!rule) return undefined;
  const passes = (value: number): boolean => (rule.sense === '>=' ? value >= rule.threshold : value <= rule.threshold);
  return Uint8Array.from(input.unitColumn(CROSSABLE_KEY, rule.column), (value) => Number(passes(value)));
}

/** Not if the feature is switched off, has no target, or has no holder that can be selected. */
function asksForPatch(project: Project, feature: number): boolean {
  const { penaltyFactors, targets, occurrenceTargets } = project.features;
  if (penaltyFactors[feature] <= 0 || !(targets[feature] > 0 || occurrenceTargets[feature] > 0)) return false;
  return holdersOf(project, feature).units.some((unit) => project.units.statuses[unit] !== LOCKED_OUT);
}

/** A target, and what each holder gives towards it. */
interface PatchTarget {
  readonly target: number;
  readonly byUnit: ReadonlyMap<number, number>;
}

/** A target that exceeds all that the available units hold asks for all of that, as it does without a patch. */
function targetsOf(project: Project, feature: number): PatchTarget[] {
  const { targets, occurrenceTargets } = project.features;
  const { units, amounts } = holdersOf(project, feature);
  const open = everyAvailableUnit(project);
  const both: [number, Float64Array][] = [
    [targets[feature], amounts],
    [occurrenceTargets[feature], amounts.map(() => 1)],
  ];
  return both.flatMap(([wanted, values]) => {
    const target = Math.min(wanted, sumOf(values.filter((_, at) => open[units[at]])));
    return target > 0 ? { target, byUnit: new Map([...units].map((unit, at) => [unit, values[at]])) } : [];
  });
}

function usableBy(project: Project & WithCorridors, feature: number): Int32Array {
  const { crossable } = project;
  return crossable
    ? indicesWhere(crossable.length, (unit) => crossable[unit] === 1)
    : holdersOf(project, feature).units;
}

function corridorOf(project: Project & WithCorridors, feature: number): Corridor {
  const units = usableBy(project, feature).slice();
  const needs = targetsOf(project, feature).map(({ target, byUnit }) => {
    const holders = [...units].filter((unit) => byUnit.has(unit));
    const values = holders.map((unit) => byUnit.get(unit) ?? 0);
    // Half of the allowed rounding is left for the solver's own sums.
    return { units: holders, values, target: target - 0.5 * TARGET_ROUNDING * target };
  });
  return { units, needs, id: project.features.ids[feature] };
}

/** The patch of a plan that comes nearest to a feature's targets, by the one that it meets least. */
function bestPatch(project: Project, feature: number, plan: Plan): { held: number; target: number; isEnough: boolean } {
  const targets = targetsOf(project, feature);
  const selected = usableBy(project, feature).filter((unit) => plan[unit]);
  const weakest = [[], ...groupsAmong(selected, neighboursOf(project))].map((patch) => {
    const all = targets.map(({ target, byUnit }) => ({
      target,
      held: sumOf(patch.map((unit) => byUnit.get(unit) ?? 0)),
    }));
    const least = all.reduce((one, other) => (other.held / other.target < one.held / one.target ? other : one));
    return { ...least, isEnough: all.every(({ held, target }) => meets(held, target)) };
  });
  const share = ({ held, target, isEnough }: (typeof weakest)[number]): number => (isEnough ? Infinity : held / target);
  return weakest.reduce((one, other) => (share(other) > share(one) ? other : one));
}

/** Names the features of which no patch holds enough, even with every available unit. */
function explainScattered(project: Project & WithCorridors, features: readonly number[]): string | undefined {
  const open = everyAvailableUnit(project);
  const scattered = features
    .map((feature) => ({ feature, ...bestPatch(project, feature, open) }))
    .filter(({ isEnough }) => !isEnough);
  if (scattered.length === 0) return undefined;
  const { ids, names } = project.features;
  const lines = scattered.map(
    ({ feature, held, target }) =>
      `  ${featureInWords(ids[feature], names[feature])}: target ${figure(target)}, most in one patch ${figure(held)}`,
  );
  const more = lines.length > 4 * MOST_NAMED ? [`  and ${lines.length - 4 * MOST_NAMED} more`] : [];
  const wider = project.crossable ? 'loosen --crossable' : 'let patches cross other units with --crossable';
  return [
    'No patch can hold enough of these features:',
    ...lines.slice(0, 4 * MOST_NAMED),
    ...more,
    `Leave them out of --contiguous-features, lower their targets, or ${wider}.`,
  ].join('\n');
}

function named({ features: { ids } }: Project, features: readonly number[]): string {
  if (features.length > MOST_NAMED) return `${features.length} features`;
  return `${features.length > 1 ? 'the features' : 'feature'} ${listed(features.map((feature) => String(ids[feature])))}`;
}
