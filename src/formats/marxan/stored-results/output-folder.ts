import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../../base/input-error.js';
import type { Scenario } from '../scenario.js';
import type { Certificate } from './certificate-format.js';
import { asideFolders } from './aside-folders.js';
import { authorshipIn, type Authorship } from './authorship.js';
import { counted } from '../../../base/messages.js';
import { isFile, namesIn, shownPath } from '../../../base/paths.js';
import { holdsPlans, parseResultName, resultFilesIn, withUsualEnding, type ResultFile } from './result-files.js';

/** The kinds of file that are read to look at a result. */
const READ_KINDS = /^(best|mvbest|sum|ssoln|solutionsmatrix|fractions|r\d+)$/;

/** The files that one scenario's latest run left in a folder, from us or from any version of Marxan. */
export interface OutputFolder {
  readonly path: string;
  readonly shown: string;
  /** Its SCENNAME. */
  readonly name: string;
  /** Paths by what follows the name, such as `best` or `r00001`. Of several save codes, the newest. */
  readonly files: ReadonlyMap<string, string>;
  /** Only if its run wrote these files. */
  readonly certificate: Certificate | undefined;
  /** What else is in the folder, and was left out as stale. */
  readonly notices: readonly string[];
}

/** `written` is a folder, or one file of the scenario that is meant. By default, the project's own output folder. */
export function findOutputs(scenario: Scenario, written?: string): OutputFolder {
  const named = written === undefined ? scenario.outputDir : resolve(scenario.cwd, written);
  const folders = isFile(named) ? [dirname(named)] : [named, join(named, 'output')];
  const [path = named, names = []] =
    folders.map((folder) => [folder, scenariosIn(folder)] as const).find(([, found]) => found.length > 0) ?? [];
  const shown = shownPath(path, scenario.cwd);
  const name = isFile(named)
    ? parseResultName(basename(named))?.scenario
    : names.length === 1
      ? names[0]
      : scenario.name;
  if (name !== undefined && holdsPlans(resultFilesIn(path, name)))
    return { path, shown, name, ...latestRun(authorshipIn(path, name, scenario), named, shown, scenario.cwd) };
  throw new InputError(
    names.length > 1
      ? `${shown}: the folder holds the scenarios ${names.slice(0, 8).join(', ')}. Name a file of the one that you mean, such as its _best.`
      : `${shown}: no plans were found here. Solve the project first, with SAVEBEST or SAVERUN on, or name its output folder.`,
  );
}

/** The results that a run of ours last moved out of the output folder, and ours that took their place. */
export function findBeforeAndAfter(scenario: Scenario): OutputFolder[] {
  const shown = shownPath(scenario.outputDir, scenario.cwd);
  const before = asideFolders(scenario).find(({ withPlans }) => withPlans);
  if (!before)
    throw new InputError(
      `${shown}: no plans of another program have been moved from here. If it holds Marxan's results, solve the project first. Otherwise name the two folders to compare: diff PROJECT A B.`,
    );
  const after = findOutputs(scenario);
  if (!after.certificate || after.name !== scenario.name)
    throw new InputError(
      `${shown}: it holds no current results of ours for this scenario. Solve the project again, or name the two folders to compare: diff PROJECT A B.`,
    );
  return [findOutputs(scenario, before.path), after];
}

function scenariosIn(folder: string): string[] {
  const plans = namesIn(folder)
    .flatMap((name) => parseResultName(withUsualEnding(name)) ?? [])
    .filter((file) => holdsPlans([file]));
  return [...new Set(plans.map(({ scenario }) => scenario))];
}

/** Takes the certificate's files or the others, and never a mixture. A plan that the user named decides which. */
function latestRun(
  { certificate, own, foreign, superseded }: Authorship,
  named: string,
  shown: string,
  cwd: string,
): Pick<OutputFolder, 'files' | 'certificate' | 'notices'> {
  const damaged = foreign.find(({ kind }) => kind === 'certificate');
  if (damaged)
    throw new InputError(
      `${shownPath(damaged.path, cwd)}: this certificate is damaged, or comes from a later version. Remove it, or solve the project again.`,
    );
  if (!certificate) return { files: newestByKind(foreign), certificate, notices: [] };

  const isNamed = (files: readonly ResultFile[]): boolean => holdsPlans(files.filter(({ path }) => path === named));
  if (isNamed(foreign) || (superseded && !isNamed(own))) {
    const notice = `${shown}: its certificate is left from another run than these plans, so it is ignored, with the files of that run.`;
    return { files: newestByKind(foreign), certificate: undefined, notices: [notice] };
  }
  const stale = foreign.filter(({ kind }) => READ_KINDS.test(kind));
  const notices = stale
    .slice(0, 1)
    .map(
      ({ path }) =>
        `${shown}: ignoring ${counted(stale.length, 'stale file')}, such as ${basename(path)}, that the run in its certificate did not write, or that changed since.`,
    );
  if (holdsPlans(own)) return { files: newestByKind(own), certificate, notices };
  throw new InputError(
    `${shown}: its plans are stale, since the run in its certificate did not write them. Solve the project again with SAVEBEST or SAVERUN on, or name the plan's file.`,
  );
}

function newestByKind(files: readonly ResultFile[]): Map<string, string> {
  const read = files.filter(({ kind }) => READ_KINDS.test(kind));
  return new Map(read.sort((a, b) => a.modified - b.modified).map(({ kind, path }) => [kind, path]));
}

/** Undefined if there is no such file, if it is damaged, or if a file of its run has been changed or replaced. */
export function readCertificate(path: string, cwd: string): Certificate | undefined {
  const name = parseResultName(basename(path))?.scenario;
  if (name === undefined) return undefined;
  const { certificate, own, superseded } = authorshipIn(dirname(resolve(cwd, path)), name);
  const tables = own.filter(({ kind }) => kind !== 'log' && kind !== 'certificate');
  return !superseded && tables.length >= (certificate?.outputs?.length ?? 0) ? certificate : undefined;
}
