import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/messages.js';
import { LOCKED_IN, LOCKED_OUT, type Links } from '../../project/project.js';
import { withRaster } from '../formats/raster.js';
import { isLayer, isRaster, readVector } from '../formats/vector.js';
import { numbersIn } from './fields.js';
import { overlayRaster, sharesIn } from './overlay.js';
import { unitsIn } from './placing.js';
import type { UnitLayer } from './units.js';

/** A layer locks a unit when it covers this much of it. A little less than half, so that rounding cannot decide a tie. */
const LOCKING_SHARE = 0.5 - 1e-6;

export interface Locks {
  readonly lockedIn?: readonly string[];
  readonly lockedOut?: readonly string[];
}

/** A unit that both lock is locked in: it is already protected. */
export async function statusesOf(
  units: UnitLayer,
  { lockedIn = [], lockedOut = [] }: Locks,
  notices: string[],
): Promise<Uint8Array> {
  const statuses = new Uint8Array(units.ids.length);
  let clashes = 0;
  for (const [source, status] of [
    ...lockedOut.map((name) => [name, LOCKED_OUT] as const),
    ...lockedIn.map((name) => [name, LOCKED_IN] as const),
  ]) {
    const shares = await markedShares(source, status, units, notices);
    shares.forEach((share, unit) => {
      if (share < LOCKING_SHARE) return;
      clashes += Number(statuses[unit] !== 0 && statuses[unit] !== status);
      statuses[unit] = status;
    });
    if (!shares.some((share) => share >= LOCKING_SHARE)) notices.push(`${source} locks no unit.`);
  }
  if (clashes > 0) notices.push(`Both locks apply to ${counted(clashes, 'unit')}, which will be locked in.`);
  return statuses;
}

/** By unit: the share that polygons, or cells or a field other than 0, mark. A field `status` may hold Marxan's codes. */
async function markedShares(
  source: string,
  status: number,
  units: UnitLayer,
  notices: string[],
): Promise<Float64Array> {
  if (!isLayer(source)) {
    const values = numbersIn(units, source);
    const coded = /^status$/i.test(source) && values.some((value) => value === LOCKED_IN || value === LOCKED_OUT);
    return values.map((value) => Number(coded ? value === status : Math.abs(value) > 0));
  }
  if (!isRaster(source)) {
    const layer = await readVector(source, notices);
    return sharesIn(layer, unitsIn(layer, units, notices), layer.shapes);
  }
  const { sums, sizes } = await sumsOf(source, units, notices, (value) => Number(value !== 0));
  return sums.map((sum, unit) => sum / sizes[unit]);
}

function sumsOf(
  path: string,
  units: UnitLayer,
  notices: string[],
  valueOf?: (value: number) => number,
): Promise<Record<'sums' | 'covered' | 'sizes', Float64Array>> {
  return withRaster(path, async (raster) => {
    if (raster.bands.length > 1)
      throw new InputError(
        `${path}: the raster has ${raster.bands.length} bands, but one is needed here. Export that band alone.`,
      );
    const [sums, covered] = [units.ids.map(() => 0), units.ids.map(() => 0)];
    const report = (unit: number, _: number, sum: number, share: number): void => {
      sums[unit] += sum;
      covered[unit] += share;
    };
    return { sums, covered, sizes: await overlayRaster(raster, units, notices, report, valueOf) };
  });
}

/** Each link's length times the mean conductance of its units. Links with none are dropped, and so are outer edges. */
export async function withConductance(
  links: Links,
  source: string,
  units: UnitLayer,
  notices: string[],
): Promise<Links> {
  if (isLayer(source) && !isRaster(source))
    throw new InputError(`${source}: conductance must be a raster or a field of the units.`);
  const values = isRaster(source)
    ? await sumsOf(source, units, notices).then(({ sums, covered }) => sums.map((sum, unit) => sum / covered[unit]))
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
