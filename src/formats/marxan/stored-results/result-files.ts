import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { folded, namesIn, statusOf } from '../../../base/paths.js';

const RUN = String.raw`(?:\d{5}|[1-9]\d{5})`;
/** What follows SCENNAME in the names that Marxan, MarZone or we give to results. Marxan 4 writes `totalareas` without the `_`. */
const ENDINGS = [
  String.raw`_(best|mvbest|sum|ssoln|solutionsmatrix|r${RUN}|mv${RUN})\.(?:csv|txt|dat)`,
  String.raw`_(penalty|penalty_planning_units|richness|totalareas)\.(?:csv|txt|dat)`,
  String.raw`(?<!_)(totalareas)\.(?:csv|txt|dat)`,
  String.raw`_(spec|pu|fractions|ComputeP_AllPUsSelected_[12]D)\.csv`,
  String.raw`_(snap${RUN}[tc]?\d{5}|zoneconnectivitysum(?:best|${RUN}))\.(?:csv|txt|dat)`,
  String.raw`_(solutionsmatrix_zone-?\d+|snap_r${RUN}[tc]\d{5})\.(?:csv|txt|dat)`,
  String.raw`_((?:anneal|itimp)_(?:objective|zones)${RUN})\.(?:csv|txt|dat)`,
  String.raw`_(sen|log)\.dat`,
  String.raw`_(TraceFile)\.txt`,
  String.raw`_(certificate)\.json`,
];
const ENDING = new RegExp(`(?:${ENDINGS.join('|')})$`);
const ENDING_IN_ANY_CASE = new RegExp(ENDING, 'i');
const CAPITALISED = ['ComputeP_AllPUsSelected_1D', 'ComputeP_AllPUsSelected_2D', 'TraceFile'];
const BLOCK_SIZE = 1 << 16;

/** By save code. */
export const EXTENSIONS = ['', '.dat', '.txt', '.csv'];

/** A file that has the name of one of a scenario's results, whoever wrote it. */
export interface ResultFile {
  readonly path: string;
  /** Such as `_r00001.csv`. */
  readonly ending: string;
  /** Such as `r00001`. */
  readonly kind: string;
  readonly modified: number;
}

/** What a file's name says, if it is that of a result. `a_b_best.csv` belongs to `a_b`, and never to `a`. */
export function parseResultName(name: string): { scenario: string; ending: string; kind: string } | undefined {
  const match = ENDING.exec(name);
  if (!match) return undefined;
  return { scenario: name.slice(0, match.index), ending: match[0], kind: match.slice(1).join('') };
}

/** A name with its ending in the letter case of a result's, as `Reef_best.csv` for `Reef_Best.CSV`. */
export function withUsualEnding(name: string): string {
  return name.replace(ENDING_IN_ANY_CASE, (ending) =>
    CAPITALISED.reduce((text, word) => text.replace(word.toLowerCase(), word), ending.toLowerCase()),
  );
}

export function resultFilesIn(folder: string, scenario: string): ResultFile[] {
  const names = namesIn(folder);
  const present = new Set(names);
  return names.flatMap((name) => {
    const parsed = parseResultName(withUsualEnding(name));
    if (!parsed || folded(parsed.scenario) !== folded(scenario)) return [];
    const { ending, kind } = parsed;
    // A name in another letter case is this scenario's only where the disk takes the two for the same.
    if (name !== scenario + ending && present.has(scenario + ending)) return [];
    const status = statusOf(join(folder, scenario + ending));
    return status?.isFile() ? { path: join(folder, scenario + ending), ending, kind, modified: status.mtimeMs } : [];
  });
}

export function holdsPlans(files: readonly Pick<ResultFile, 'kind'>[]): boolean {
  return files.some(({ kind }) => ['best', 'r00001', 'solutionsmatrix'].includes(kind));
}

/** The run that a file such as `r00007` or `mv00007` tells of, and 0 for any other. */
export function runOf({ kind }: ResultFile): number {
  return Number(/^(?:r|mv|zoneconnectivitysum)(\d+)$/.exec(kind)?.[1] ?? 0);
}

/** Undefined if the file cannot be read. */
export function hashOf(path: string): string | undefined {
  const hash = createHash('sha256');
  return readBlocks(path, (block) => hash.update(block)) ? hash.digest('hex') : undefined;
}

/** A small file's text, a character for each byte. Empty if it cannot be read. */
export function textIn(path: string): string {
  let text = '';
  return readBlocks(path, (block) => (text += block.toString('latin1'))) ? text : '';
}

/** Whether a file of any size starts with this short text. */
export function startsWith(path: string, start: string): boolean {
  let text = '';
  return readBlocks(path, (block) => (text = block.toString('latin1')), 1) && text.startsWith(start);
}

function readBlocks(path: string, take: (block: Buffer) => void, most = Infinity): boolean {
  const buffer = Buffer.allocUnsafe(BLOCK_SIZE);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (let size; most-- > 0 && (size = readSync(descriptor, buffer)) > 0;) take(buffer.subarray(0, size));
    return true;
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
