import { PROGRAM } from '../../../base/version.js';
import type { Scenario } from '../scenario.js';
import type { Certificate } from './certificate-format.js';
import { EXTENSIONS, hashOf, runOf, textIn, type ResultFile } from './result-files.js';

/** The keys that must all be on for a kind of file to be written. The last gives a table its save code. */
const SAVE_KEYS: Readonly<Record<string, readonly string[]>> = {
  best: ['SAVEBEST'],
  r: ['SAVERUN'],
  mvbest: ['SAVEBEST', 'SAVETARGMET'],
  mv: ['SAVERUN', 'SAVETARGMET'],
  sum: ['SAVESUMMARY'],
  ssoln: ['SAVESUMSOLN'],
  solutionsmatrix: ['SAVESOLUTIONSMATRIX'],
  penalty: ['SAVEPENALTY'],
  penalty_planning_units: ['SAVEPENALTY'],
  richness: ['SAVERICHNESS'],
  totalareas: ['SAVETOTALAREAS'],
  sen: ['SAVESCEN'],
  spec: ['SAVESPEC'],
  pu: ['SAVEPU'],
  fractions: [],
  ComputeP_AllPUsSelected_1D: [],
  ComputeP_AllPUsSelected_2D: [],
};
const ONE_FORMAT = ['sen', 'spec', 'pu'];
/** A run writes its files within about this time of each other. */
const WRITING_MILLISECONDS = 2000;

/**
 * Early certificates list no files. This works out which ones their run wrote, from its settings, and whether those
 * still tell of that run. `written` is the certificate's time.
 */
export function filesOfEarlyRun(
  certificate: Certificate,
  written: number,
  tables: readonly ResultFile[],
  scenario: Scenario | undefined,
): { intact: ResultFile[]; changed: ResultFile[] } {
  const distance = ({ modified }: ResultFile): number => Math.abs(modified - written);
  const byKind = new Map<string, ResultFile>();
  for (const file of tables.toSorted((a, b) => distance(a) - distance(b))) {
    // Where the settings are lost, a file that is older than the run cannot be from it.
    const asked =
      wasAskedFor(file, certificate, scenario) ??
      written - file.modified <= 1000 * certificate.seconds + WRITING_MILLISECONDS;
    if (asked && !byKind.has(file.kind)) byKind.set(file.kind, file);
  }
  const files = [...byKind.values()];
  return tellOfRun(byKind, certificate, written) ? { intact: files, changed: [] } : { intact: [], changed: files };
}

/** Undefined if that cannot be known, since input.dat has changed. */
function wasAskedFor(file: ResultFile, certificate: Certificate, scenario: Scenario | undefined): boolean | undefined {
  const { kind, ending } = file;
  const keys: readonly string[] | undefined = SAVE_KEYS[kind.replace(/\d+$/, '')];
  if (!keys || !ending.startsWith('_') || runOf(file) > (certificate.options.runs ?? 0)) return false;
  const codes = keys.map((key) => saveCodeThen(key, certificate, scenario));
  const extension: string | undefined = ONE_FORMAT.includes(kind) ? undefined : EXTENSIONS[codes.at(-1) ?? NaN];
  if (codes.includes(0) || (extension && !ending.endsWith(extension))) return false;
  return codes.length === 0 || codes.includes(NaN) ? undefined : true;
}

/** NaN if it cannot be known. */
function saveCodeThen(key: string, { inputs, overrides }: Certificate, scenario: Scenario | undefined): number {
  if (overrides[key]) return parseFloat(overrides[key]);
  const sameFile = inputs.some(({ role, sha256 }) => role === 'scenario' && sha256 === scenario?.sha256);
  if (!scenario || !sameFile || key in scenario.overrides) return NaN;
  const valueOf = (name: string): string | undefined =>
    name in overrides ? overrides[name] : name in scenario.overrides ? undefined : scenario.entries.get(name)?.value;
  // With no SAVE key at all, a run writes the main tables.
  const anyGiven = Object.values(SAVE_KEYS).some((names) => names.some(valueOf));
  return anyGiven ? parseFloat(valueOf(key) || '0') : NaN;
}

/** False if Marxan has run over these files since. */
function tellOfRun(
  files: ReadonlyMap<string, ResultFile>,
  { bestPlan, options }: Certificate,
  written: number,
): boolean {
  const [scenario, summary, best, first] = ['sen', 'sum', 'best', 'r00001'].map((kind) => files.get(kind));
  if (scenario && !textIn(scenario.path).includes(PROGRAM)) return false;
  const plan = best ?? first;
  if (plan && (textIn(plan.path).match(/^-?\d+(,1)?\r?$/gm)?.length ?? 0) !== bestPlan.selectedUnits) return false;
  if (best && first && best.ending.slice(-4) === first.ending.slice(-4) && hashOf(best.path) !== hashOf(first.path))
    return false;
  if (!summary) return scenario !== undefined || !plan || plan.modified - written <= WRITING_MILLISECONDS;
  // Run 1 is our best plan, and we write six decimals where Marxan 4 writes six digits.
  const rows = textIn(summary.path).trim().split('\n').slice(1);
  const [, score = ''] = rows[0]?.split(/[,\t]/) ?? [];
  return rows.length === options.runs && /\.\d{6}$/.test(score) && Math.abs(Number(score) - bestPlan.score) <= 1e-6;
}
