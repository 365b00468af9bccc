import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { MarxanProject } from '../src/formats/marxan/scenario.js';
import type { Certificate } from '../src/formats/marxan/stored-results/certificate-format.js';
import { writeWhole } from '../src/formats/writing/write-files.js';
import { projectFiles, type Keys } from '../src/formats/marxan/outputs/project-folder.js';
import { hasZones } from '../src/project/project.js';
import { constantOf } from '../src/project/zones/measures.js';
import { excessOver } from './baselines.js';
import type { HighsProgress } from './plain-highs.js';
import { portfolio, quality, readPlans } from './plans.js';
import { proves, type Measurement } from './results.js';
import { GAPS, type GapName, type Run, type Solver } from './suites.js';
import { capped, timed, type Timed } from './timed.js';

export interface Trial {
  /** A temporary copy. */
  readonly project: MarxanProject;
  /** A temporary folder for outputs. */
  readonly scratch: string;
  readonly commands: Readonly<Record<Solver, readonly string[]>>;
  readonly cap: number;
  readonly bestKnown?: number;
}

/** Runs a solver with some keys of input.dat replaced, and has it write into `folder`/output. */
type Launch = (folder: string, keys: Keys) => Promise<Timed>;

const LAUNCHERS = { exact: launchExact, marxan: launchMarxan, marzone: launchMarZone };

export async function measure(trial: Trial, run: Run): Promise<Measurement> {
  const { project, bestKnown } = trial;
  const found = await (run.solver === 'highs'
    ? measureHighs(trial, run)
    : measureOutputs(trial, run, LAUNCHERS[run.solver](trial, run)));
  if (bestKnown === undefined || found.objective === undefined) return found;
  return { ...found, excess: excessOver(bestKnown, found.objective, hasZones(project) ? constantOf(project) : 0) };
}

function launchExact({ project: { scenario }, commands, cap }: Trial, run: Run): Launch {
  return (folder, keys) => {
    const sets = Object.entries(keys).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
    const args = [basename(scenario.path), '--output-dir', join(folder, 'output'), ...sets, ...run.flags(cap)];
    return timed([...commands.exact, ...args], dirname(scenario.path));
  };
}

/** Marxan refuses many real folders, so it gets the same numbers in plain files, with the project's other settings. */
function launchMarxan({ project, commands }: Trial): Launch {
  const kept = [...project.scenario.entries].filter(([key]) => !key.endsWith('NAME') && key !== 'CM');
  const settings = Object.fromEntries(kept.map(([key, { value }]) => [key, value]));
  // Marxan refuses a temperature that overflows, such as 1E+3000. With -1 it chooses its own.
  if (Number(settings.STARTTEMP) === Infinity) settings.STARTTEMP = '-1';
  return (folder, keys) => {
    for (const name of ['input', 'output']) mkdirSync(join(folder, name));
    const all = { ...settings, ...keys, RANDSEED: 1, SCENNAME: 'output', OUTPUTDIR: 'output' };
    writeWhole(projectFiles(project, folder, all, 'A tidied copy'));
    return timed(commands.marxan, folder);
  };
}

/** MarZone gets the project's own files. In its input.dat, the last line with a key counts. */
function launchMarZone({ project: { scenario }, commands }: Trial): Launch {
  return (folder, keys) => {
    const [output, settings] = [join(folder, 'output'), join(dirname(scenario.path), 'benchmark.dat')];
    mkdirSync(output);
    const added = Object.entries({ ...keys, RANDSEED: 1, OUTPUTDIR: output }).map((entry) => `\n${entry.join(' ')}`);
    writeFileSync(settings, Buffer.concat([readFileSync(scenario.path), Buffer.from(`${added.join('')}\n`)]));
    // It takes a path that starts with a slash for an option.
    return timed([...commands.marzone, basename(settings)], dirname(scenario.path));
  };
}

async function measureOutputs({ project, scratch }: Trial, run: Run, launch: Launch): Promise<Measurement> {
  const { save } = project.scenario;
  const newFolder = (): string => mkdtempSync(join(scratch, 'run-'));
  let folder = newFolder();
  const outputs = (pattern: RegExp): string[] =>
    readdirSync(join(folder, 'output'))
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, 'output', name));

  // In save code 1, MarZone leaves its plans empty.
  const timing = await launch(folder, save.best > (project.zones ? 1 : 0) ? {} : { SAVEBEST: 3 });
  if (timing.failure) return { failure: timing.failure };
  const [best] = readPlans(project, outputs(/_best\.\w+$/));
  if (!best) return { failure: 'It wrote no best plan.' };
  const [certificate] = outputs(/_certificate\.json$/).map(
    (path) => JSON.parse(readFileSync(path, 'utf8')) as Certificate,
  );
  const proof = {
    gap: (project.zones ? certificate?.netGap : certificate?.gap) ?? undefined,
    cap: certificate?.options.timeLimit ?? undefined,
  };
  const result = { ...timing, ...quality(project, best), ...proof };
  if (!run.everyPlan) return result;

  // Saving plans takes time, so a project that does not ask for them is run again, untimed.
  if (!save.run && (await launch((folder = newFolder()), { SAVERUN: 3 })).failure) return result;
  return { ...result, ...portfolio(project, readPlans(project, outputs(/_r\d{5}\.\w+$/))) };
}

async function measureHighs({ project, commands, cap }: Trial, run: Run): Promise<Measurement> {
  const reached: Partial<Record<GapName, number>> = {};
  let last: HighsProgress | undefined;
  const timing = await capped([...commands.highs, project.scenario.path, ...run.flags(cap)], cap, (line) => {
    const progress = JSON.parse(line) as HighsProgress;
    last = { ...last, ...progress };
    for (const name of Object.keys(GAPS) as GapName[]) {
      if (proves(progress.gap, GAPS[name])) reached[name] ??= progress.seconds;
    }
  });
  const plan = last?.plan === undefined ? {} : quality(project, Buffer.from(last.plan, 'base64'));
  return { ...timing, ...plan, cap, megabytes: last?.megabytes, gap: last?.gap, infeasible: last?.infeasible, reached };
}
