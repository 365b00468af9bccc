import { InputError, PlanError } from '../base/input-error.js';
import { quote } from '../base/messages.js';
import type { ReadOptions } from '../formats/marxan/input-dat/read-scenario.js';
import type { MarxanProject } from '../formats/marxan/scenario.js';
import type { Plan } from '../project/project.js';
import type { Zones } from '../project/zones/zones.js';
import { SETTING_NAMES } from '../formats/marxan/input-dat/settings.js';

/** What an argument or an option may hold. `needs` completes "but ... is needed". */
interface Kind {
  readonly needs: string;
  readonly fits: (value: unknown) => boolean;
}

const TEXT: Kind = { needs: 'a string', fits: (value) => typeof value === 'string' };
const PATH: Kind = { needs: 'a path as a string', fits: (value) => typeof value === 'string' && !value.includes('\0') };
const SETTING: Kind = {
  needs: 'a number or a string',
  fits: (value) => ['number', 'bigint', 'string'].includes(typeof value),
};
const RECORD: Kind = { needs: 'a plain object', fits: (value) => typeName(value) === 'Object' };

const READ_OPTIONS: Readonly<Record<keyof ReadOptions, Kind>> = { set: RECORD, outputDir: PATH, cwd: PATH };

const SOLVE_OPTIONS: Readonly<Record<string, Kind>> = {
  ...Object.fromEntries(SETTING_NAMES.map((name) => [name, SETTING])),
  signal: {
    needs: 'an AbortSignal',
    fits: (value) => typeof (value as Partial<AbortSignal>).addEventListener === 'function',
  },
  onProgress: { needs: 'a function', fits: (value) => typeof value === 'function' },
};

/** A result's settings hold these too, and may be passed to `solve` again. They follow from the project and the other options. */
const DERIVED_SETTINGS = ['scenario', 'patience', 'spreadIsDefault'];

function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function shown(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (value instanceof Promise) return 'a promise that was not awaited';
  return Object(value) === value ? `of type ${typeName(value)}` : String(value);
}

export function misuse(label: string, value: unknown, needs: string): InputError {
  return new InputError(`${label} is ${shown(value)}, but ${needs} is needed.`);
}

function check(label: string, value: unknown, { needs, fits }: Kind): void {
  if (!fits(value)) throw misuse(label, value, needs);
}

function checkOptions(
  caller: string,
  options: object,
  kinds: Readonly<Record<string, Kind>>,
  ignored: readonly string[] = [],
): void {
  check(`The second argument of ${caller}`, options, RECORD);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || value === null || ignored.includes(name)) continue;
    if (!Object.hasOwn(kinds, name)) {
      throw new InputError(
        `${caller} has no option ${quote(name)}. It takes ${Object.keys(kinds).join(', ')}. Keys of input.dat go to readProject, as in { set: { BUDGET: '5%' } }.`,
      );
    }
    check(`The option ${name}`, value, kinds[name]);
  }
}

/** Without a path, input.dat in the working directory is read. */
export function checkReadArguments(path: string | undefined, options: ReadOptions): void {
  check("The project's path", path ?? '', PATH);
  checkOptions('readProject', options, READ_OPTIONS);
  for (const [key, value] of Object.entries(options.set ?? {})) check(`The option set.${key}`, value, TEXT);
}

export function checkSolveOptions(options: object): void {
  checkOptions('solve', options, SOLVE_OPTIONS, DERIVED_SETTINGS);
}

/** Refuses what is not a project. `evaluate` does no more than this, since it may be called very often. */
export function checkProject(project: MarxanProject): void {
  const parts = ['units', 'features', 'amounts', 'links'] as const;
  if (!RECORD.fits(project) || !parts.every((part) => RECORD.fits(project[part])))
    throw misuse('The project', project, 'one from readProject');
  const { boundaryWeight, zones } = project;
  if (zones !== undefined && !RECORD.fits(zones)) throw misuse("The project's zones", zones, 'what readProject gave');
  if (!Number.isFinite(boundaryWeight)) throw misuse("The project's boundaryWeight", boundaryWeight, 'a number');
  for (const [name, values, count] of listsOf(project)) {
    if (values?.length !== count) throw misuse(`The length of the project's ${name}`, values?.length, String(count));
  }
}

