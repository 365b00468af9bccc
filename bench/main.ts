import { Command, InvalidArgumentError, Option } from 'commander';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { describeFailure } from '../src/cli/process/failure.js';
import { InputError } from '../src/base/input-error.js';
import { isFile, isFolder } from '../src/base/paths.js';
import { readData } from '../src/formats/marxan/inputs/read-project.js';
import { readScenario } from '../src/formats/marxan/input-dat/read-scenario.js';
import { generatedCases, projectCases, zonesCases, type Case } from './cases.js';
import { measurePrepare, prepareCases, type PrepareCase } from './prepare.js';
import { render } from './render.js';
import { describeMachine, loadResults, record, type Measurement } from './results.js';
import { measure, type Trial } from './solvers.js';
import {
  GENERATED_CASES,
  PREPARE_PREFIX,
  RUNS,
  runsOf,
  SOLVERS,
  SUITES,
  ZONES_PREFIX,
  type RunName,
  type Solver,
  type Suite,
} from './suites.js';
import { tables } from './tables.js';

interface Options {
  readonly projects: string;
  readonly zones?: string;
  readonly layers: string;
  readonly build?: string;
  readonly suite: readonly Suite[];
  readonly solver: readonly Solver[];
  readonly case?: readonly string[];
  readonly cap: number;
  readonly sideBySide?: boolean;
  readonly resume?: boolean;
  readonly results: string;
  readonly render?: string | true;
}

type Chosen<One> = One & { readonly runs: readonly RunName[] };

const ZONES_FOLDER = '../shared/zones';
/** The other programs, and the variables that name their executables. */
const PEERS = {
  marxan: { name: 'Marxan', variable: 'MARXAN_BIN' },
  marzone: { name: 'MarZone', variable: 'MARZONE_BIN' },
};

/** This file runs from bench/build. */
const built = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

function parseOptions(): Options {
  const seconds = (text: string): number => {
    if (Number(text) > 0 && Number(text) <= 1e6) return Number(text);
    throw new InvalidArgumentError('Give a number of seconds above 0, such as 60.');
  };
  return new Command('npm run bench --')
    .description(
      'Times marxan-exact against plain HiGHS, and against the executables named by MARXAN_BIN and MARZONE_BIN.',
    )
    .option('--projects <folder>', 'a folder of project folders', '../shared/projects')
    .option('--zones <folder>', `a folder of project folders with zones (default: ${ZONES_FOLDER}, if it is there)`)
    .option('--layers <folder>', 'a folder of folders of GIS layers', '../shared/spatial')
    .option('--build <folder>', 'measure the dist folder of another build')
    .addOption(new Option('--suite <names...>', 'only these suites').choices(SUITES).default(SUITES, 'all'))
    .addOption(new Option('--solver <names...>', 'only these solvers').choices(SOLVERS).default(SOLVERS, 'all'))
    .option('--case <names...>', 'only these cases')
    .option(
      '--cap <seconds>',
      'the limit on solving in the gap, compact, corridors and zones suites; scale gets ten times this',
      seconds,
      60,
    )
    .option('--side-by-side', "run a case's two HiGHS settings at the same time")
    .option('--resume', 'skip the runs that have a result already')
    .option('--results <file>', 'the JSON file to merge the results into', 'bench/results.json')
    .option('--render [page]', "run nothing, and write the suites' tables and the plot (default: docs/performance.md)")
    .parse()
    .opts<Options>();
}

/** Empty if its variable is not set. */
function peerCommand(peer: keyof typeof PEERS): string[] {
  const { name, variable } = PEERS[peer];
  const path = process.env[variable] && resolve(process.env[variable]);
  if (path && !isFile(path))
    throw new InputError(`${variable} names ${path}, which is not a file. Name the ${name} executable, or unset it.`);
  return path ? [path] : [];
}

/** Our command runs from a copy, so that a build during the benchmark cannot change what is measured. */
function commandsIn(scratch: string, build = built('../../dist')): Trial['commands'] {
  if (!isFile(join(build, 'marxan-exact.cjs')))
    throw new InputError(`${build} does not hold marxan-exact.cjs. Give --build the dist folder of a build.`);
  cpSync(build, join(scratch, 'dist'), { recursive: true, dereference: true });
  const exact = join(scratch, 'dist', 'marxan-exact.cjs');
  return {
    exact: [process.execPath, exact],
    marxan: peerCommand('marxan'),
    marzone: peerCommand('marzone'),
    highs: [process.execPath, built('plain-highs.js')],
  };
}

