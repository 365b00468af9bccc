import type { Links } from '../../../project/project.js';
import { trimmed, type Listing } from '../../tables/listing.js';
import { counted } from '../../../base/messages.js';
import { describeRepeats } from '../../tables/repeats.js';
import { Rows } from '../../tables/rows.js';
import { firstColumns, rowCapacity, type Table } from '../../tables/table.js';
import { emptyLinks } from '../../../project/blank.js';

const COLUMN_NAMES = ['id1', 'id2', 'boundary'];
const [FROM, TO, LENGTH] = [0, 1, 2];

/** Reads the boundary file (BOUNDNAME), keeping its order. `mayBeDirected` is false where links never have a direction. */
export function readBoundary(
  table: Table,
  units: Listing,
  directed: boolean,
  notices: string[],
  mayBeDirected = true,
): Links {
  const capacity = rowCapacity(table);
  if (capacity === 0) return emptyLinks(units.count, directed);
  const links = emptyLinks(units.count, directed, capacity);
  let count = 0;
  forEachLink(table, units, notices, (from, to, length) => {
    links.from[count] = from;
    links.to[count] = to;
    links.lengths[count++] = length;
  });

  const { dropped, exact, summed, differing } = findRepeats(links, count);
  if (exact > 0) notices.push(describeRepeats(table.shown, exact));
  if (summed > 0) {
    notices.push(
      `${table.shown}: added up ${counted(summed, 'repeat')} of ${directed ? 'a directed link' : 'an outer edge'}, as Marxan does, since some tools list each piece. Remove any that are mistakes.`,
    );
  }
  if (differing > 0) {
    notices.push(
      `${table.shown}: skipped ${counted(differing, 'row')} giving another length for an earlier pair; the first counts, as in Marxan.${mayBeDirected ? ' If direction matters, set ASYMMETRICCONNECTIVITY 1.' : ''}`,
    );
  }
  for (let link = 0; link < count; link++) {
    if (dropped[link] || links.from[link] !== links.to[link]) continue;
    if (!directed) links.outerEdges[links.from[link]] += links.lengths[link];
    dropped[link] = 1;
  }
  return dropLinks(links, dropped);
}

/** Reads a file of the same form in which each pair, and each unit with itself, has one value. `remedy` is for two. */
export function readPairs(table: Table, units: Listing, notices: string[], remedy: string): Links {
  const capacity = rowCapacity(table);
  const links = emptyLinks(units.count, false, capacity);
  if (capacity === 0) return links;
  const lines = new Int32Array(capacity);
  let count = 0;
  forEachLink(table, units, notices, (from, to, value, { line }) => {
    links.from[count] = Math.min(from, to);
    links.to[count] = Math.max(from, to);
    links.lengths[count] = value;
    lines[count++] = line;
  });
  const { from, to, lengths } = links;
  const order = Int32Array.from({ length: count }, (_, link) => link);
  order.sort((a, b) => from[a] - from[b] || to[a] - to[b] || a - b);
  // By row: the first row of its pair.
  const firstOf = new Int32Array(count);
  order.forEach((link, at) => {
    const before = order[at - 1];
    firstOf[link] = at > 0 && from[link] === from[before] && to[link] === to[before] ? firstOf[before] : link;
  });
  const dropped = new Uint8Array(count);
  firstOf.forEach((first, link) => {
    dropped[link] = Number(first !== link || from[link] === to[link]);
    if (from[link] === to[link]) links.outerEdges[from[link]] = lengths[link];
    if (lengths[link] === lengths[first]) return;
    const message = `this pair has the value ${lengths[link]}, but ${lengths[first]} on line ${lines[first]}. ${remedy}`;
    table.faults.add(table.shown, lines[link], 'two values', () => message);
  });
  return dropLinks(links, dropped);
}

function forEachLink(
  table: Table,
  units: Listing,
  notices: string[],
  visit: (from: number, to: number, length: number, rows: Rows) => void,
): void {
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

  while (rows.next()) {
    const from = unitIn(FROM);
    const to = unitIn(TO);
    if (from >= 0 && to >= 0) visit(from, to, rows.values[LENGTH], rows);
  }
}

interface Repeats {
  /** By row: 1 if it does not count. */
  readonly dropped: Uint8Array;
  /** How many of those repeat an earlier row exactly. */
  exact: number;
  /** How many exact repeats count all the same, because outer edges and directed links add up. */
  summed: number;
  /** How many rows give an undirected pair another length than its first. */
  differing: number;
}

/** Marks each undirected link whose pair stands earlier, either way round, and counts the rows that repeat. */
function findRepeats(links: Links, count: number): Repeats {
  const { from, to, lengths, directed } = links;
  const unitCount = links.outerEdges.length;

  // Chain the links of each lower end, in the order of the file.
  const firstOf = new Int32Array(unitCount).fill(-1);
  const nextOf = new Int32Array(count);
  for (let link = count - 1; link >= 0; link--) {
    const lower = Math.min(from[link], to[link]);
    nextOf[link] = firstOf[lower];
    firstOf[lower] = link;
  }

  const found: Repeats = { dropped: new Uint8Array(count), exact: 0, summed: 0, differing: 0 };
  const reachedFrom = new Int32Array(unitCount).fill(-1);
  const reachedBy = new Int32Array(unitCount);
  // The second and later rows of each pair at the current lower end.
  const later = new Set<string>();
  for (let lower = 0; lower < unitCount; lower++) {
    if (later.size > 0) later.clear();
    for (let link = firstOf[lower]; link >= 0; link = nextOf[link]) {
      const upper = Math.max(from[link], to[link]);
      if (reachedFrom[upper] !== lower) {
        reachedFrom[upper] = lower;
        reachedBy[upper] = link;
        continue;
      }
      const first = reachedBy[upper];
      const row = `${from[link]} ${to[link]} ${lengths[link]}`;
      const exact = (from[link] === from[first] && lengths[link] === lengths[first]) || later.has(row);
      const addsUp = directed ? lower !== upper : lower === upper;
      later.add(row);
      if (addsUp) found.summed += Number(exact);
      else {
        found.dropped[link] = 1;
        if (exact) found.exact++;
        else if (!directed && lengths[link] !== lengths[first]) found.differing++;
      }
    }
  }
  return found;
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
  return { ...links, from: trimmed(from, kept), to: trimmed(to, kept), lengths: trimmed(lengths, kept) };
}
