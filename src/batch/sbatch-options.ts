import { InputError } from '../base/input-error.js';

/** What the user asks of sbatch, once it is known not to clash with what a batch needs. */
export interface SbatchRequest {
  /** To be passed on. None is `--array`. */
  readonly options: readonly string[];
  /** The end of `--array` that limits the tasks running at a time, such as `%4`. Empty if there is no limit. */
  readonly throttle: string;
}

type Environment = Readonly<Record<string, string | undefined>>;

/** One option as sbatch reads it. A long name may be cut short. */
interface SbatchOption {
  readonly name: string;
  readonly value?: string;
  /** As the user wrote it. */
  readonly label: string;
  readonly words: readonly string[];
}

const SUBMITS_NOTHING = 'sbatch would submit nothing. Remove it.';

/** Why each option is refused, and what to do instead. */
const REFUSALS: Readonly<Record<string, string>> = {
  error: 'errors go to the summary. Remove it, or use --output for the messages of Slurm itself.',
  help: SUBMITS_NOTHING,
  quiet: 'sbatch would not give the id of the job, which is needed to follow it. Remove it.',
  'test-only': SUBMITS_NOTHING,
  uid: "another user's jobs cannot be followed. Run the batch as that user.",
  usage: SUBMITS_NOTHING,
  version: SUBMITS_NOTHING,
  wait: 'a batch records its tasks and returns. Remove it, and run the batch again to gather the results.',
  wrap: 'it would run in place of the scenarios. Remove it.',
};

/** The options that never take the next word as their value. */
const SWITCHES =
  `contiguous exclusive get-user-env help hold ignore-pbs nice no-kill no-requeue overcommit oversubscribe
  parsable propagate quiet reboot requeue spread-job test-only usage use-min-nodes verbose version wait`.split(/\s+/);

/** The letters that matter here. Every other takes a value. */
const LETTERS: Readonly<Record<string, string | undefined>> = {
  a: 'array',
  e: 'error',
  h: 'help',
  H: 'hold',
  k: 'no-kill',
  O: 'overcommit',
  Q: 'quiet',
  s: 'oversubscribe',
  v: 'verbose',
  V: 'version',
  W: 'wait',
};

/** The variables that sbatch reads in place of an option that matters here. */
const VARIABLES = { SBATCH_ARRAY_INX: 'array', SBATCH_ERROR: 'error', SBATCH_EXPORT: 'export', SBATCH_WAIT: 'wait' };

/** Our own choices, which give way to the user's option or to its variable. */
const DEFAULTS = { SBATCH_JOB_NAME: '--job-name=marxan-exact', SBATCH_OUTPUT: '--output=/dev/null' };

/** @throws InputError if an option or a variable would keep the scenarios from running, or from being followed. */
export function sbatchRequest(words: readonly string[], environment: Environment): SbatchRequest {
  const given = readOptions(words);
  const inherited = Object.entries(VARIABLES).flatMap(([label, name]): SbatchOption[] => {
    const value = environment[label];
    if (value === undefined || given.some((option) => means(option, name))) return [];
    const isOff = name === 'wait' ? !/^(|yes|0*[1-9]\d*)$/i.test(value) : value === '';
    return isOff ? [] : [{ name, value, label, words: [] }];
  });
  const all = [...inherited, ...given];
  all.forEach(check);
  const defaults = Object.entries(DEFAULTS).flatMap(([variable, option]) => (environment[variable] ? [] : option));
  return {
    options: [...defaults, ...given.flatMap((option) => (means(option, 'array') ? [] : option.words))],
    throttle: all.filter((option) => means(option, 'array')).at(-1)?.value ?? '',
  };
}

function means({ name }: Pick<SbatchOption, 'name'>, fullName: string): boolean {
  return name !== '' && fullName.startsWith(name);
}

function check(option: SbatchOption): void {
  const reason = refusalOf(option);
  if (reason) throw new InputError(`${option.label} cannot be used with a batch: ${reason}`);
}

function refusalOf(option: SbatchOption): string | undefined {
  const { value = '' } = option;
  if (means(option, 'array') && !/^%[1-9]\d*$/.test(value)) {
    const limit = /%([1-9]\d*)$/.exec(value)?.[1] ?? 4;
    return `the batch numbers its own tasks. To run at most ${limit} at a time, give --sbatch=--array=%${limit}.`;
  }
  if (means(option, 'export') && /(^|,)MARXAN_EXACT_\w+=/.test(value))
    return 'the tasks would have other settings than the batch looks for. Give the setting to the batch itself.';
  return Object.entries(REFUSALS).find(([name]) => means(option, name))?.[1];
}

/** Follows getopt: `--time=30`, `--time 30`, `--ti=30`, `-t30`, `-t 30` and `-Ht30` all set the time. */
function readOptions(words: readonly string[]): SbatchOption[] {
  const options: SbatchOption[] = [];
  const left = [...words];
  for (let word = left.shift(); word !== undefined; word = left.shift()) {
    const label = `--sbatch=${word}`;
    for (const { name, value, text } of partsOf(word)) {
      if (value !== undefined || SWITCHES.some((each) => means({ name }, each))) {
        options.push({ name, value, label, words: [text] });
      } else if (left.length === 0 || left[0].startsWith('--')) {
        // It may be a switch of a later Slurm. If it needs a value, sbatch says so.
        options.push({ name, label, words: [text] });
      } else {
        options.push({ name, value: left[0], label, words: [text, ...left.splice(0, 1)] });
      }
    }
  }
  return options;
}

/** The options in one word. There can be several, since letters may be joined. */
function partsOf(word: string): { name: string; value?: string; text: string }[] {
  const long = /^--([^=]+)(?:=(.*))?$/s.exec(word);
  if (long) return [{ name: long[1], value: long[2], text: word }];
  if (!/^-[^-]/.test(word)) {
    throw new InputError(
      `--sbatch=${word} is not an option, so sbatch would take it for a script. Give options as in --sbatch=--time=30.`,
    );
  }
  const [name, rest] = [LETTERS[word[1]] ?? '', word.slice(2)];
  if (rest === '') return [{ name, text: word }];
  // What follows -k is its optional value.
  if (!SWITCHES.includes(name) || name === 'no-kill') return [{ name, value: rest, text: word }];
  return [{ name, text: word.slice(0, 2) }, ...partsOf(`-${rest}`)];
}
