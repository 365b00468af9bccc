import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';
import { parseNumber } from '../../base/numbers.js';
import { sumOf } from '../../base/sparse.js';
import type { Project } from '../../project/project.js';
import type { Criterion, Penalty, Sweepable } from '../criterion.js';
import type { Input, Option } from '../input.js';
import { objectiveFor } from '../objectives/choice.js';
import { parseList, shortNames, withLocatedFiles, writeList } from './weighted-list.js';

/** Beyond this, the sum of a few terms could overflow. */
const LARGEST_TERM = 1e300;

/** A column or a file that the user named, with its weight and its numbers. */
export interface WeightedSource<Values> {
  readonly source: string;
  readonly weight: number;
  readonly values: Values;
}

type Holding<Field extends string, Values> = { readonly [Own in Field]?: readonly WeightedSource<Values>[] };

/** A kind of penalty that is asked for as NAME=WEIGHT, any number of times. */
interface Kind<Field extends string, Values> {
  /** Where they are kept on a project. */
  readonly field: Field;
  readonly option: Pick<Option, 'name' | 'key' | 'help'>;
  readonly from: 'column' | 'file';
  /** Whether its weight counts in the plan's favour. */
  readonly isReward?: boolean;
  /** What results call the amount. */
  nameFor(source: string): string;
  read(source: string, input: Input): Values;
  /** The numbers that the weight multiplies. */
  numbersIn(values: Values): readonly Float64Array[];
  /** `weight` counts against the objective. `rowName` is its own, for an exported model. */
  penalty(values: Values, weight: number, rowName: string): Pick<Penalty, 'isEmpty' | 'links' | 'measure' | 'terms'>;
}

/** Gives such a kind its option, its place in the results, and sweeps of its weights. */
export function weighted<Field extends string, Values>(kind: Kind<Field, Values>): Criterion<Holding<Field, Values>> {
  type Holder = Project & Holding<Field, Values>;
  const { field, option, from, isReward } = kind;
  const flag = option.name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const listOf = (project: Holding<Field, Values>): readonly WeightedSource<Values>[] => project[field] ?? [];
  const shown = (list: readonly { source: string }[]): string[] => {
    const sources = list.map(({ source }) => source);
    return from === 'file' ? shortNames(sources) : sources;
  };
  const weightAt = (at: number, source: string): Sweepable => ({
    name: option.name,
    column: 'weight',
    label: `Weight of ${kind.nameFor(source)}`,
    example: `${source}=0,0.1,1`,
    parse: parseNumber,
    apply: (project, weight) => ({
      ...project,
      [field]: listOf(project as Holder).map((own, place) => (place === at ? { ...own, weight } : own)),
    }),
    termAmong: (terms) => terms.filter((term) => term.option === flag)[at],
  });
  return {
    options: [
      {
        ...option,
        placeholder: `${from}=weight`,
        form: /=\s*[-+.\d]\S*$/,
        join: (earlier, later) => `${earlier},${later}`,
        joinsLines: true,
        ...(from === 'file' && { withPaths: withLocatedFiles }),
      },
    ],
    read(project, input) {
      const list = readList(option.key, from, input)?.map((own) => ({ ...own, values: kind.read(own.source, input) }));
      return list && { ...project, [field]: list };
    },
    review(project, input) {
      for (const { source, weight, values } of listOf(project)) {
        const size = sumOf(kind.numbersIn(values).map((numbers) => sumOf(numbers.map(Math.abs))));
        if (size * Math.max(1, Math.abs(weight)) > LARGEST_TERM)
          throw new InputError(
            `${input.placeOf(option.key)}: the values of ${quote(source)}, with a weight of ${weight}, are too large to add up. Scale them or the weight down.`,
          );
      }
      const { withinBudget, words } = objectiveFor(project);
      if (withinBudget && listOf(project).some(({ weight }) => weight !== 0))
        input.note(
          `${input.placeOf(option.key)}: this is weighed against ${words}, and not against cost. A weight that was chosen for cost can swamp that.`,
        );
    },
    penalties(project) {
      const sources = shown(listOf(project));
      return listOf(project).map((own, at) => {
        const weight = isReward ? -own.weight : own.weight;
        return {
          ...kind.penalty(own.values, weight, `${flag.replaceAll('-', '_')}_${at + 1}`),
          name: kind.nameFor(sources[at]),
          weight,
          given: { option: flag, source: sources[at], weight: own.weight },
          without: (other) => ({ ...other, [field]: listOf(other).filter((kept) => kept !== own) }),
        };
      });
    },
    listsIn(flags) {
      const list = parseList(flags[option.name] ?? '') ?? [];
      const single = writeList(list.map((own) => ({ ...own, weights: own.weights.slice(0, 1) })));
      return list.flatMap(({ weights: texts }, at) =>
        texts.length > 1 ? { swept: weightAt(at, shown(list)[at]), texts, single } : [],
      );
    },
  };
}

function readList(
  key: string,
  from: 'column' | 'file',
  input: Input,
): Omit<WeightedSource<never>, 'values'>[] | undefined {
  const example = from === 'file' ? 'flow.dat=0.5' : 'risk=0.5';
  const list = input.parsed(key, `a ${from}, = and a weight are needed. Write it like ${example}`, parseList);
  return list?.map(({ source, weights }, at) => {
    const place = `${input.placeOf(key)}: ${quote(source)}`;
    if (weights.length > 1)
      throw new InputError(
        `${place} has ${weights.length} weights. Give one, with a point for decimals. Only the flags of sweep take a list.`,
      );
    const spelt = (name: string): string => (from === 'column' ? name.toLowerCase() : name);
    if (list.findIndex((other) => spelt(other.source) === spelt(source)) < at)
      throw new InputError(`${place} is named twice. Keep one of its weights.`);
    return { source, weight: parseNumber(weights[0]) };
  });
}
