import { pathParts } from '../../../base/paths.js';
import { SAVE_KEYS, type Entry } from '../scenario.js';
import { IN_HELP_ORDER, OPTIONS } from '../../../criteria/list.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

const OPTION_KEYS = OPTIONS.map(({ key }) => key);
/** Marxan's own keys that the criteria follow, each with its effect. */
const FOLLOWED = IN_HELP_ORDER.flatMap(({ marxanKeys = {} }) => Object.entries(marxanKeys));
const FOLLOWED_KEYS = FOLLOWED.map(([key]) => key);

/** The keys of the files that only Marxan with Zones reads. */
export const ZONE_FILE_KEYS = words(`
  ZONESNAME COSTSNAME ZONECOSTNAME ZONEBOUNDCOSTNAME ZONECONTRIBNAME ZONECONTRIB2NAME ZONECONTRIB3NAME ZONETARGETNAME
  ZONETARGET2NAME PULOCKNAME PUZONENAME`);

/** Keys that we honour, and whose values are text. */
const TEXT_KEYS = words(`
  INPUTDIR OUTPUTDIR PUNAME SPECNAME PUVSPRNAME BOUNDNAME CONNECTIONNAME CONNECTIONFILESNAME BLOCKDEFNAME PENALTYNAME
  MATRIXSPORDERNAME SCENNAME BESTFIELDNAME FEATNAME ZONECONNECTIONCOSTNAME ${ZONE_FILE_KEYS.join(' ')}`);

/** Keys that we honour, and whose values are numbers. */
const NUMBER_KEYS = words(`
  ${FOLLOWED_KEYS.join(' ')} CM MISSLEVEL NUMREPS NUMITNS RANDSEED RUNMODE VERBOSITY AVAILABLEZONE
  ${Object.values(SAVE_KEYS).join(' ')} SOLUTIONSMATRIXHEADERS MIPGAP TIMELIMIT SPREAD THREADS`);

/** Keys that we honour, and whose values are single words. */
const WORD_KEYS = words('TARGETS PORTFOLIO');

/** How the values look that are neither plain numbers nor free text. */
const FORMS = new Map([
  ['TARGETS', /^(hard|soft)$/i],
  ['PORTFOLIO', /^(diverse|top)$/i],
  ...OPTIONS.map(({ key, form }) => [key, form] as const),
]);

/** Marxan's keys that steer or trace its own search, or that it does not act on. None changes what is asked for. */
export const IDLE_KEYS = words(`
  VERSION PROP STARTTEMP COOLFAC NUMTEMP HEURTYPE ITIMPTYPE BESTSCORE THRESHPEN2 CALCPENALTIES THERMALANNEALING HEURISTIC
  HILLCLIMBING TWOSTEPHILLCLIMBING ITERATIVEIMPROVEMENT STARTDECTHRESH ENDDECTHRESH STARTDECMULT ENDDECMULT
  SAVESNAPSTEPS SAVESNAPCHANGES SAVESNAPFREQUENCY SAVEANNEALINGTRACE ANNEALINGTRACEROWS SAVEITIMPTRACE ITIMPTRACEROWS
  SAVEDEBUGTRACEFILE SAVEMATRIXPUORDER SAVEMATRIXSPORDER SUPPRESSANNEALZONES POPULATIONANNEALINGON
  RBINARYPATHNAME RIMAGETYPE REXECUTESCRIPT RCLUSTERCOUNT RIMAGEWIDTH RIMAGEHEIGHT RIMAGEFONTSIZE`);

export const KNOWN_KEYS = [...TEXT_KEYS, ...NUMBER_KEYS, ...WORD_KEYS, ...OPTION_KEYS, ...IDLE_KEYS];

/** Keys that change what is asked for, apart from those that name files. */
const MODEL_KEYS = [...OPTION_KEYS, ...FOLLOWED_KEYS];

/** Whether a key changes what is asked for, itself or by the file that it names. */
export function isModelKey(key: string): boolean {
  return (
    MODEL_KEYS.includes(key) || (TEXT_KEYS.includes(key) && !['OUTPUTDIR', 'SCENNAME', 'BESTFIELDNAME'].includes(key))
  );
}

/** The values of those keys, spelt one way, and without those that are off. Two runs on the same files must agree on them. */
export function modelKeysOf(entries: ReadonlyMap<string, Entry>): Record<string, string> {
  const spelt = (value: string): string => (Number.isNaN(Number(value)) ? value : String(Number(value)));
  const values = MODEL_KEYS.map((key) => [key, spelt(entries.get(key)?.value ?? '0')]);
  return Object.fromEntries(values.filter(([, value]) => value !== '0')) as Record<string, string>;
}

/** The files that an option's value may name; undefined for a key that is not such an option. */
export function filesOfOption(key: string, value: string): string[] | undefined {
  const names: string[] = [];
  const { withPaths } = OPTIONS.find((option) => option.key === key) ?? {};
  withPaths?.(value, (name) => {
    names.push(name);
    return name;
  });
  return withPaths && names;
}

/** A key's value, with any file that it names cut down to its own name. */
export function withoutFolders(key: string, value: string): string {
  const { withPaths } = OPTIONS.find((option) => option.key === key) ?? {};
  return withPaths?.(value, (name) => pathParts(name).at(-1) ?? name) ?? value;
}

/** `--time-limit` */
export function flagFor(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** `MARXAN_EXACT_TIME_LIMIT` */
export function variableFor(name: string): string {
  return `MARXAN_EXACT_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** The keys that Marxan does not have. */
export const OWN_KEYS = [...OPTION_KEYS, ...WORD_KEYS, ...words('MIPGAP TIMELIMIT SPREAD THREADS')];

/** Keys that can leave a project without any plan. */
export const CONSTRAINT_KEYS = [
  ...OPTION_KEYS,
  ...FOLLOWED.flatMap(([key, effect]) => (effect === 'constrains' ? key : [])),
  'TARGETS',
];

/** What a key's value is: a file or other text, a number, or something of a form of its own. Undefined if we ignore it. */
export function kindOfValue(key: string): 'text' | 'number' | RegExp | undefined {
  if (TEXT_KEYS.includes(key)) return 'text';
  return FORMS.get(key) ?? (NUMBER_KEYS.includes(key) || OPTION_KEYS.includes(key) ? 'number' : undefined);
}
