import type { Links } from '../../../project/project.js';
import { InputError } from '../../../base/input-error.js';
import { readBoundary } from './boundary.js';
import { filledWidth, guessSeparator, splitLine } from '../../tables/cells.js';
import type { Listing } from '../../tables/listing.js';
import { quote } from '../../../base/messages.js';
import { parseNumber } from '../../../base/numbers.js';
import { describeRepeats } from '../../tables/repeats.js';
import { linesOf } from '../../text/source.js';
import type { Table } from '../../tables/table.js';
import { emptyLinks } from '../../../project/blank.js';

const LAYOUT = 'Lay each row out as "file,weight,yes", where yes adds the reverse of each link and no does not.';

/** Reads a list of connection files (CONNECTIONFILESNAME), and gives all their weighted links as directed ones. */
export function readConnectionFiles(
  list: Table,
  open: (name: string, place: string) => Table,
  units: Listing,
  notices: string[],
): Links {
  const [from, to, lengths]: number[][] = [[], [], []];
  let files = 0;
  let repeats = 0;
  const seen = new Set<string>();
  for (const { text, line } of linesOf(list)) {
    const cells = splitLine(text, guessSeparator(text));
    const [name = '', weightText = '', bothWays = ''] = cells.filter(Boolean);
    const weight = parseNumber(/^\d+,\d{1,2}$/.test(weightText) ? weightText.replace(',', '.') : weightText);
    if (filledWidth(cells) === 0 || (files === 0 && !/\d/.test(weightText) && !/^(yes|no)$/i.test(bothWays))) continue;
    files++;
    if (Number.isNaN(weight) || !/^(yes|no|)$/i.test(bothWays)) {
      list.faults.add(list.shown, line, 'row', () => `${quote(text.trim())} is not understood. ${LAYOUT}`);
      continue;
    }
    const content = [name, weight, /yes/i.test(bothWays)].join();
    if (seen.has(content)) {
      repeats++;
      continue;
    }
    seen.add(content);
    const links = list.faults.attempt(() => readBoundary(open(name, `${list.shown}:${line}`), units, true, notices));
    links?.lengths.forEach((length, link) => {
      const ends = [links.from[link], links.to[link]];
      for (const tail of /yes/i.test(bothWays) ? [0, 1] : [0]) {
        from.push(ends[tail]);
        to.push(ends[1 - tail]);
        lengths.push(weight * length);
      }
    });
  }
  if (repeats > 0) notices.push(describeRepeats(list.shown, repeats));
  if (files === 0) throw new InputError(`${list.shown}:1: no connection file is listed. ${LAYOUT}`);
  return {
    ...emptyLinks(units.count, true),
    from: Int32Array.from(from),
    to: Int32Array.from(to),
    lengths: Float64Array.from(lengths),
  };
}
