import { basename } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import { transpose, type Sparse } from '../../base/sparse.js';
import { withRaster } from '../formats/raster.js';
import { isLayer, isRaster, readVector } from '../formats/vector.js';
import type { Shape } from '../geometry/shape.js';
import { fieldsOf, numbersIn, requireField } from './fields.js';
import { overlayRaster, sharesIn } from './overlay.js';
import { unitsIn } from './placing.js';
import type { UnitLayer } from './units.js';

/** One feature's positive amounts. A unit may stand more than once, and its amounts then add up. */
interface Feature {
  readonly name: string;
  readonly units: number[];
  readonly amounts: number[];
}

/** Each source is a raster, a polygon layer, or a field of the units, in which `*` stands for any text. */
export async function readFeatures(
  sources: readonly string[],
  splitBy: string | undefined,
  units: UnitLayer,
  notices: string[],
): Promise<{ names: string[]; amounts: Sparse }> {
  if (splitBy !== undefined && !sources.some((source) => isLayer(source) && !isRaster(source)))
    throw new InputError('--split-by has no effect, because no feature comes from polygons. Leave it out.');
  const features: Feature[] = [];
  for (const source of sources) {
    const found = isRaster(source)
      ? await fromRaster(source, units, notices)
      : isLayer(source)
        ? await fromPolygons(source, splitBy, units, notices)
        : fromFields(source, units);
    for (const feature of found) features.push(feature);
  }
  const absent = features.filter((feature) => feature.units.length === 0);
  if (absent.length === features.length)
    throw new InputError(
      ['No feature occurs in any unit. Check that the layers cover the same region.', ...notices].join('\n'),
    );
  if (absent.length > 0) notices.push(`No unit holds ${counted(absent.length, 'feature')}, such as ${absent[0].name}.`);
  return { names: features.map(({ name }) => name), amounts: matrixOf(features, units.ids.length) };
}

function nameOf(source: string): string {
  return basename(source).replace(/^.*\.(gpkg|zip):|\.\w+$/gi, '');
}

function fromRaster(path: string, units: UnitLayer, notices: string[]): Promise<Feature[]> {
  return withRaster(path, async (raster) => {
    const { bands } = raster;
    if (raster.hasAlpha)
      notices.push(`${path}: a band is marked as transparency, but is read as a feature. If it is none, remove it.`);
    // The band of a file that has only one is usually called "layer" or the like.
    const features = bands.map(({ name }, band): Feature => ({
      name: bands.length === 1 ? nameOf(path) : name || `${nameOf(path)}_${band + 1}`,
      units: [],
      amounts: [],
    }));
    const checked = (value: number, band: number): number => {
      if (value >= 0) return value;
      throw new InputError(
        `${path}: band ${band + 1} has the value ${value}, but an amount cannot be negative. If it stands for no data, declare that in a GIS.`,
      );
    };
    const report = (unit: number, band: number, sum: number): void => {
      if (sum === 0) return;
      features[band].units.push(unit);
      features[band].amounts.push(sum);
    };
    await overlayRaster(raster, units, notices, report, checked);
    return features;
  });
}

async function fromPolygons(
  source: string,
  splitBy: string | undefined,
  units: UnitLayer,
  notices: string[],
): Promise<Feature[]> {
  const layer = await readVector(source, notices);
  const field = splitBy === undefined ? undefined : requireField(layer, splitBy);
  const groups = new Map<string, Shape[]>(field === undefined ? [[nameOf(source), []]] : []);
  layer.shapes.forEach((shape, at) => {
    const name = field === undefined ? nameOf(source) : String(layer.records[at][field] ?? '');
    if (!groups.get(name)?.push(shape)) groups.set(name, [shape]);
  });
  const placed = unitsIn(layer, units, notices);
  const areas = units.shapes.map(units.measure.areaOf);
  return [...groups].map(([name, shapes]) =>
    featureOf(
      name,
      sharesIn(layer, placed, shapes).map((share, unit) => share * areas[unit]),
    ),
  );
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
