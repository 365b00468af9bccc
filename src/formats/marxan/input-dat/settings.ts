import { availableParallelism } from 'node:os';
import { InputError } from '../../../base/input-error.js';
import { leadingNumber, numberOf, type Entries } from './entries.js';
import { quote } from '../../../base/messages.js';
import { parseFraction, parseNumber } from '../../../base/numbers.js';
import type { Entry, Scenario } from '../scenario.js';
import type { SolverSettings } from '../../../planning/settings-and-solution.js';
import { flagFor, variableFor } from './keys.js';

/** How to solve, with every default applied. */
export type Settings = Omit<SolverSettings, 'signal' | 'onProgress'>;

/** The settings that a user gives directly. The others follow from the scenario. */
export type SettingName = Exclude<keyof Settings, 'scenario' | 'patience' | 'spreadIsDefault'>;

/** One setting. Its flag and its environment variable are spelt from its name. */
interface Setting<Value> {
  /** In input.dat. A single word, because Marxan finds its own keys inside longer ones such as EXACT_BLM. */
  readonly key: string;
  /** Whether Marxan reads the key too, and so lets a remark follow its number. */
  readonly marxanKey?: boolean;
  /** What stands for the value in the help text. */
  readonly placeholder: string;
  readonly help: string;
  /** Completes "but ... is needed". */
  readonly needs: string;
  readonly example: string;
  /** Undefined if the text is not a valid value. */
  readonly parse: (text: string) => Value | undefined;
  readonly fallback: () => Value;
}

const DEFAULT_SEED = 1;
/** Run numbers have five digits in file names. */
const MOST_RUNS = 99_999;
const MOST_THREADS = 1024;
/** What Marxan's own editor writes for NUMITNS. */
const USUAL_STEPS = 1_000_000;

