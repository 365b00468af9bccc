import { resolve } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import { transpose, type Sparse } from '../../base/sparse.js';
import type { VectorLayer } from '../formats/layer.js';
import { isLayer, isRaster, readVector } from '../formats/vector.js';
import { mended } from '../units/meridian.js';
import { addAmount, emptyFeature, nameOf, type Feature } from './feature.js';
import { fieldsOf, numbersIn, requireField } from './fields.js';
import { placedIn, sharesIn, type Job } from './overlay.js';
import { kindOf, tallyLines, tallyPoints, type Kind } from './points-and-lines.js';
import { fromRaster, type Reading } from './raster-features.js';
import type { UnitLayer } from './units.js';

export interface FeatureRecipe {
  /** Each is a raster, a vector layer, or a field of the units, in which `*` stands for any text. */
  readonly features?: readonly string[];
  /** Rasters of class codes, and rasters to be summed whatever they look like. They need not be among `features`. */
  readonly classes?: readonly string[];
  readonly continuous?: readonly string[];
  readonly splitBy?: string;
  /** The field of points to add up, in place of counting them. */
  readonly sum?: string;
}

export async function readFeatures(recipe: FeatureRecipe, job: Job): Promise<{ names: string[]; amounts: Sparse }> {
  const { units, notices } = job;
  const sources = sourcesOf(recipe);
  if (recipe.splitBy !== undefined && !sources.some(({ source }) => isLayer(source) && !isRaster(source)))
    throw new InputError(
      '--split-by has no effect, because no feature comes from polygons, lines or points. Leave it out. To split a raster, name it with --classes.',
    );
  const found: Feature[][] = [];
  let hasPoints = false;
  for (const { source, reading } of sources) {
    if (isRaster(source)) found.push(await fromRaster(source, reading, job));
    else if (!isLayer(source)) found.push(fromFields(source, units));
    else {
      const layer = mended(await readVector(source, notices), notices);
      const kind = kindOf(layer, notices);
      hasPoints ||= kind === 'points';
      found.push(fromVector(source, layer, kind, recipe, job));
    }
  }
  if (recipe.sum !== undefined && !hasPoints)
    throw new InputError('--sum has no effect, because no feature comes from points. Leave it out.');
  const features = found.flat();
  const absent = features.filter((feature) => feature.units.length === 0);
  if (absent.length === features.length)
    throw new InputError(
      ['No feature occurs in any unit. Check that the layers cover the same region.', ...notices].join('\n'),
    );
  if (absent.length > 0) notices.push(`No unit holds ${counted(absent.length, 'feature')}, such as ${absent[0].name}.`);
  return { names: features.map(({ name }) => name), amounts: matrixOf(features, units.ids.length) };
}

/** A raster that is among the features and is named by another flag too keeps its place, and is read once. */
function sourcesOf({ features = [], ...flags }: FeatureRecipe): { source: string; reading?: Reading }[] {
  const sources: { source: string; reading?: Reading }[] = features.map((source) => ({ source }));
  for (const reading of ['classes', 'continuous'] as const) {
    for (const source of flags[reading] ?? []) {
      if (!isRaster(source))
        throw new InputError(
          `${source}: --${reading} takes rasters, but this is not one. Check its name, or give it to --features.`,
        );
      const listed = sources.find((other) => resolve(other.source) === resolve(source));
      if (!listed) sources.push({ source, reading });
      else if ((listed.reading ??= reading) !== reading)
        throw new InputError(`${source}: both --classes and --continuous name this raster. Choose one.`);
    }
  }
  return sources;
}

function fromVector(source: string, layer: VectorLayer, kind: Kind, recipe: FeatureRecipe, job: Job): Feature[] {
  const field = recipe.splitBy === undefined ? undefined : requireField(layer, recipe.splitBy);
  const whole = nameOf(source);
  const groups = new Map<string, number[]>(field === undefined ? [[whole, []]] : []);
  layer.records.forEach((record, at) => {
    const name = field === undefined ? whole : String(record[field] ?? '');
    if (!groups.get(name)?.push(at)) groups.set(name, [at]);
  });
  if (kind === 'polygons') return fromPolygons(layer, groups, job);
  const owners = new Array<Feature>(layer.records.length);
  const features = [...groups].map(([name, records]) => {
    const feature = emptyFeature(name);
    for (const record of records) owners[record] = feature;
    return feature;
  });
  const tally = (record: number, unit: number, amount: number): void => addAmount(owners[record], unit, amount);
  if (kind === 'lines') tallyLines(layer, job, tally);
  else tallyPoints(layer, recipe.sum, job, tally);
  return features;
}

/** `groups` has the records of each feature, by its name. */
function fromPolygons(layer: VectorLayer, groups: ReadonlyMap<string, readonly number[]>, job: Job): Feature[] {
  const placed = placedIn(layer, job);
  const areas = job.units.shapes.map(job.units.measure.areaOf);
  return [...groups].map(([name, records], done) => {
    job.onProgress(layer.shown, done / groups.size);
    const shapes = records.map((record) => layer.shapes[record]);
    return featureOf(
      name,
      sharesIn(layer, placed, shapes).map((share, unit) => share * areas[unit]),
    );
  });
}

function fromFields(pattern: string, units: UnitLayer): Feature[] {
  const wanted = new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`, 'i');
  const matching = fieldsOf(units).filter((name) => wanted.test(name));
  return (matching.length > 0 ? matching : [requireField(units, pattern)]).map((name) => {
    const amounts = numbersIn(units, name);
    const negative = amounts.findIndex((amount) => amount < 0);
    if (negative < 0) return featureOf(name, amounts);
    throw new InputError(
      `${units.shown}: ${name} is ${amounts[negative]} in unit ${units.ids[negative]}, but an amount cannot be negative. If it stands for no data, clear it.`,
    );
  });
}

function featureOf(name: string, amounts: Float64Array): Feature {
  const units = [...amounts.keys()].filter((unit) => amounts[unit] > 0);
  return { name, units, amounts: units.map((unit) => amounts[unit]) };
}

function matrixOf(features: readonly Feature[], unitCount: number): Sparse {
  const capacity = features.reduce((sum, { units }) => sum + units.length, 0);
  const byFeature = {
    starts: new Int32Array(features.length + 1),
    indices: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  const places = new Int32Array(unitCount).fill(-1);
  let size = 0;
  features.forEach(({ units, amounts }, feature) => {
    units.forEach((unit, at) => {
      if (places[unit] < byFeature.starts[feature]) byFeature.indices[(places[unit] = size++)] = unit;
      byFeature.values[places[unit]] += amounts[at];
    });
    byFeature.starts[feature + 1] = size;
  });
  return transpose(byFeature, unitCount);
}