/** A folder is read only if a chosen suite and case may need it. */
function casesInFolders({ projects, zones, suite, case: names }: Options): Case[] {
  const stored = names?.filter((name) => !(name in GENERATED_CASES) && !name.startsWith(PREPARE_PREFIX));
  const needsPlain =
    suite.some((one) => !['scale', 'zones', 'prepare'].includes(one)) &&
    (stored?.some((name) => !name.startsWith(ZONES_PREFIX)) ?? true);
  const needsZones = suite.includes('zones') && stored?.length !== 0 && (zones !== undefined || isFolder(ZONES_FOLDER));
  return [
    ...(needsPlain ? projectCases(resolve(projects)) : []),
    ...(needsZones ? zonesCases(resolve(zones ?? ZONES_FOLDER)) : []),
  ];
}

function chooseCases(options: Options, commands: Trial['commands']): Chosen<Case | PrepareCase>[] {
  const layers = options.suite.includes('prepare') ? prepareCases(options.layers) : [];
  const cases = [...casesInFolders(options), ...generatedCases(commands.exact), ...layers]
    .map((one) => ({ ...one, runs: [...new Set(options.suite.flatMap((suite) => runsOf(suite, one.name)))] }))
    .filter(({ runs }) => runs.length > 0);
  const names = cases.map(({ name }) => name);
  const unknown = options.case?.find((name) => !names.includes(name));
  if (unknown) throw new InputError(`These suites have no case "${unknown}". Choose from: ${names.join(', ')}.`);

  const earlier = loadResults(options.results);
  if (earlier.machine !== describeMachine()) {
    throw new InputError(`${options.results} was measured on ${earlier.machine}. Give --results another name.`);
  }
  const solvers = options.solver.filter((solver) => commands[solver].length > 0);
  const wanted = (name: string, run: RunName): boolean => {
    const result = earlier.cases[name]?.runs[run];
    return solvers.includes(RUNS[run].solver) && !(options.resume && result && !result.failure);
  };
  return cases
    .map((one) => ({ ...one, runs: one.runs.filter((run) => wanted(one.name, run)) }))
    .filter(({ name, runs }) => runs.length > 0 && (options.case?.includes(name) ?? true));
}

function describe({ failure, ...figures }: Measurement): string {
  const brief = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toPrecision(7)) : value;
  return failure ? `FAILED, ${failure}` : JSON.stringify(figures, brief).replace(/["{}]/g, '').replace(/,/g, '  ');
}

function report(
  name: string,
  run: RunName,
  { units, measurement }: { units: number; measurement: Measurement },
  options: Options,
): void {
  record(resolve(options.results), name, units, run, measurement);
  console.log(`${name.padEnd(30)}${run.padEnd(16)}${describe(measurement)}`);
  if (measurement.failure) process.exitCode = 1;
}

async function runCase(
  { name, runs, place, bestKnown }: Chosen<Case>,
  setting: Omit<Trial, 'project'>,
  options: Options,
): Promise<void> {
  const project = readData(readScenario(place(join(setting.scratch, 'project'))));
  const runOne = async (run: RunName): Promise<void> => {
    const measurement = await measure({ ...setting, project, bestKnown }, RUNS[run]);
    report(name, run, { units: project.units.count, measurement }, options);
  };
  const together = runs.filter((run) => options.sideBySide && RUNS[run].solver === 'highs');
  for (const run of runs) if (!together.includes(run)) await runOne(run);
  await Promise.all(together.map(runOne));
}

async function benchmark(options: Options): Promise<void> {
  const root = mkdtempSync(join(tmpdir(), 'marxan-bench-'));
  process.once('exit', () => rmSync(root, { recursive: true, force: true }));
  for (const name of ['SIGINT', 'SIGTERM'] as const)
    process.once(name, () => process.exit(128 + constants.signals[name]));
  const commands = commandsIn(root, options.build);
  for (const peer of ['marxan', 'marzone'] as const) {
    const isWanted =
      options.solver.includes(peer) &&
      options.suite.some(
        (suite) => !['prepare', 'corridors'].includes(suite) && (suite === 'zones') === (peer === 'marzone'),
      );
    if (isWanted && commands[peer].length === 0)
      console.log(`${PEERS[peer].variable} is not set, so ${PEERS[peer].name} is not run.`);
  }
  for (const one of chooseCases(options, commands)) {
    const scratch = mkdtempSync(join(root, 'case-'));
    try {
      if ('flags' in one) report(one.name, 'prepare', await measurePrepare(one, commands.exact, root), options);
      else await runCase(one, { scratch, commands, cap: options.cap }, options);
    } catch (error) {
      console.error(`${one.name}: ${describeFailure(error)}`);
      process.exitCode = 1;
    }
    rmSync(scratch, { recursive: true });
  }
  console.log(`\n${await format(tables(loadResults(options.results), options.suite), { parser: 'markdown' })}`);
}

try {
  const options = parseOptions();
  const page = options.render === true ? 'docs/performance.md' : options.render;
  if (page === undefined) await benchmark(options);
  else await render(loadResults(options.results), page, options.suite);
} catch (error) {
  console.error(describeFailure(error));
  process.exitCode = 1;
}
