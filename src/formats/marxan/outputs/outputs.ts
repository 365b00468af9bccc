import { basename, join, relative, sep } from 'node:path';
import type { Project, ZonedProject } from '../../../project/project.js';
import type { ZonedEvaluation } from '../../../project/zones/evaluate.js';
import { InputError } from '../../../base/input-error.js';
import { counted } from '../../../base/messages.js';
import type { Dialect, MarxanProject, SaveCode, Scenario } from '../scenario.js';
import { certificateFile } from './certificate.js';
import { areSamePenalties, earlierResults } from './earlier-results.js';
import { tablesOf } from '../output-tables/dialects.js';
import { allUnitsChanceTable } from '../output-tables/evaluation-tables.js';
import { FileInUse } from '../../writing/in-use.js';
import {
  checkReplaceable,
  hashed,
  prepareFolder,
  writeWhole,
  type Content,
  type OutputFile,
} from '../../writing/write-files.js';
import { keepElsewhere } from './keep-results.js';
import { outputPath } from './output-path.js';
import { fractionTable } from '../output-tables/plan-tables.js';
import { richnessTable, statusTable, unitTable } from '../output-tables/project-tables.js';
import { zoneConnectivityTable } from '../output-tables/zone-evaluation-tables.js';
import { zoneMatrixTable } from '../output-tables/zone-plan-tables.js';
import { protectInputs, type Inputs } from './protect-inputs.js';
import { noticesOnTables, type Results } from './results.js';
import { scenarioFile } from './scenario-file.js';
import { putBack, setAside, type SetAside } from './set-aside.js';

/** One file that a scenario may ask for. */
interface Output<Source> {
  /** What follows `<SCENNAME>_`. Without an extension, it takes that of the save code. */
  readonly name: string;
  /** 0 when it is not asked for. */
  readonly code: SaveCode;
  readonly content: (source: Source, code: SaveCode, folder: FolderRecord) => Content;
}

type Asked<Source> = Output<Source> & { readonly path: string };
type Zoned = MarxanProject & ZonedProject;
type FolderRecord = Parameters<typeof certificateFile>[1];

export interface Written {
  /** The files in the output folder, in the order in which they appeared. */
  readonly paths: readonly string[];
  readonly notices: readonly string[];
}

const CSV = 3;
const TOTAL_AREAS: Readonly<Record<Dialect, string>> = {
  marxan: 'MarOptTotalAreas.csv',
  marzone: 'MarZoneTotalAreas.csv',
};

export const CERTIFICATE = 'certificate.json';

function penaltyOutputs({ dialect }: Scenario, code: SaveCode): Output<{ project: MarxanProject }>[] {
  return [
    { name: 'penalty', code, content: ({ project }) => tablesOf(project).penalty(code) },
    {
      name: 'penalty_planning_units',
      code: dialect === 'marxan' ? code : 0,
      content: ({ project }) => statusTable(project, code),
    },
  ];
}

/** In the order of writing. Callers take the last run's plan or the best plan as the sign that all files are there. */
function resultOutputs(
  scenario: Scenario,
  runs: number,
  { chances = [], proportional, zones }: Pick<Project, 'chances' | 'proportional' | 'zones'> = {},
): Output<Results>[] {
  const { save } = scenario;
  const planOf = (name: string, run: number, code: SaveCode): Output<Results> => ({
    name,
    code,
    content: ({ project, solution }) => tablesOf(project).plan(solution.plans[run], code),
  });
  const targetsOf = (name: string, run: number, code: SaveCode): Output<Results> => ({
    name,
    code,
    content: ({ project, evaluations }) => tablesOf(project).targets(evaluations[run], code),
  });
  const zoneLinksOf = (name: string, run: number, code: SaveCode): Output<Results> => ({
    name: `zoneconnectivitysum${name}`,
    code,
    content: ({ project, evaluations }) =>
      zoneConnectivityTable(project as Zoned, evaluations[run] as ZonedEvaluation, code),
  });
  const runNumbers = Array.from({ length: runs }, (_, run) => String(run + 1).padStart(5, '0'));
  return [
    ...penaltyOutputs(scenario, save.penalty),
    { name: 'richness', code: save.richness, content: ({ project }, code) => richnessTable(project, code) },
    { name: 'totalareas', code: save.totalAreas, content: ({ project }, code) => tablesOf(project).totalAreas(code) },
    {
      name: 'spec.csv',
      code: save.features || save.speciesData,
      content: ({ project }) => tablesOf(project).features(),
    },
    { name: 'pu.csv', code: save.units, content: ({ project }) => unitTable(project) },
    ...chances.map((chance): Output<Results> => ({
      name: `ComputeP_AllPUsSelected_${chance.kind}.csv`,
      code: CSV,
      content: ({ project }) => allUnitsChanceTable(project, chance),
    })),
    {
      name: 'fractions.csv',
      code: proportional ? CSV : 0,
      content: ({ project, solution }) => fractionTable(project.units, solution.fractions ?? []),
    },
    { name: 'sen.dat', code: save.scenario, content: scenarioFile },
    {
      name: 'sum',
      code: save.summary,
      content: ({ project, evaluations }, code) => tablesOf(project).summary(evaluations, code),
    },
    {
      name: 'ssoln',
      code: save.frequency,
      content: ({ project, solution }, code) => tablesOf(project).frequency(solution.plans, code),
    },
    {
      name: 'solutionsmatrix',
      code: save.matrix,
      content: ({ project, solution }, code) => tablesOf(project).matrix(solution.plans, code),
    },
    ...Array.from(zones?.ids ?? [], (id, zone): Output<Results> => ({
      name: `solutionsmatrix_zone${id}`,
      code: save.matrix,
      content: ({ project, solution }, code) => zoneMatrixTable(project as Zoned, solution.plans, code, zone),
    })),
    ...runNumbers.map((number, run) => zoneLinksOf(number, run, save.zoneConnectivity)),
    zoneLinksOf('best', 0, save.best && save.zoneConnectivity),
    ...runNumbers.map((number, run) => targetsOf(`mv${number}`, run, save.run && save.targets)),
    targetsOf('mvbest', 0, save.best && save.targets),
    { name: CERTIFICATE, code: CSV, content: (results, _, folder) => certificateFile(results, folder) },
    ...runNumbers.map((number, run) => planOf(`r${number}`, run, save.run)),
    planOf('best', 0, save.best),
  ];
}

