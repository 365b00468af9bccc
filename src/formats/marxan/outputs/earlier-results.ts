import { dirname } from 'node:path';
import { authorshipIn } from '../stored-results/authorship.js';
import { hashOf, textIn, type ResultFile } from '../stored-results/result-files.js';
import type { MarxanProject } from '../scenario.js';
import { isHeld } from '../../writing/in-use.js';
import { hashed, type OutputFile } from '../../writing/write-files.js';
import { PHRASES } from './log.js';
import { inputTest } from './protect-inputs.js';
import { samenessTest } from '../../../base/paths.js';

/** Users give such names to data files too, as in `reef_pu.csv`. */
const DATA_KINDS = ['pu', 'spec', 'penalty', 'richness', 'fractions'];

/** What has to leave the output folder, so that it holds one run of this scenario and no other. Never an input. */
export interface EarlierResults {
  /** Not ours, so they are kept elsewhere. */
  readonly foreign: readonly ResultFile[];
  /** Ours and unchanged, and this run writes none of their names. */
  readonly leftovers: readonly string[];
}

/** `files` are those that the run will write, apart from its log. */
export function earlierResults(project: MarxanProject, files: readonly Pick<OutputFile, 'path'>[]): EarlierResults {
  const { scenario } = project;
  const { own, foreign } = authorshipIn(scenario.outputDir, scenario.name, scenario);
  if (own.length + foreign.length === 0) return { foreign, leftovers: [] };
  const isInput = inputTest(project);
  const coming = new Set(files.map(({ path }) => path));
  const inTheWay = ({ path, kind }: ResultFile): boolean =>
    coming.has(path) || (kind === 'log' && scenario.save.log !== 0);
  const mayBeData = (file: ResultFile): boolean => DATA_KINDS.includes(file.kind) && !inTheWay(file);

  // A log that is open somewhere stays, since it is not worth failing a run for.
  const mustStay = ({ path, kind }: ResultFile): boolean => isInput(path) || (kind === 'log' && isHeld(path));
  const others = foreign.filter((file) => !mustStay(file));
  const amongData = samenessTest([scenario.inputDir, dirname(scenario.path)])(scenario.outputDir);
  const results = amongData || others.every(mayBeData) ? others.filter((file) => !mayBeData(file)) : others;
  if (scenario.penaltiesOnly) return { foreign: results.some(inTheWay) ? results : [], leftovers: [] };
  const leftovers = own.filter((file) => !inTheWay(file) && !mustStay(file) && !isUnfinishedLog(file));
  return { foreign: results, leftovers: leftovers.map(({ path }) => path) };
}

/** A log has no hash in the certificate. One that does not end as ours do has been added to, or is still open. */
function isUnfinishedLog({ kind, path }: ResultFile): boolean {
  return kind === 'log' && ![PHRASES.end, PHRASES.failed].some(({ phrase }) => textIn(path).endsWith(`${phrase}\n`));
}

/** RUNMODE 7 writes no certificate. Its tables are known by being just what a run would write in their place. */
export function areSamePenalties(foreign: readonly ResultFile[], files: readonly OutputFile[]): boolean {
  return foreign.every(({ kind, path }) => {
    const file = kind.startsWith('penalty') ? files.find((coming) => coming.path === path) : undefined;
    if (!file) return false;
    let sha256 = '';
    Array.from(hashed(file.content(), (found) => (sha256 = found)));
    return sha256 === hashOf(path);
  });
}
