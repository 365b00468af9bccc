import type { Links } from '../../model/project.js';
import { trimmed, type Listing } from './listing.js';
import { counted } from './messages.js';
import { Rows } from './rows.js';
import { firstColumns, rowCapacity, type Table } from './table.js';

const COLUMN_NAMES = ['id1', 'id2', 'boundary'];
const [FROM, TO, LENGTH] = [0, 1, 2];

/** The links of a project without a boundary file. */
export function noLinks(unitCount: number, directed: boolean): Links {
  return emptyLinks(unitCount, directed, 0);
}

function emptyLinks(unitCount: number, directed: boolean, capacity: number): Links {
  return {
    directed,
    from: new Int32Array(capacity),
    to: new Int32Array(capacity),
    lengths: new Float64Array(capacity),
    outerEdges: new Float64Array(unitCount),
  };
}

function firstLinks(links: Links, count: number): Links {
  const { from, to, lengths } = links;
  return { ...links, from: trimmed(from, count), to: trimmed(to, count), lengths: trimmed(lengths, count) };
}

/** Reads the boundary file (BOUNDNAME), keeping its order. */
export function readBoundary(table: Table, units: Listing, directed: boolean, notices: string[]): Links {
  const capacity = rowCapacity(table);
  if (capacity === 0) return noLinks(units.count, directed);
  const positions = firstColumns(table, COLUMN_NAMES, notices);
  const rows = new Rows(
    table,
    COLUMN_NAMES.map((name, index) => ({ name, position: positions[index], isId: index !== LENGTH })),
  );
  const unitIn = (slot: number): number => {
    const unit = units.index.find(rows.values[slot]);
    if (unit < 0 && units.complete)
      rows.fault(
        'unknown',
        () => `unit ${rows.values[slot]} is not in ${units.shown}. Add the unit there, or remove this row.`,
      );
    return unit;
  };

  const links = emptyLinks(units.count, directed, capacity);
  let count = 0;
  while (rows.next()) {
    const from = unitIn(FROM);
    const to = unitIn(TO);
    const length = rows.values[LENGTH];
    if (from < 0 || to < 0) continue;
    if (from === to) {
      if (!directed) links.outerEdges[from] += length;
      continue;
    }
    links.from[count] = from;
    links.to[count] = to;
    links.lengths[count++] = length;
  }
  if (directed) return firstLinks(links, count);

  const { repeated, differing } = findRepeatedPairs(links, count);
  if (differing > 0) {
    notices.push(
      `${table.shown}: skipped ${counted(differing, 'row')} giving another length for an earlier pair; the first counts, as in Marxan. If direction matters, set ASYMMETRICCONNECTIVITY 1.`,
    );
  }
  return dropLinks(links, repeated);
}

/** Marks each link whose pair stands earlier, either way round, and counts those that also differ in length. */
function findRepeatedPairs(links: Links, count: number): { repeated: Uint8Array; differing: number } {
  const { from, to, lengths } = links;
  const unitCount = links.outerEdges.length;

  // Chain the links of each lower end, in the order of the file.
  const firstOf = new Int32Array(unitCount).fill(-1);
  const nextOf = new Int32Array(count);
  for (let link = count - 1; link >= 0; link--) {
    const lower = Math.min(from[link], to[link]);
    nextOf[link] = firstOf[lower];
    firstOf[lower] = link;
  }

  const repeated = new Uint8Array(count);
  const reachedFrom = new Int32Array(unitCount).fill(-1);
  const reachedBy = new Int32Array(unitCount);
  let differing = 0;
  for (let lower = 0; lower < unitCount; lower++) {
    for (let link = firstOf[lower]; link >= 0; link = nextOf[link]) {
      const upper = Math.max(from[link], to[link]);
      if (reachedFrom[upper] === lower) {
        repeated[link] = 1;
        if (lengths[link] !== lengths[reachedBy[upper]]) differing++;
      } else {
        reachedFrom[upper] = lower;
        reachedBy[upper] = link;
      }
    }
  }
  return { repeated, differing };
}

/** The links that are not marked, reusing the arrays. */
function dropLinks(links: Links, dropped: Uint8Array): Links {
  const { from, to, lengths } = links;
  let kept = 0;
  for (let link = 0; link < dropped.length; link++) {
    if (dropped[link]) continue;
    from[kept] = from[link];
    to[kept] = to[link];
    lengths[kept++] = lengths[link];
  }
  return firstLinks(links, kept);
}
