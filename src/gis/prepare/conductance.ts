import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import type { Links } from '../../project/project.js';
import { isLayer, isRaster } from '../formats/vector.js';
import { numbersIn } from './fields.js';
import { sumsOf, type Job } from './overlay.js';

/** Each link's length times the mean conductance of its units. Links with none are dropped, and so are outer edges. */
export async function withConductance(links: Links, source: string, job: Job): Promise<Links> {
  const { units, notices } = job;
  if (isLayer(source) && !isRaster(source))
    throw new InputError(`${source}: conductance must be a raster or a field of the units.`);
  const values = isRaster(source)
    ? await sumsOf(source, job).then(({ sums, covered }) => sums.map((sum, unit) => sum / covered[unit]))
    : numbersIn(units, source);
  const weighted = links.lengths.map(
    (length, link) => (length * (values[links.from[link]] + values[links.to[link]])) / 2,
  );
  const kept = (_: number, link: number): boolean => weighted[link] > 0;
  const lengths = weighted.filter(kept);
  if (lengths.length < weighted.length)
    notices.push(
      `${source}: dropped ${counted(weighted.length - lengths.length, 'link')} without a positive conductance.`,
    );
  return {
    ...links,
    from: links.from.filter(kept),
    to: links.to.filter(kept),
    lengths,
    outerEdges: links.outerEdges.map(() => 0),
  };
}