/** Also refuses a project whose numbers were changed into something that cannot be solved. */
export function checkWholeProject(project: MarxanProject): void {
  checkProject(project);
  if (!RECORD.fits(project.scenario) || typeName(project.scenario.entries) !== 'Map')
    throw misuse("The project's scenario", project.scenario, 'one from readProject');
  for (const [name, values = []] of [...listsOf(project), ['amounts.values', project.amounts.values] as const]) {
    for (let at = 0; at < values.length; at++)
      if (!Number.isFinite(values[at])) throw misuse(`The project's ${name}[${at}]`, values[at], 'a finite number');
  }
  if (project.zones) checkZones(project, project.zones);
}

function checkZones({ units }: MarxanProject, { count, ids, permitted, boundaryCosts }: Zones): void {
  for (let unit = 0; unit < units.count; unit++) {
    if (ids.some((_, zone) => permitted[unit * count + zone])) continue;
    throw new InputError(`The project's zones.permitted leaves unit ${units.ids[unit]} no zone. Permit at least one.`);
  }
  boundaryCosts.forEach((charge, at) => {
    const mirror = (at % count) * count + Math.floor(at / count);
    if (charge !== boundaryCosts[mirror])
      throw misuse(
        `The project's zones.boundaryCosts[${at}]`,
        charge,
        `the same as in the other direction, at ${mirror},`,
      );
  });
}

type List = [name: string, values: ArrayLike<number> | undefined, length: number];

/** The lists that a caller is likely to replace, each with the length that it must have. */
function listsOf({ units, features, links, zones }: MarxanProject): List[] {
  const byZone = (name: 'costs' | 'permitted' | 'boundaryCosts' | 'contributions' | 'targets', each = 0): List[] =>
    zones ? [[`zones.${name}`, zones[name], zones.count * each]] : [];
  return [
    ['units.costs', units.costs, units.count],
    ['units.statuses', units.statuses, units.count],
    ['features.targets', features.targets, features.count],
    ['features.penaltyFactors', features.penaltyFactors, features.count],
    ['links.outerEdges', links.outerEdges, units.count],
    ...byZone('costs', units.count),
    ...byZone('permitted', units.count),
    ...byZone('boundaryCosts', zones?.count),
    ...byZone('contributions', features.count),
    ...byZone('targets', features.count),
  ];
}

export function checkedPlan(project: MarxanProject, plan: ArrayLike<number>): Plan {
  const count = project.zones?.count ?? 2;
  const needed = project.zones ? `a position in zones.ids, from 0 to ${count - 1},` : '0 or 1';
  checkEntries(project, plan, needed, (entry) => Number.isInteger(entry) && entry >= 0 && entry < count);
  return plan instanceof Uint8Array ? plan : Uint8Array.from(plan);
}

export function checkedFractions(project: MarxanProject, plan: ArrayLike<number>): Float64Array {
  checkEntries(project, plan, 'a fraction from 0 to 1', (entry) => Number.isFinite(entry) && entry >= 0 && entry <= 1);
  return Float64Array.from(plan);
}

function checkEntries(
  { units, zones }: MarxanProject,
  plan: ArrayLike<number>,
  needed: string,
  fits: (entry: number) => boolean,
): void {
  if (Object(plan) !== plan || typeof plan.length !== 'number')
    throw new PlanError(
      `The plan is ${shown(plan)}, but a list with ${zones ? "a zone's position" : 'a 0 or a 1'} for each unit is needed.`,
    );
  if (plan.length !== units.count) {
    throw new PlanError(`The plan has ${plan.length} entries, but one for each of ${units.count} units is needed.`);
  }
  for (let unit = 0; unit < plan.length; unit++) {
    if (fits(plan[unit])) continue;
    throw new PlanError(`The plan has ${shown(plan[unit])} for unit ${units.ids[unit]}, but ${needed} is needed.`);
  }
}
