import { PROGRAM } from '../../../base/version.js';
import type { Scenario } from '../scenario.js';
import type { Certificate } from './certificate-format.js';
import { filesOfEarlyRun } from './early-certificate.js';
import { hashOf, holdsPlans, resultFilesIn, runOf, textIn, type ResultFile } from './result-files.js';

/** A copy of a folder may spread the times of its files over this long, without any having been written again. */
const COPYING_MILLISECONDS = 1000;

/** Who wrote the results that one scenario has in a folder. */
export interface Authorship {
  /** Undefined if there is none, or if it is damaged. */
  readonly certificate: Certificate | undefined;
  /** The certificate, the files that its run wrote and that are unchanged, and a log of ours. */
  readonly own: readonly ResultFile[];
  /** All others: Marxan's, or changed since we wrote them, or of unknown origin. */
  readonly foreign: readonly ResultFile[];
  /** Whether the foreign files hold later plans than the certificate's. */
  readonly superseded: boolean;
}

/** `scenario`, if it is known, helps with a certificate that lists no files. */
export function authorshipIn(folder: string, name: string, scenario?: Scenario): Authorship {
  const files = resultFilesIn(folder, name);
  const logs = files.filter(({ kind, path }) => kind === 'log' && isOwnLog(path));
  const certificateFile = files.find(({ kind }) => kind === 'certificate');
  const certificate = certificateFile && parseCertificate(certificateFile.path);
  if (!certificateFile || !certificate)
    return { certificate, own: logs, foreign: without(files, logs), superseded: false };

  const tables = files.filter(({ kind }) => kind !== 'log' && kind !== 'certificate');
  const written = certificateFile.modified;
  const { intact, changed } = certificate.outputs
    ? listedFiles(certificate, tables)
    : filesOfEarlyRun(certificate, written, tables, scenario);
  const ownTables = without(intact, rewrittenAlike(intact, changed, without(tables, intact), written));
  const own = [certificateFile, ...ownTables, ...logs];
  const foreign = without(files, own);
  const superseded = holdsPlans(foreign) && (changed.length > 0 || cameLater(foreign, ownTables, written));
  return { certificate, own, foreign, superseded };
}

export function isOwnLog(path: string): boolean {
  return textIn(path).startsWith(`${PROGRAM} `);
}

/** Undefined if it is damaged, or comes from a later version. */
function parseCertificate(path: string): Certificate | undefined {
  let content: Partial<Certificate> | null;
  try {
    content = JSON.parse(Buffer.from(textIn(path), 'latin1').toString()) as Partial<Certificate> | null;
  } catch {
    return undefined;
  }
  const isFileList = (list: unknown): boolean =>
    Array.isArray(list) && list.every((file: { name?: unknown } | null) => typeof file?.name === 'string');
  const whole =
    content?.formatVersion === 1 &&
    isFileList(content.inputs) &&
    (content.outputs === undefined || isFileList(content.outputs)) &&
    content.options &&
    content.overrides &&
    content.bestPlan;
  return whole ? ({ targets: content?.options?.targets ?? 'hard', ...content } as Certificate) : undefined;
}

/**
 * The list is only ever searched for the files that are in the folder, so no name in it can lead anywhere else.
 * Files are found by their endings, which stay the same when a user renames a whole scenario.
 */
function listedFiles(
  { outputs = [], scenario }: Certificate,
  tables: readonly ResultFile[],
): { intact: ResultFile[]; changed: ResultFile[] } {
  const hashes = new Map(outputs.map(({ name, sha256 }) => [name, sha256]));
  const listed = tables.filter(({ ending }) => hashes.has(scenario + ending));
  const intact = listed.filter(({ path, ending }) => (hashOf(path) ?? null) === hashes.get(scenario + ending));
  return { intact, changed: without(listed, intact) };
}

/**
 * When Marxan runs over our results, some of its files can equal ours byte for byte, as when it finds the same plan.
 * They belong with its others. This gives each intact file that it may have written.
 */
function rewrittenAlike(
  intact: readonly ResultFile[],
  changed: readonly ResultFile[],
  foreign: readonly ResultFile[],
  written: number,
): ResultFile[] {
  if (changed.length === 0) return [];
  // Our files are no newer than their certificate. If the changed ones are not either, a copy has lost the times.
  const pause = changed.reduce((least, { modified }) => Math.min(least, modified), Infinity) - written;
  const touched = ({ modified }: ResultFile): boolean =>
    pause <= 0 || modified - written > Math.min(pause / 2, COPYING_MILLISECONDS);
  const summary = foreign.find(({ kind }) => kind === 'sum');
  const runs = summary ? textIn(summary.path).trim().split('\n').length - 1 : Infinity;
  const taken = new Set(['sen', 'fractions', ...foreign.map(({ kind }) => kind)]);
  return intact.filter((file) => touched(file) && !taken.has(file.kind) && runOf(file) <= runs);
}

/** Whether files under other names than ours, as in another save code, are a later run and not strays. */
function cameLater(foreign: readonly ResultFile[], own: readonly ResultFile[], written: number): boolean {
  const ended = own.reduce((latest, { modified }) => Math.max(latest, modified), written);
  const later = foreign.filter(({ modified }) => modified > ended);
  return holdsPlans(later) && (!holdsPlans(own) || later.some(({ kind }) => kind === 'best' || kind === 'sum'));
}

function without(files: readonly ResultFile[], others: readonly ResultFile[]): ResultFile[] {
  const excluded = new Set(others);
  return files.filter((file) => !excluded.has(file));
}