/** Finds out, before any time is spent on solving, whether the results can be written. */
export function checkOutputs(scenario: Scenario, runs: number): void {
  checkReplaceable(prepare({ scenario }, resultOutputs(scenario, runs)).map(({ path }) => path));
}

/** The files that every solved run of a scenario leaves in its output folder. */
export function resultPaths(scenario: Scenario, runs: number): string[] {
  return resultOutputs(scenario, runs).flatMap(({ name, code }) =>
    code === 0 ? [] : outputPath(scenario, name, code),
  );
}

/**
 * Moves another program's results out of the way before solving, so that the log can begin and no launcher takes
 * them for this run's. Writing does this too, for whatever is there by then.
 */
export function makeRoom(project: MarxanProject, runs: number): SetAside | undefined {
  const { scenario } = project;
  const asked = prepare(project, resultOutputs(scenario, runs, project));
  const { foreign, leftovers } = earlierResults(project, asked);
  checkReplaceable(
    asked.map(({ path }) => path),
    leftovers,
  );
  // Penalty tables alone may be from RUNMODE 7, which only writing can tell.
  return foreign.every(({ kind }) => kind.startsWith('penalty')) ? undefined : setAside(scenario, foreign);
}

/** Writes every file that the scenario asks for, and the certificate. `moved` is what `makeRoom` gave. */
export function writeResults(results: Results, moved?: SetAside): Written {
  const { project, solution } = results;
  const { paths, notices } = write(resultOutputs(project.scenario, solution.plans.length, project), results, moved);
  return { paths, notices: [...noticesOnTables(results), ...notices] };
}

/** RUNMODE 7. */
export function writePenalties(project: MarxanProject): Written {
  return write(penaltyOutputs(project.scenario, project.scenario.save.penalty || CSV), { project });
}

/** Makes sure that the outputs that are asked for can be written. Only a project that has been read knows all its inputs. */
function prepare<Source>(project: Inputs, outputs: readonly Output<Source>[]): Asked<Source>[] {
  const { scenario } = project;
  const asked = outputs
    .filter(({ code }) => code !== 0)
    .map((output) => ({ ...output, path: outputPath(scenario, output.name, output.code) }));
  const paths = asked.map(({ path }) => path);
  protectInputs(project, paths);
  protectInputs(project, [totalAreasPath(scenario)], 'Every run writes this file, so rename the input.');
  prepareFolder(scenario.outputDir);
  return asked;
}

function write<Source extends { project: MarxanProject }>(
  outputs: readonly Output<Source>[],
  source: Source,
  movedBefore?: SetAside,
): Written {
  const { project } = source;
  const { scenario } = project;
  const asked = prepare(project, outputs);
  const { foreign, leftovers } = earlierResults(project, asked);
  let moved: SetAside | undefined;
  try {
    moved = areSamePenalties(foreign, filesOf(asked, source)) ? undefined : setAside(scenario, foreign);
    const aside = moved ?? movedBefore;
    const notices = [...(moved ? [moved.notice] : []), ...writeTotalAreas(project)];
    writeWhole(
      filesOf(asked, source, aside && relative(scenario.outputDir, aside.folder).replaceAll(sep, '/')),
      leftovers,
    );
    if (leftovers.length > 0) notices.push(`Removed ${counted(leftovers.length, 'file')} left from our earlier run.`);
    return { paths: asked.map(({ path }) => path), notices };
  } catch (error) {
    if (moved) putBack(moved);
    throw error instanceof FileInUse ? keepElsewhere(scenario, filesOf(asked, source), error) : error;
  }
}

/** The certificate lists the other files, with the hashes that they were drafted with. */
function filesOf<Source>(asked: readonly Asked<Source>[], source: Source, movedTo?: string): OutputFile[] {
  const listed = new Map<string, string>();
  const record = (): FolderRecord => ({ outputs: [...listed].map(([name, sha256]) => ({ name, sha256 })), movedTo });
  return asked.map(({ path, name, code, content }) =>
    name === CERTIFICATE
      ? { path, content: () => content(source, code, record()), draftedLast: true }
      : { path, content: () => hashed(content(source, code, {}), (sha256) => listed.set(basename(path), sha256)) },
  );
}

function totalAreasPath({ totalAreasDir, dialect }: Scenario): string {
  return join(totalAreasDir, TOTAL_AREAS[dialect]);
}

/** This file lies outside the output folder, perhaps in a read-only project, so the run goes on without it. */
function writeTotalAreas(project: MarxanProject): string[] {
  try {
    writeWhole([{ path: totalAreasPath(project.scenario), content: () => tablesOf(project).totalAreas(CSV) }]);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [
      `${totalAreasPath(project.scenario)} could not be written. SAVETOTALAREAS 3 puts the same table in the output folder.`,
    ];
  }
}
