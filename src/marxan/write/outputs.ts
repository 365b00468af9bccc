import { join } from 'node:path';
import type { Project } from '../../model/project.js';
import { InputError } from '../input-error.js';
import type { MarxanProject, SaveCode, Scenario } from '../scenario.js';
import { certificateFile } from './certificate.js';
import { allUnitsChanceTable, summaryTable, targetTable } from './evaluation-tables.js';
import { prepareFolder, writeWhole, type Content, type OutputFile } from './files.js';
import { fractionTable, frequencyTable, matrixTable, planTable } from './plan-tables.js';
import {
  featureTable,
  penaltyTable,
  richnessTable,
  statusTable,
  totalAreasTable,
  unitTable,
} from './project-tables.js';
import { protectFiles, protectInputs } from './protect-inputs.js';
import type { Results } from './results.js';
import { scenarioFile } from './scenario-file.js';

/** One file that a scenario may ask for. */
interface Output<Source> {
  /** What follows `<SCENNAME>_`. Without an extension, it takes that of the save code. */
  readonly name: string;
  /** 0 when it is not asked for. */
  readonly code: SaveCode;
  readonly content: (source: Source, code: SaveCode) => Content;
}

export interface Written {
  /** The files in the output folder, in the order in which they appeared. */
  readonly paths: readonly string[];
  readonly notices: readonly string[];
}

const EXTENSIONS = ['', '.dat', '.txt', '.csv'];
const CSV = 3;

export const CERTIFICATE = 'certificate.json';

export function outputPath({ outputDir, name: prefix }: Scenario, name: string, code: SaveCode = 0): string {
  return join(outputDir, `${prefix}_${name}${name.includes('.') ? '' : EXTENSIONS[code]}`);
}

function penaltyOutputs(code: SaveCode): Output<{ project: MarxanProject }>[] {
  return [
    { name: 'penalty', code, content: ({ project }) => penaltyTable(project, code) },
    { name: 'penalty_planning_units', code, content: ({ project }) => statusTable(project, code) },
  ];
}

/** In the order of writing. Callers take the last run's plan or the best plan as the sign that all files are there. */
function resultOutputs(
  scenario: Scenario,
  runs: number,
  { chances = [], proportional }: Pick<Project, 'chances' | 'proportional'> = {},
): Output<Results>[] {
  const { save } = scenario;
  const planOf = (name: string, run: number, code: SaveCode): Output<Results> => ({
    name,
    code,
    content: ({ project, solution }) => planTable(project.units, solution.plans[run], code, scenario),
  });
  const targetsOf = (name: string, run: number, code: SaveCode): Output<Results> => ({
    name,
    code,
    content: ({ project, evaluations }) => targetTable(project, evaluations[run], code),
  });
  const runNumbers = Array.from({ length: runs }, (_, run) => String(run + 1).padStart(5, '0'));
  return [
    ...penaltyOutputs(save.penalty),
    { name: 'richness', code: save.richness, content: ({ project }, code) => richnessTable(project, code) },
    { name: 'totalareas', code: save.totalAreas, content: ({ project }, code) => totalAreasTable(project, code) },
    { name: 'spec.csv', code: save.features, content: ({ project }) => featureTable(project) },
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
      content: ({ project, evaluations }, code) => summaryTable(project, evaluations, code),
    },
    {
      name: 'ssoln',
      code: save.frequency,
      content: ({ project, solution }, code) => frequencyTable(project.units, solution.plans, code),
    },
    {
      name: 'solutionsmatrix',
      code: save.matrix,
      content: ({ project, solution }, code) => matrixTable(project.units, solution.plans, code, scenario),
    },
    ...runNumbers.map((number, run) => targetsOf(`mv${number}`, run, save.run && save.targets)),
    targetsOf('mvbest', 0, save.best && save.targets),
    { name: CERTIFICATE, code: CSV, content: certificateFile },
    ...runNumbers.map((number, run) => planOf(`r${number}`, run, save.run)),
    planOf('best', 0, save.best),
  ];
}

/** Finds out, before any time is spent on solving, whether the results can be written. */
export function checkOutputs(scenario: Scenario, runs: number): void {
  prepare(scenario, resultOutputs(scenario, runs));
}

/** The files that every solved run of a scenario leaves in its output folder. */
export function resultPaths(scenario: Scenario, runs: number): string[] {
  return resultOutputs(scenario, runs).flatMap(({ name, code }) =>
    code === 0 ? [] : outputPath(scenario, name, code),
  );
}

/** Writes every file that the scenario asks for, and the certificate. */
export function writeResults(results: Results): Written {
  const { project, solution } = results;
  return write(resultOutputs(project.scenario, solution.plans.length, project), results);
}

/** RUNMODE 7. */
export function writePenalties(project: MarxanProject): Written {
  return write(penaltyOutputs(project.scenario.save.penalty || CSV), { project });
}

function prepare<Source>(
  scenario: Scenario,
  outputs: readonly Output<Source>[],
): (Output<Source> & { path: string })[] {
  const asked = outputs
    .filter(({ code }) => code !== 0)
    .map((output) => ({ ...output, path: outputPath(scenario, output.name, output.code) }));
  protectInputs(scenario, [totalAreasPath(scenario), ...asked.map(({ path }) => path)]);
  prepareFolder(scenario.outputDir);
  return asked;
}

function write<Source extends { project: MarxanProject }>(outputs: readonly Output<Source>[], source: Source): Written {
  const files = prepare(source.project.scenario, outputs).map(({ path, code, content }): OutputFile => ({
    path,
    content: () => content(source, code),
  }));
  protectFiles(
    source.project,
    files.map(({ path }) => path),
  );
  const notices = writeTotalAreas(source.project);
  writeWhole(files);
  return { paths: files.map(({ path }) => path), notices };
}

function totalAreasPath({ totalAreasDir }: Scenario): string {
  return join(totalAreasDir, 'MarOptTotalAreas.csv');
}

/** This file lies outside the output folder, perhaps in a read-only project, so the run goes on without it. */
function writeTotalAreas(project: MarxanProject): string[] {
  try {
    writeWhole([{ path: totalAreasPath(project.scenario), content: () => totalAreasTable(project, CSV) }]);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [
      `${totalAreasPath(project.scenario)} could not be written. SAVETOTALAREAS 3 puts the same table in the output folder.`,
    ];
  }
}
