import type { Command } from 'commander';
import { join } from 'node:path';
import { compare } from '../../analysis/compare.js';
import { shownPath } from '../../base/paths.js';
import type { MarxanProject } from '../../formats/marxan/scenario.js';
import { writeText } from '../../formats/writing/write-files.js';
import { headlineOf } from '../../report/headline.js';
import type { Places } from '../../report/maps.js';
import { overviewPage } from '../../report/overview.js';
import { importanceMethod } from '../common/importance-flag.js';
import { geometryFor, loadSpatial, type GroundFlags } from '../common/load-gis.js';
import { outFile } from '../common/out-file.js';
import { aligned, print, printJson, warn } from '../common/print.js';
import { drawnImportance, openStudy, outcomesOf, type StudyOptions } from '../common/study.js';
import { describeFailure } from '../process/failure.js';

export interface ReportOptions extends StudyOptions, GroundFlags {
  readonly against?: string;
  readonly out?: string;
  /** Not a flag. A double click has no way to leave the geometry out, so it goes without if that cannot be drawn. */
  readonly shapesIfPossible?: boolean;
}

export async function report(
  path: string,
  written: string | undefined,
  options: ReportOptions,
  command: Command,
): Promise<void> {
  const { against } = options;
  const study = openStudy(path, options, against === undefined ? [written] : [written, against]);
  const { project, settings } = study;
  const { targets } = settings;
  const method = importanceMethod(project, command);
  const [outcome, other] = outcomesOf(study, true);
  const out = outFile(project, options.out ?? join(outcome.folder.path, `${outcome.folder.name}_overview.html`), [
    options.map,
  ]);
  const shapes = await shapesOf(project, options).catch((error: unknown) => {
    if (!options.shapesIfPossible) throw error;
    return void warn([`The report is made without the units' shapes. ${describeFailure(error)}`]);
  });
  const importance = method && { method, scores: await drawnImportance(study, outcome.plan, method) };
  const rival = other && { outcome: other, comparison: compare(project, other, outcome, targets) };
  writeText(out, overviewPage({ project, targets, outcome, rival, shapes, importance }));

  const { sentences, figures } = headlineOf(project, outcome, targets);
  if (options.json)
    return printJson({
      file: out,
      summary: sentences,
      objective: outcome.objective,
      bound: outcome.proof?.bound ?? null,
    });
  print([...aligned(figures), '', ...sentences, `The report is ${shownPath(out, project.scenario.cwd)}.`]);
}

export async function shapesOf({ scenario, units }: MarxanProject, flags: GroundFlags): Promise<Places | undefined> {
  const geometry = geometryFor(scenario, flags);
  if (geometry === undefined) return undefined;
  const spatial = loadSpatial();
  const notices: string[] = [];
  const ground = await spatial.readGround(geometry, units, flags.id, notices);
  warn(notices);
  return spatial.drawnUnits(ground);
}
