import { Option, type Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';
import { parseNumber } from '../../base/numbers.js';
import type { TileKind } from '../../gis/geometry/tiling.js';
import type { UnitRecipe } from '../../gis/prepare/units.js';

/** The flags that say where the units come from, as they were typed. */
export interface UnitOptions {
  readonly units?: string;
  readonly id?: string;
  readonly snap?: string;
  readonly area?: string;
  readonly grid?: TileKind;
  readonly unitArea?: string;
  readonly clip?: boolean;
}

/** In square metres. */
const AREA_UNITS: readonly (readonly [RegExp, number])[] = [
  [/^m(\^?2|²)$/i, 1],
  [/^(ha|hectares?)$/i, 1e4],
  [/^km(\^?2|²)$/i, 1e6],
  [/^(ac|acres?)$/i, 4046.8564224],
];

export function addUnitOptions(command: Command): void {
  command
    .option('--units <file>', 'a raster of costs, or polygons')
    .option('--id <field>', "the polygons' ids (default: id, puid or the like, or else 1, 2, 3)")
    .option('--snap <metres>', "how far apart neighbours' edges may run (default: a thousandth of a unit's side)")
    .option('--area <file>', 'in place of --units: polygons of a study area, to divide into units')
    .addOption(new Option('--grid <shape>', 'their shape, by default hexagons').choices(['hexagons', 'squares']))
    .option('--unit-area <size>', 'their size, such as 5ha, 2km2, 900m2 or 40acres')
    .option('--clip', 'cut them at the edge of the study area');
}

export function unitRecipeOf({ units, id, snap, area, grid, unitArea, clip }: UnitOptions): UnitRecipe {
  if (area === undefined) {
    if (units === undefined)
      throw new InputError('The planning units are missing. Name them with --units, or a study area with --area.');
    refuseAny({ '--grid': grid, '--unit-area': unitArea, '--clip': clip }, 'with --units, which are used as they are');
    return { source: units, id, snap: snap === undefined ? undefined : metresIn(snap) };
  }
  if (units !== undefined)
    throw new InputError('--units and --area are both given, but the planning units come from one. Leave one out.');
  refuseAny({ '--id': id, '--snap': snap }, 'with --area, whose units are numbered from 1 and meet exactly');
  if (unitArea === undefined) throw new InputError('--area needs the size of a unit. Add one, like --unit-area 5ha.');
  return { source: area, tiling: { kind: grid ?? 'hexagons', area: squareMetresIn(unitArea), clip: clip ?? false } };
}

function refuseAny(flags: Readonly<Record<string, unknown>>, reason: string): void {
  const given = Object.keys(flags).find((flag) => flags[flag] !== undefined);
  if (given) throw new InputError(`${given} has no effect ${reason}. Leave it out.`);
}

function metresIn(text: string): number {
  const metres = parseNumber(text.replace(/\s*m$/, ''));
  if (metres >= 0 && Number.isFinite(metres)) return metres;
  throw new InputError(`--snap is ${quote(text)}, but a distance in metres is needed. Write it like 5 or 0.5.`);
}

function squareMetresIn(text: string): number {
  const [, number = '', unit = ''] = /^([\d.]+(?:e[-+]?\d+)?)\s*(.*)$/i.exec(text.trim()) ?? [];
  const area = parseNumber(number) * (AREA_UNITS.find(([name]) => name.test(unit))?.[1] ?? NaN);
  if (area > 0 && Number.isFinite(area)) return area;
  throw new InputError(
    `--unit-area is ${quote(text)}, but an area above 0 in m2, ha, km2 or acres is needed. Write it like 5ha or 2.5km2.`,
  );
}
