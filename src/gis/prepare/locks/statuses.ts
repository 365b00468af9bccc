import { InputError } from '../../../base/input-error.js';
import { counted } from '../../../base/messages.js';
import { LOCKED_IN, LOCKED_OUT } from '../../../project/project.js';
import { isLayer, isRaster, readVector } from '../../formats/vector.js';
import { mended } from '../../units/meridian.js';
import type { Job } from '../overlay.js';
import { kindOf, tallyLines, tallyPoints } from '../points-and-lines.js';
import { lockedByField } from './status-field.js';
import { areaOfCells, areaOfPolygons, unitedShares, type Area } from './union.js';

const LOCK_SHARE = 0.5;
/** Shares that differ by less are equal, so that rounding cannot decide a tie. */
const ROUNDING = 1e-6;

export interface Locks {
  readonly lockedIn?: readonly string[];
  readonly lockedOut?: readonly string[];
  /** How much of a unit the polygons and cells of one lock must cover between them. With 0, any part will do. */
  readonly lockShare?: number;
}

/** A unit that both lock is locked in: it is already protected. */
export async function statusesOf(locks: Locks, job: Job): Promise<Uint8Array> {
  const out = await lockedBy(LOCKED_OUT, locks, job);
  const within = await lockedBy(LOCKED_IN, locks, job);
  if (locks.lockShare !== undefined && !out.hasAreas && !within.hasAreas)
    throw new InputError('--lock-share has no effect, because no lock comes from polygons or a raster. Leave it out.');
  const clashes = within.locked.filter((locked, unit) => locked && out.locked[unit]).length;
  if (clashes > 0) job.notices.push(`Both locks apply to ${counted(clashes, 'unit')}, which will be locked in.`);
  return within.locked.map((locked, unit) => (locked ? LOCKED_IN : out.locked[unit] ? LOCKED_OUT : 0));
}

async function lockedBy(
  status: number,
  { lockedIn = [], lockedOut = [], lockShare = LOCK_SHARE }: Locks,
  job: Job,
): Promise<{ locked: Uint8Array; hasAreas: boolean }> {
  const { units, notices } = job;
  const [sources, opposite] = status === LOCKED_IN ? [lockedIn, lockedOut] : [lockedOut, lockedIn];
  const locked = new Uint8Array(units.ids.length);
  const areas = new Map<string, Area>();
  for (const source of sources) {
    const namedByBoth = opposite.some((other) => other.toLowerCase() === source.toLowerCase());
    const found = isLayer(source)
      ? await readLock(source, job)
      : lockedByField(units, source, { status, namedByBoth }, notices);
    if (!(found instanceof Uint8Array)) areas.set(source, found);
    else if (found.includes(1)) found.forEach((marked, unit) => (locked[unit] |= marked));
    else notices.push(`${source} locks no unit.`);
  }
  const covered = await coveredBy([...areas.values()], Math.max(ROUNDING, lockShare - ROUNDING), job);
  for (const [source, { shares }] of areas)
    if (!shares.some((share, unit) => share > 0 && covered[unit])) notices.push(`${source} locks no unit.`);
  return { locked: locked.map((marked, unit) => marked | covered[unit]), hasAreas: areas.size > 0 };
}

/** An area, or by unit whether it holds a point or a stretch of a line. */
async function readLock(source: string, job: Job): Promise<Area | Uint8Array> {
  if (isRaster(source)) return areaOfCells(source, job);
  const layer = mended(await readVector(source, job.notices), job.notices);
  const kind = kindOf(layer, job.notices);
  if (kind === 'polygons') return areaOfPolygons(layer, job);
  const marked = new Uint8Array(job.units.ids.length);
  const mark = (_: number, unit: number): void => void (marked[unit] = 1);
  if (kind === 'lines') tallyLines(layer, job, mark);
  else tallyPoints(layer, undefined, job, mark);
  return marked;
}

/** A union covers no less than its largest part and no more than their sum, so few units need it worked out. */
async function coveredBy(areas: readonly Area[], least: number, job: Job): Promise<Uint8Array> {
  const covered = Uint8Array.from(job.units.ids, (_, unit) =>
    Number(areas.some(({ shares }) => shares[unit] >= least)),
  );
  const open = [...covered.keys()].filter(
    (unit) => !covered[unit] && areas.reduce((sum, { shares }) => sum + shares[unit], 0) >= least,
  );
  (await unitedShares(areas, open, job)).forEach((share, at) => (covered[open[at]] = Number(share >= least)));
  return covered;
}
