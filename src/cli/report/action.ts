import { join } from 'node:path';
import { compare } from '../../analysis/compare.js';
import type { Method } from '../../analysis/methods.js';
import { shownPath } from '../../base/paths.js';
import type { MarxanProject } from '../../formats/marxan/scenario.js';
import { writeText } from '../../formats/writing/write-files.js';
import type { MappedUnits } from '../../report/data.js';
import { headlineOf } from '../../report/headline.js';
import { unitsAt } from '../../report/maps.js';
import { overviewPage } from '../../report/overview.js';
import { geometryFor, loadSpatial, type GroundFlags } from '../common/load-gis.js';
import { outFile } from '../common/out-file.js';
import { aligned, print, printJson } from '../common/print.js';
import { drawnImportance, openStudy, outcomesOf, type StudyOptions } from '../common/study.js';

export interface ReportOptions extends StudyOptions, GroundFlags {
  readonly against?: string;
  readonly importance: Method;
  readonly out?: string;
}

export async function report(path: string, written: string | undefined, options: ReportOptions): Promise<void> {
  const { against, importance: method } = options;
  const study = openStudy(path, options, against === undefined ? [written] : [written, against]);
  const { project, settings } = study;
  const { targets } = settings;
  const [outcome, other] = outcomesOf(study, true);
  const out = outFile(project, options.out ?? join(outcome.folder.path, `${outcome.folder.name}_overview.html`), [
    options.map,
  ]);
  const shapes = await shapesOf(project, options);
  const scores = await drawnImportance(study, outcome.plan, method);
  const rival = other && { outcome: other, comparison: compare(project, other, outcome, targets) };
  writeText(out, overviewPage({ project, targets, outcome, rival, shapes, importance: { method, scores } }));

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

async function shapesOf({ scenario, units }: MarxanProject, flags: GroundFlags): Promise<MappedUnits | undefined> {
  const geometry = geometryFor(scenario, flags);
  if (geometry === undefined) return undefined;
  const spatial = loadSpatial();
  return unitsAt(units, spatial.drawnUnits(await spatial.readGround(geometry, units.ids, flags.id)));
}
