import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import type { Links } from '../../project/project.js';
import { isLayer, isRaster } from '../formats/vector.js';
import { sumsOf, type Job } from './overlay.js';
import { MEASURED_AREA, readUnitLayer, type UnitLayer, type UnitRecipe } from './units.js';

/** A unit lacks data if less of it than this has any. Reprojection alone leaves smaller gaps. */
const WHOLLY = 0.999;
/** No more than this share of a unit, or of a cell, is the rounding of an edge that the two have in common. */
const TRACE = 1e-6;

export interface CostRecipe {
  readonly units: UnitRecipe;
  /** A field of the units, or a raster. */
  readonly cost?: string;
  /** How a raster's cells give a unit's cost. By default they are summed, as those of a feature are. */
  readonly costRule?: 'sum' | 'mean';
}

type LinkedUnits = UnitLayer & { readonly links: Links };

/** As with a field, a unit for which a raster has no cost is left out. */
export async function readCostedUnits(recipe: CostRecipe, job: Omit<Job, 'units'>): Promise<LinkedUnits> {
  const { cost, costRule } = recipe;
  const { notices } = job;
  if (cost === undefined || !isRaster(cost)) {
    if (cost?.includes('.') && isLayer(cost))
      throw new InputError(
        `${cost}: --cost takes a raster or a field of the units, but this is neither. Make it a raster in a GIS.`,
      );
    if (costRule) throw new InputError('--cost-rule has no effect, because --cost names no raster. Leave it out.');
    return readUnitLayer(recipe.units, cost, notices);
  }
  const units = await readUnitLayer(recipe.units, MEASURED_AREA, notices);
  const { sums, covered, sizes } = await sumsOf(cost, { ...job, units });
  const kept = [...sums.keys()].filter((unit) => covered[unit] > TRACE * Math.min(1, sizes[unit]));
  if (kept.length === 0)
    throw new InputError(
      `${cost}: the raster has no data in any unit. Check its coordinate system, and that it covers the same region.`,
    );
  const byMean = costRule === 'mean';
  notices.push(
    `Each unit's cost is the ${costRule ?? 'sum'} of its cells in ${cost}, each weighted by its share in the unit.${costRule ? '' : ' For their mean, add --cost-rule mean.'}`,
  );
  const keeps = new Set(kept);
  const lacking = units.ids.filter((_, unit) => !keeps.has(unit));
  if (lacking.length > 0)
    notices.push(`${cost}: left out ${counted(lacking.length, 'unit')} without a cost, such as ${lacking[0]}.`);
  const partial = kept.filter((unit) => covered[unit] < WHOLLY * sizes[unit]);
  if (partial.length > 0)
    notices.push(
      `${cost} has no data in part of ${counted(partial.length, 'unit')}, such as ${units.ids[partial[0]]}. ${byMean ? 'The mean is that of the rest.' : 'That part costs nothing.'}`,
    );
  // Further digits would only be the noise of 32-bit rasters and of geometry.
  const costs = sums.map((sum, unit) => Number((byMean ? sum / covered[unit] : sum).toPrecision(10)));
  const negative = costs.find((value) => value < 0);
  if (negative !== undefined)
    notices.push(
      `${cost}: some costs are negative, such as ${negative}. If that stands for no data, declare it in a GIS.`,
    );
  return lacking.length === 0 ? { ...units, costs } : only(kept, { ...units, costs });
}

/** What a kept unit shared with one that is left out becomes its outer edge. */
function only(kept: readonly number[], units: LinkedUnits): LinkedUnits {
  const { from, to, lengths } = units.links;
  const places = new Int32Array(units.ids.length).fill(-1);
  kept.forEach((unit, place) => (places[unit] = place));
  const picked = (values: Float64Array): Float64Array => Float64Array.from(kept, (unit) => values[unit]);
  const stays = (_: number, link: number): boolean => places[from[link]] >= 0 && places[to[link]] >= 0;
  const outerEdges = units.links.outerEdges.slice();
  lengths.forEach((length, link) => {
    if (!stays(length, link)) for (const unit of [from[link], to[link]]) outerEdges[unit] += length;
  });
  return {
    ...units,
    ids: picked(units.ids),
    costs: picked(units.costs),
    shapes: kept.map((unit) => units.shapes[unit]),
    records: units.records.filter((_, unit) => places[unit] >= 0),
    links: {
      ...units.links,
      from: from.filter(stays).map((unit) => places[unit]),
      to: to.filter(stays).map((unit) => places[unit]),
      lengths: lengths.filter(stays),
      outerEdges: picked(outerEdges),
    },
  };
}
