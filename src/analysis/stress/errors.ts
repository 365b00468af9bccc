import { mixSeed, Random } from '../../base/random.js';
import { sumLines, transpose, type Sparse } from '../../base/sparse.js';
import type { Chances, Features, Project } from '../../project/project.js';

/** How wrong the copies are. Each is a share from 0 to 1. */
export interface Errors {
  /** The chance that a true occurrence is missing. */
  readonly omission: number;
  /** The false occurrences of a feature, as a share of its true ones. */
  readonly commission: number;
  /** The most by which a cost is off, either way. */
  readonly costError: number;
}

/** What the copies are made from. */
export interface Experiment {
  readonly project: Project;
  readonly errors: Errors;
  readonly seed: number;
  /** Set where every target follows from its feature's total by some other rule than a fixed share. */
  readonly targetFor?: (total: number) => number;
}

export interface Copy {
  readonly project: Project;
  readonly omitted: number;
  readonly added: number;
}

/**
 * The project as a planner with wrong data would have it. Each kind of error has random numbers of its own, which depend
 * only on the seed and the trial.
 */
export function copyWithErrors({ project, errors, seed, targetFor }: Experiment, trial: number): Copy {
  const randomFor = (error: keyof Errors): Random => new Random(mixSeed(error, trial, seed));
  const { units, features, chances } = project;
  const { sources, omitted, added } = misrecord(project, errors, randomFor('omission'), randomFor('commission'));
  const amounts = { ...sources, values: sources.values.map((at) => project.amounts.values[at]) };
  const random = randomFor('costError');
  const costs = units.costs.map((cost) => cost * (1 + errors.costError * (2 * random.next() - 1)));
  const copy: Project = {
    ...project,
    units: { ...units, costs },
    features: { ...features, targets: targetsOn(amounts, features, targetFor) },
    amounts,
    ...(chances && { chances: chances.map((own) => ({ ...own, presence: presenceIn(sources, own, project) })) }),
  };
  return { project: copy, omitted, added };
}

/** `sources` has the copy's rows, and holds for each the position of the true amount that it takes. */
function misrecord(
  { units, features, amounts }: Project,
  { omission, commission }: Errors,
  forOmission: Random,
  forCommission: Random,
): { sources: Sparse; omitted: number; added: number } {
  const truth = transpose({ ...amounts, values: amounts.values.map((_, at) => at) }, features.count);
  const most = Math.ceil(amounts.values.length * (1 + commission)) + features.count;
  const copy = {
    starts: new Int32Array(features.count + 1),
    indices: new Int32Array(most),
    values: new Float64Array(most),
  };
  let [size, omitted, added] = [0, 0, 0];
  const record = (unit: number, source: number): void => {
    copy.indices[size] = unit;
    copy.values[size++] = source;
  };
  for (let feature = 0; feature < features.count; feature++) {
    const [start, end] = truth.starts.subarray(feature, feature + 2);
    const [holders, positions] = [truth.indices.subarray(start, end), truth.values.subarray(start, end)];
    // An amount of 0 is an occurrence only for a target that counts occurrences.
    const occurs = (at: number): boolean =>
      amounts.values[positions[at]] > 0 || features.occurrenceTargets[feature] > 0;
    const real = positions.filter((_, at) => occurs(at));
    // The count is rounded at random, so that rare features get their share on average.
    const count = Math.min(units.count - real.length, Math.floor(commission * real.length + forCommission.next()));
    const invented = drawUnits(
      count,
      units.count,
      holders.filter((_, at) => occurs(at)),
      forCommission,
    );
    for (const unit of invented) record(unit, real[forCommission.below(real.length)]);
    added += count;
    holders.forEach((unit, at) => {
      if (occurs(at) && forOmission.next() < omission) omitted++;
      else if (!invented.has(unit)) record(unit, positions[at]);
    });
    copy.starts[feature + 1] = size;
  }
  return { sources: transpose(copy, units.count), omitted, added };
}

/** `count` different units, none of them among the ascending `holders`. The draw is Floyd's. */
function drawUnits(count: number, unitCount: number, holders: Int32Array, random: Random): Set<number> {
  const free = unitCount - holders.length;
  const ranks = new Set<number>();
  for (let last = free - count; last < free; last++) {
    const rank = random.below(last + 1);
    ranks.add(ranks.has(rank) ? last : rank);
  }
  let passed = 0;
  const unitOf = (rank: number): number => {
    while (passed < holders.length && holders[passed] <= rank + passed) passed++;
    return rank + passed;
  };
  return new Set(Int32Array.from(ranks).sort().map(unitOf));
}

/** A target that is a share follows the copy's total, and one that is an amount stays. */
function targetsOn(
  amounts: Sparse,
  { count, targets, proportions }: Features,
  targetFor?: Experiment['targetFor'],
): Float64Array {
  return sumLines(amounts, count).map(
    (total, feature) =>
      targetFor?.(total) ?? (proportions[feature] > 0 ? proportions[feature] * total : targets[feature]),
  );
}

/** A chance of loss belongs to the unit, and a chance of presence goes with the amount. */
function presenceIn(sources: Sparse, { kind, presence }: Chances, { units: { lossChances } }: Project): Float64Array {
  const copied = sources.values.map((at) => presence[at]);
  if (kind === '1D')
    lossChances?.forEach((chance, unit) => copied.fill(1 - chance, sources.starts[unit], sources.starts[unit + 1]));
  return copied;
}
