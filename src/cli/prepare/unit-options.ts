import type { Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';
import { parseNumber } from '../../base/numbers.js';
import type { UnitRecipe } from '../../gis/prepare/units.js';

/** The flags that say where the units come from, as they were typed. */
export interface UnitOptions {
  readonly units: string;
  readonly id?: string;
  readonly snap?: string;
}

export function addUnitOptions(command: Command): void {
  command
    .requiredOption('--units <file>', 'a raster of costs, or polygons')
    .option('--id <field>', "the polygons' ids (default: id, puid or the like, or else 1, 2, 3)")
    .option('--snap <metres>', "how far apart neighbours' edges may run (default: a thousandth of a unit's side)");
}

export function unitRecipeOf({ units, id, snap }: UnitOptions): UnitRecipe {
  return { source: units, id, snap: snap === undefined ? undefined : metresIn(snap) };
}

function metresIn(text: string): number {
  const metres = parseNumber(text.replace(/\s*m$/, ''));
  if (metres >= 0 && Number.isFinite(metres)) return metres;
  throw new InputError(`--snap is ${quote(text)}, but a distance in metres is needed. Write it like 5 or 0.5.`);
}
