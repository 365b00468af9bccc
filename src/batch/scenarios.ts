import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../base/input-error.js';
import { readCertificate } from '../formats/marxan/stored-results/output-folder.js';
import { matchesOf } from '../base/patterns.js';
import { findDataFile, folded, isFile, isFolder, realPath, resolveLoosely, shownPath } from '../base/paths.js';
import { readScenario, type ScenarioOptions } from '../formats/marxan/input-dat/read-scenario.js';
import { openSource } from '../formats/text/source.js';
import type { Scenario } from '../formats/marxan/scenario.js';
import type { Certificate } from '../formats/marxan/stored-results/certificate-format.js';
import { CERTIFICATE, resultPaths } from '../formats/marxan/outputs/outputs.js';
import {
  resolveSettings,
  SETTING_NAMES,
  type SettingSources,
  type Settings,
} from '../formats/marxan/input-dat/settings.js';
import { VERSION } from '../base/version.js';
import { isSummary } from './summary.js';
import { outputPath } from '../formats/marxan/outputs/output-path.js';

/** One scenario of a batch, which runs in the folder of its input.dat. */
export interface Job {
  readonly path: string;
  readonly shown: string;
  /** Undefined if input.dat could not be read, and `failure` then says why. */
  readonly setup?: { readonly scenario: Scenario; readonly settings: Settings };
  readonly failure?: string;
}

/** Each match is an input.dat under any name, or a folder that holds one. A batch's own summary is passed over. */
export function findJobs(patterns: readonly string[], options: ScenarioOptions, sources: SettingSources): Job[] {
  const paths = patterns.flatMap((pattern) => {
    const matches = matchesOf(pattern);
    const files = matches
      .map((match) => (isFolder(match) ? resolveLoosely(resolve(match), 'input.dat') : resolve(match)))
      .filter((path) => isFile(path) && !isSummary(path));
    if (matches.length === 0)
      throw new InputError(
        `${pattern}: nothing matches this. Give folders or input.dat files, such as "scenarios/*/input.dat".`,
      );
    return files;
  });
  if (paths.length === 0)
    throw new InputError('No folder that matches holds an input.dat. Give patterns such as "scenarios/*/input.dat".');
  return [...new Set(paths)].map((path) => {
    const shown = shownPath(path, process.cwd());
    try {
      const scenario = readScenario(path, { ...options, cwd: dirname(path) });
      return { path, shown, setup: { scenario, settings: resolveSettings(scenario, sources) } };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { path, shown, failure: error.message };
    }
  });
}

export function refuseSharedOutputs(jobs: readonly Job[]): void {
  const writers = new Map<string, { prefix: string; names: string[] }>();
  for (const { shown, setup } of jobs) {
    if (!setup) continue;
    const prefix = join(realPath(setup.scenario.outputDir), `${setup.scenario.name}_*`);
    const key = process.platform === 'linux' ? prefix : folded(prefix);
    writers.set(key, { prefix, names: [...(writers.get(key)?.names ?? []), shown] });
  }
  const clashes = [...writers.values()]
    .filter(({ names }) => names.length > 1)
    .map(
      ({ prefix, names }) => `${names.join(' and ')} would overwrite each other's ${shownPath(prefix, process.cwd())}.`,
    );
  if (clashes.length > 0)
    throw new InputError([...clashes, 'Give each its own SCENNAME or OUTPUTDIR. Nothing was solved.'].join('\n'));
}

/** The job's certificate, if it tells of a finished run on these very inputs and settings, whose files are all there. */
export function currentCertificate({ setup }: Job): Certificate | undefined {
  if (!setup) return undefined;
  const { scenario, settings } = setup;
  try {
    const certificate = readCertificate(outputPath(scenario, CERTIFICATE), scenario.cwd);
    if (!certificate || certificate.status === 'interrupted' || certificate.version !== VERSION) return undefined;
    const used = { ...certificate.options, seed: certificate.seed };
    const same =
      SETTING_NAMES.every((name) => name === 'threads' || used[name] === (settings[name] ?? null)) &&
      (certificate.spreadIsDefault ?? settings.spreadIsDefault) === settings.spreadIsDefault &&
      isDeepStrictEqual(certificate.overrides, scenario.overrides);
    return same && resultPaths(scenario, settings.runs).every(isFile) && sameInputs(scenario, certificate)
      ? certificate
      : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function sameInputs({ entries, inputDir, sha256, cwd }: Scenario, { inputs }: Certificate): boolean {
  const hashOf = (name: string): string | undefined => {
    const path = findDataFile(inputDir, name);
    return path && openSource(path, cwd).sha256;
  };
  // A boundary file may be missing without a fault, and may have turned up since.
  const boundary = entries.has('CONNECTIONFILESNAME') ? undefined : entries.get('BOUNDNAME');
  if (boundary && findDataFile(inputDir, boundary.value) && !inputs.some(({ role }) => role === 'boundary'))
    return false;
  return inputs.every((input) => input.sha256 === (input.role === 'scenario' ? sha256 : hashOf(input.name)));
}
