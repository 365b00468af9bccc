import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import type { Content } from '../../formats/writing/write-files.js';
import type { Project } from '../../project/project.js';
import { sumLines } from '../../base/sparse.js';
import { geoPackageFile } from '../formats/geopackage.js';
import { geoTiffFile } from '../formats/write-geotiff.js';
import { centroidOf } from '../geometry/shape.js';
import { withConductance } from './conductance.js';
import { readCostedUnits, type CostRecipe } from './costs.js';
import { readFeatures, type FeatureRecipe } from './features.js';
import { statusesOf, type Locks } from './locks/statuses.js';
import type { Progress } from './overlay.js';
import { featuresFor, readTargets } from './targets.js';
import type { UnitLayer } from './units.js';

export interface Recipe extends CostRecipe, FeatureRecipe, Locks {
  readonly names?: readonly string[];
  readonly conductance?: string;
  /** The path of a table of targets by feature, and the share for the features that it does not list. */
  readonly targets?: string;
  readonly target: number;
  readonly boundaryWeight: number;
  readonly edgeFactor: number;
}

export interface Prepared {
  readonly project: Project;
  /** The units' geometry, as a GeoTIFF if they are cells and a GeoPackage if not. */
  readonly geometry: { readonly extension: 'tif' | 'gpkg'; readonly content: () => Content };
  readonly notices: readonly string[];
}

/** Further digits would only be the noise of 32-bit rasters and of geometry. */
const digits =
  (count: number) =>
  (value: number): number =>
    Number(value.toPrecision(count));

export async function prepareProject(recipe: Recipe, onProgress: Progress = () => {}): Promise<Prepared> {
  const notices: string[] = [];
  const table = recipe.targets === undefined ? undefined : readTargets(recipe.targets, notices);
  const units = await readCostedUnits(recipe, { notices, onProgress });
  const job = { units, notices, onProgress };
  const statuses = await statusesOf(recipe, job);
  const found = await readFeatures(recipe, job);
  const { names = found.names, target, conductance } = recipe;
  if (names.length !== found.names.length)
    throw new InputError(
      `--names gives ${counted(names.length, 'name')}, but there are ${counted(found.names.length, 'feature')}. Give one for each, in order.`,
    );
  const amounts = { ...found.amounts, values: found.amounts.values.map(digits(10)) };
  const { links: borders } = units;
  const links = conductance === undefined ? borders : await withConductance(borders, conductance, job);
  const centres = units.shapes.map(centroidOf);
  const [x, y] = [0, 1].map((axis) => Float64Array.from(centres, (centre) => centre[axis]).map(digits(12)));
  const project: Project = {
    units: {
      count: units.ids.length,
      ids: units.ids,
      costs: units.costs.map(digits(units.grid ? 10 : 15)),
      statuses,
      locations: { x, y },
    },
    features: featuresFor({ names, totals: sumLines(amounts, names.length) }, target, table, notices),
    amounts,
    links: {
      ...links,
      lengths: links.lengths.map(digits(10)),
      outerEdges: links.outerEdges.map((edge) => recipe.edgeFactor * edge).map(digits(10)),
    },
    boundaryWeight: recipe.boundaryWeight,
    missLevel: 1,
    basePenaltyStart: 'all-locked',
  };
  return { project, geometry: geometryOf(units), notices: [...new Set(notices)] };
}

function geometryOf({ grid, crs, ids, costs, shapes }: UnitLayer): Prepared['geometry'] {
  if (!grid) {
    const bytes = geoPackageFile(shapes, [{ name: 'id', whole: true, values: ids }], crs);
    return { extension: 'gpkg', content: () => [bytes] };
  }
  const values = new Float32Array(grid.width * grid.height).fill(NaN);
  ids.forEach((id, unit) => (values[id - 1] = costs[unit]));
  return { extension: 'tif', content: () => [geoTiffFile(grid, [{ name: 'cost', whole: false, values }], crs)] };
}
