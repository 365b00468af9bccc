import { InputError } from '../../base/input-error.js';
import type { MarxanProject } from '../../formats/marxan/scenario.js';
import type { Crs } from '../../gis/crs.js';
import { placesOf, type Places } from '../../report/maps.js';
import { inUnit, trueMetresPerUnit } from '../../report/scale.js';
import { geometryFor, loadSpatial } from '../common/load-gis.js';
import { warn } from '../common/print.js';
import { describeFailure } from '../process/failure.js';
import type { PageFlags } from './page-options.js';

/**
 * Where a page draws the units: on their geometry, or else at xloc and yloc. Geometry that the user names must be drawn. A
 * prepared project's own is left out if it cannot be, unless it is `required`.
 */
export async function placesFor(
  project: MarxanProject,
  flags: PageFlags,
  required = false,
): Promise<Places | undefined> {
  const ground = await groundOf(project, flags).catch((error: unknown) => {
    if (required || flags.map !== undefined) throw error;
    return void warn([`The page is made without the units' shapes. ${describeFailure(error)}`]);
  });
  const { places = placesOf(project.units), crs } = ground ?? {};
  if (!places) return undefined;
  if (crs && (crs.inDegrees || crs.metresPerUnit !== undefined)) return inSystem(places, crs, flags);
  // GIS files without a coordinate system say nothing of their unit either.
  if (!flags.mapUnit) return places;
  const measured = inUnit(places, flags.mapUnit);
  if (measured) return measured;
  throw new InputError(
    "--map-unit is degrees, but the units' coordinates are not longitudes and latitudes. Give m, km or ft, or leave it out.",
  );
}

async function groundOf(
  { scenario, units }: MarxanProject,
  flags: PageFlags,
): Promise<{ places: Places; crs: Crs | undefined } | undefined> {
  const geometry = geometryFor(scenario, flags);
  if (geometry === undefined) return undefined;
  const spatial = loadSpatial();
  const notices: string[] = [];
  const ground = await spatial.readGround(geometry, units, flags.id, notices);
  warn(notices);
  return { places: spatial.drawnUnits(ground), crs: ground.crs };
}

function inSystem(places: Places, crs: Crs, { mapUnit }: PageFlags): Places {
  if (mapUnit) warn([`--map-unit is not used, because the geometry gives its own coordinate system.`]);
  if (crs.inDegrees) return places;
  const metresPerUnit = trueMetresPerUnit(crs, places);
  if (!metresPerUnit)
    warn([`The maps have no scale bar, because the geometry's projection may not keep distances true here.`]);
  return { ...places, metresPerUnit };
}

/** Tells the user, and not the page's reader, how to get maps or a scale bar. */
export function mapAdvice(places: Places | undefined): string[] {
  if (!places) return ['For maps, give the units xloc and yloc, or name their geometry with --map.'];
  const isUnknown = !places.inDegrees && !('metresPerUnit' in places);
  return isUnknown ? ['For a scale bar, say what the coordinates are in with --map-unit.'] : [];
}