export const SETTINGS: { readonly [Name in SettingName]: Setting<Settings[Name]> } = {
  gap: {
    key: 'MIPGAP',
    placeholder: 'share',
    help: 'search until the plan is proven this close to optimal; 0 proves the optimum (default: try for 0.1% with limited effort)',
    needs: 'a share from 0 to 1',
    example: '0.01 or 1%',
    parse: parseFraction,
    fallback: () => undefined,
  },
  timeLimit: {
    key: 'TIMELIMIT',
    placeholder: 'seconds',
    help: 'stop solving after this long, and keep the best plans found (default: none)',
    needs: 'a number of seconds above 0',
    example: '600',
    parse: (text) => within(parseNumber(text), Number.MIN_VALUE, Infinity),
    fallback: () => undefined,
  },
  targets: {
    key: 'TARGETS',
    placeholder: 'hard|soft',
    help: "soft minimises Marxan's Score, so a target may be missed at its penalty (default: hard)",
    needs: 'hard or soft',
    example: 'soft',
    parse: (text) => oneOf(text, ['hard', 'soft']),
    fallback: () => 'hard',
  },
  runs: {
    key: 'NUMREPS',
    marxanKey: true,
    placeholder: 'count',
    help: 'how many plans to write: the best, then alternatives (default: NUMREPS, or 1)',
    needs: `a whole number from 1 to ${MOST_RUNS}`,
    example: '10',
    parse: (text) => wholeNumber(text, 1, MOST_RUNS),
    fallback: () => 1,
  },
  portfolio: {
    key: 'PORTFOLIO',
    placeholder: 'diverse|top',
    help: 'alternatives that are unlike each other, or the next best plans in order (default: diverse)',
    needs: 'diverse or top',
    example: 'top',
    parse: (text) => oneOf(text, ['diverse', 'top']),
    fallback: () => 'diverse',
  },
  spread: {
    key: 'SPREAD',
    placeholder: 'share',
    help: 'make the alternatives as unlike as they can be within this share of the best plan (default: a set difference, at the least cost)',
    needs: 'a share from 0 to 1',
    example: '0.05 or 5%',
    parse: parseFraction,
    fallback: () => 0.05,
  },
  seed: {
    key: 'RANDSEED',
    marxanKey: true,
    placeholder: 'number',
    help: `the same seed gives the same plans (default: RANDSEED, or ${DEFAULT_SEED})`,
    needs: 'a whole number',
    example: '42',
    parse: (text) => {
      const seed = wholeNumber(text, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
      return seed !== undefined && seed < 0 ? DEFAULT_SEED : seed;
    },
    fallback: () => DEFAULT_SEED,
  },
  threads: {
    key: 'THREADS',
    placeholder: 'count',
    help: 'how many threads to solve with (default: all cores, at most OMP_NUM_THREADS)',
    needs: `a whole number from 1 to ${MOST_THREADS}`,
    example: '4',
    parse: (text) => wholeNumber(text, 1, MOST_THREADS),
    fallback: () => {
      // OpenMP allows a list, whose first entry is for the outermost level.
      const cap = wholeNumber(process.env.OMP_NUM_THREADS?.split(',')[0].trim() ?? '', 1, Infinity);
      return Math.min(availableParallelism(), cap ?? Infinity);
    },
  },
};

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

/** Where settings come from, apart from input.dat. */
export interface SettingSources {
  /** From the command line. */
  readonly flags?: Partial<Record<SettingName, string>>;
  /** From a call of the API. */
  readonly options?: Partial<Pick<Settings, SettingName | 'spreadIsDefault'>>;
  readonly environment?: Readonly<Record<string, string | undefined>>;
}

/** Takes each setting from its flag or option, then `--set`, then the environment, then input.dat, then its default. */
export function resolveSettings(
  { entries, name }: Pick<Scenario, 'entries' | 'name'>,
  sources: SettingSources,
): Settings {
  const pairs = SETTING_NAMES.map((setting) => [setting, resolveSetting(setting, entries, sources)]);
  const chosen = Object.fromEntries(pairs) as Pick<Settings, SettingName>;
  const steps = numberOf(entries, 'NUMITNS', { fallback: USUAL_STEPS, remedy: 'Write it like "NUMITNS 1000000".' });
  // A result's settings may be passed in again, and their default spread is then still not the user's choice.
  const spreadIsDefault =
    chosen.spread === SETTINGS.spread.fallback() &&
    (sources.options?.spreadIsDefault === true || !findGiven('spread', entries.get(SETTINGS.spread.key), sources));
  return { ...chosen, scenario: name, patience: Math.max(0, steps) * chosen.runs, spreadIsDefault };
}

/** The settings that do not depend on any input.dat, so that a fault in them is told once. */
export function generalSettings(sources: SettingSources): Pick<Settings, SettingName> {
  return resolveSettings({ entries: new Map(), name: '' }, sources);
}

/** A value as it was given. */
interface Given {
  /** How an error about it starts. */
  readonly label: string;
  readonly text: string;
}

function resolveSetting(name: SettingName, entries: Entries, sources: SettingSources): Settings[SettingName] {
  const setting = SETTINGS[name];
  const given = findGiven(name, entries.get(setting.key), sources);
  if (!given) return setting.fallback();
  const value = setting.parse(given.text.trim());
  if (value !== undefined) return value;
  throw new InputError(
    `${given.label} is ${quote(given.text)}, but ${setting.needs} is needed. Write it like ${setting.example}.`,
  );
}

function findGiven(name: SettingName, entry: Entry | undefined, sources: SettingSources): Given | undefined {
  const flag = sources.flags?.[name];
  if (flag !== undefined) return { label: flagFor(name), text: flag };
  const option = sources.options?.[name];
  if (option !== undefined) return { label: `The option ${name}`, text: String(option) };
  if (entry?.line === 0) return { label: entry.place, text: entry.value };
  const variable = sources.environment?.[variableFor(name)];
  if (variable) return { label: variableFor(name), text: variable };
  if (!entry) return undefined;
  const { key, marxanKey } = SETTINGS[name];
  const number = marxanKey ? leadingNumber(entry) : NaN;
  return { label: `${entry.place}: ${key}`, text: Number.isNaN(number) ? entry.value : String(number) };
}

function within(value: number, least: number, most: number): number | undefined {
  return value >= least && value <= most ? value : undefined;
}

function wholeNumber(text: string, least: number, most: number): number | undefined {
  const value = parseNumber(text);
  return Number.isInteger(value) ? within(value, least, most) : undefined;
}

function oneOf<Word extends string>(text: string, words: readonly Word[]): Word | undefined {
  return words.find((word) => word === text.toLowerCase());
}
