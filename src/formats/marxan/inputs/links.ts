import type { Links } from '../../../project/project.js';
import { readBoundary } from './boundary.js';
import { readConnectionFiles } from './connection-files.js';
import type { DataFiles } from './data-files.js';
import { flagOf } from '../input-dat/entries.js';
import type { Listing } from '../../tables/listing.js';
import { shownPath } from '../../../base/paths.js';
import { emptyLinks } from '../../../project/blank.js';

/** The links of a project, from whichever files hold them, and the way in which they count. */
export function readLinks(files: DataFiles, units: Listing, boundaryWeight: number): Links {
  const { scenario, notices } = files;
  const list = files.openNamedBy('connection-list', 'CONNECTIONFILESNAME');
  if (list && scenario.entries.has('BOUNDNAME'))
    notices.push(`${files.placeOf('BOUNDNAME')}: BOUNDNAME is not read, because CONNECTIONFILESNAME takes its place.`);
  const links = list
    ? readConnectionFiles(list, (name, place) => files.open('connections', name, place, 'this row'), units, notices)
    : readBoundaryFile(files, units, boundaryWeight);
  if (!flagOf(scenario.entries, 'CONNECTIVITYIN')) return links;

  const place = files.placeOf('CONNECTIVITYIN');
  if (links.directed) {
    notices.push(`${place}: CONNECTIVITYIN has no effect, as in Marxan, because the links are directed.`);
    return links;
  }
  if (boundaryWeight > 0) {
    notices.push(
      `${place}: with CONNECTIVITYIN and a BLM above 0, links inside the reserve are charged for, which scatters it. A negative BLM rewards them.`,
    );
  }
  return { ...links, countInside: true };
}

/** As in Marxan, a project may lack a boundary file even if it names one. */
export function readBoundaryFile(files: DataFiles, units: Listing, boundaryWeight: number): Links {
  const { scenario, notices } = files;
  const mayBeDirected = scenario.dialect === 'marxan';
  const directed = mayBeDirected && flagOf(scenario.entries, 'ASYMMETRICCONNECTIVITY');
  const entry = scenario.entries.get('BOUNDNAME');
  const table = entry && files.openIfPresent('boundary', entry.value);
  const links = table
    ? readBoundary(table, units, directed, notices, mayBeDirected)
    : emptyLinks(units.count, directed);
  if (links.lengths.length > 0 || links.outerEdges.some(Boolean)) return links;

  const effect = boundaryWeight === 0 ? '' : ` BLM ${boundaryWeight} has NO EFFECT, so plans may be scattered.`;
  if (entry && !table) {
    const folder = shownPath(scenario.inputDir, scenario.cwd);
    notices.push(`${entry.place}: the boundary file "${entry.value}" is not in the folder "${folder}".${effect}`);
  } else if (effect) {
    notices.push(table ? `${table.shown} holds no boundaries.${effect}` : `No BOUNDNAME is given.${effect}`);
  }
  return links;
}
