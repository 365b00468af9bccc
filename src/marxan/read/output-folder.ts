import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../input-error.js';
import type { Scenario } from '../scenario.js';
import type { Certificate } from '../write/certificate.js';
import { isFile, isFolder, shownPath } from './paths.js';

const OUTPUT_NAME = /^(.*)_(best|mvbest|sum|ssoln|solutionsmatrix|r\d{5}|certificate)\.(csv|txt|dat|json)$/;

/** The files that one scenario left in a folder, from us or from any version of Marxan. */
export interface OutputFolder {
  readonly path: string;
  readonly shown: string;
  /** Its SCENNAME. */
  readonly name: string;
  /** Paths by what follows the name, such as `best` or `r00001`. Of several save codes, the newest. */
  readonly files: ReadonlyMap<string, string>;
  readonly certificate: Certificate | undefined;
}

/** `written` is a folder, or one file of the scenario that is meant. By default, the project's own output folder. */
export function findOutputs(scenario: Scenario, written?: string): OutputFolder {
  const named = written === undefined ? scenario.outputDir : resolve(scenario.cwd, written);
  const folders = isFile(named) ? [dirname(named)] : [named, join(named, 'output')];
  const [path = named, scenarios = new Map<string, Map<string, string>>()] =
    folders
      .filter(isFolder)
      .map((folder) => [folder, scenariosIn(folder)] as const)
      .find(([, found]) => found.size > 0) ?? [];
  const shown = shownPath(path, scenario.cwd);
  const names = [...scenarios.keys()];
  const name = isFile(named) ? OUTPUT_NAME.exec(basename(named))?.[1] : names.length === 1 ? names[0] : scenario.name;
  const files = name === undefined ? undefined : scenarios.get(name);
  if (name !== undefined && files)
    return { path, shown, name, files, certificate: readCertificate(files.get('certificate'), scenario.cwd) };
  throw new InputError(
    names.length > 1
      ? `${shown}: the folder holds the scenarios ${names.slice(0, 8).join(', ')}. Name a file of the one that you mean, such as its _best.`
      : `${shown}: no plans were found here. Solve the project first, with SAVEBEST or SAVERUN on, or name its output folder.`,
  );
}

function scenariosIn(folder: string): Map<string, Map<string, string>> {
  const scenarios = new Map<string, Map<string, string>>();
  for (const file of readdirSync(folder).sort()) {
    const [, name, kind] = OUTPUT_NAME.exec(file) ?? [];
    if (kind === undefined) continue;
    const files = scenarios.get(name) ?? new Map<string, string>();
    const [path, earlier] = [join(folder, file), files.get(kind)];
    if (!earlier || statSync(path).mtimeMs > statSync(earlier).mtimeMs) scenarios.set(name, files.set(kind, path));
  }
  const holdsPlans = (files: Map<string, string>): boolean =>
    ['best', 'r00001', 'solutionsmatrix'].some((kind) => files.has(kind));
  return new Map([...scenarios].filter(([, files]) => holdsPlans(files)));
}

/** Undefined if there is no such file. */
export function readCertificate(path: string | undefined, cwd: string): Certificate | undefined {
  if (path === undefined || !isFile(path)) return undefined;
  let content: Partial<Certificate> | null = null;
  try {
    content = JSON.parse(readFileSync(path, 'utf8')) as Partial<Certificate> | null;
  } catch {
    // The message below covers this too.
  }
  if (
    content?.formatVersion === 1 &&
    Array.isArray(content.inputs) &&
    content.options &&
    content.overrides &&
    content.bestPlan
  )
    return { targets: content.options.targets ?? 'hard', ...content } as Certificate;
  throw new InputError(
    `${shownPath(path, cwd)}: this certificate is damaged, or comes from a later version. Remove it, or solve the project again.`,
  );
}
