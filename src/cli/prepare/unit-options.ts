import type { Command } from 'commander';
import type { UnitRecipe } from '../../gis/prepare/units.js';

/** The flags that say where the units come from, as they were typed. */
export interface UnitOptions {
  readonly units: string;
  readonly id?: string;
}

export function addUnitOptions(command: Command): void {
  command
    .requiredOption('--units <file>', 'a raster of costs, or polygons')
    .option('--id <field>', "the polygons' ids (default: id, puid or the like, or else 1, 2, 3)");
}

export function unitRecipeOf({ units, id }: UnitOptions): UnitRecipe {
  return { source: units, id };
}
