import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import { withRaster, type Band } from '../formats/raster.js';
import type { Cover } from '../geometry/coverage.js';
import { CodeWatch, inOrder, isPresence } from './class-codes.js';
import { addAmount, emptyFeature, nameOf, type Feature } from './feature.js';
import { overlayRaster, type Job } from './overlay.js';

/** How the user says that a raster is to be read. Each is the name of a flag. */
export type Reading = 'classes' | 'continuous';

/** Gathers the features of one band, a window at a time. */
interface Gatherer {
  add(values: Float64Array, cover: Cover): void;
  finish(): Gathered;
}

interface Gathered {
  readonly features: Feature[];
  /** The values in the units, in order, if they are or may be class codes. */
  readonly codes?: readonly number[];
  readonly split?: boolean;
  /** True if the band was summed, though its values are very likely class codes. */
  readonly isLegend?: boolean;
}

/** A band is one feature, or one for each class. Amounts are in cells, times the value where a band is summed. */
export async function fromRaster(path: string, reading: Reading | undefined, job: Job): Promise<Feature[]> {
  const results = await gather(path, reading, job);
  if (!reading && results.length === 1 && results[0].isLegend) {
    job.notices.push(
      `${path} has values that look like class codes, such as ${examplesOf(results[0])}, so each class is a feature. To add up its values instead, name it with --continuous.`,
    );
    return fromRaster(path, 'classes', job);
  }
  job.notices.push(...noticesOn(path, reading, results));
  return results.flatMap(({ features }) => features);
}

const examplesOf = ({ codes = [] }: Gathered): string => codes.slice(-4).join(', ');

function gather(path: string, reading: Reading | undefined, job: Job): Promise<Gathered[]> {
  return withRaster(path, async (raster) => {
    const { bands } = raster;
    const { notices } = job;
    if (raster.hasAlpha)
      notices.push(`${path}: a band is marked as transparency, but is read as a feature. If it is none, remove it.`);
    const gatherers = bands.map((band, at) => {
      // The band of a file that has only one is usually called "layer" or the like.
      const name = bands.length === 1 ? nameOf(path) : band.name || `${nameOf(path)}_${at + 1}`;
      const place = `${path}: band ${at + 1}`;
      if (reading === 'classes') return splitting(name, place, band, false);
      const marked = !reading && band.classes && band.scale === 1 && band.offset === 0;
      return marked ? splitting(name, place, band, true) : summing(name, place, band);
    });
    await overlayRaster(raster, job, (band, values, cover) => gatherers[band].add(values, cover));
    return gatherers.map((gatherer) => gatherer.finish());
  });
}

function noticesOn(path: string, reading: Reading | undefined, results: readonly Gathered[]): string[] {
  const notices: string[] = [];
  const split = results.filter((result) => result.split);
  const doubtful = results.filter((result) => result.codes && !result.split);
  const part = ({ length }: readonly unknown[]): string => (results.length > 1 ? ` in ${counted(length, 'band')}` : '');
  if (!reading && split.length > 0)
    notices.push(
      `${path} has a table of colours or classes${part(split)}, so each class is a feature. To add up its values instead, name it with --continuous.`,
    );
  if (split.some(({ codes }) => codes?.includes(0)))
    notices.push(`${path}: class 0 is a feature too. If it stands for no data, declare that in a GIS.`);
  if (!reading && doubtful.length > 0)
    notices.push(
      `${path} has only a few whole values${part(doubtful)}, such as ${examplesOf(doubtful[0])}, and they are added up as amounts. If they are class codes, name it with --classes. If not, --continuous drops this note.`,
    );
  return notices;
}

function summing(name: string, place: string, band: Band): Gatherer {
  const feature = emptyFeature(name);
  const watch = new CodeWatch(band);
  return {
    add(values, { units, starts, cells, shares }) {
      for (let line = 0; line < units.length; line++) {
        let sum = 0;
        for (let at = starts[line], end = starts[line + 1]; at < end; at++) {
          const value = values[cells[at]];
          if (value > 0) sum += shares[at] * value;
          else if (value < 0)
            throw new InputError(
              `${place} has the value ${value}, but an amount cannot be negative. If it stands for no data, declare that in a GIS.`,
            );
        }
        addAmount(feature, units[line], sum);
      }
      watch.add(values, cells);
    },
    finish: () => ({ features: [feature], codes: watch.possibleCodes(), isLegend: watch.isLegend() }),
  };
}

/** With `unlessPresence`, a band of only 0 and 1 is one feature, as if it were summed. */
function splitting(name: string, place: string, { classes }: Band, unlessPresence: boolean): Gatherer {
  const byCode = new Map<number, Feature>();
  const featureFor = (code: number): Feature => {
    if (!Number.isInteger(code))
      throw new InputError(
        `${place} has the value ${code}, but a class code is a whole number. If its values are amounts, name it with --continuous.`,
      );
    const feature = byCode.get(code) ?? emptyFeature(name);
    byCode.set(code, feature);
    return feature;
  };
  return {
    add(values, { units, starts, cells, shares }) {
      units.forEach((unit, line) => {
        for (let at = starts[line]; at < starts[line + 1]; at++) {
          const code = values[cells[at]];
          if (!Number.isNaN(code)) addAmount(byCode.get(code) ?? featureFor(code), unit, shares[at]);
        }
      });
    },
    finish() {
      const codes = inOrder(byCode.keys());
      if (codes.length === 0 || (unlessPresence && isPresence(codes))) return { features: [featureFor(1)] };
      const labels = codes.map((code) => classes?.get(code)?.trim());
      const features = codes.map((code, at) => {
        const label = labels[at];
        const isOwn = label && labels.indexOf(label) === labels.lastIndexOf(label);
        return { ...featureFor(code), name: [name, ...(label ? [label] : []), ...(isOwn ? [] : [code])].join('_') };
      });
      return { features, codes, split: true };
    },
  };
}
