import type { Command } from 'commander';
import { join } from 'node:path';
import { compare } from '../../analysis/compare.js';
import { shownPath } from '../../base/paths.js';
import { writeText } from '../../formats/writing/write-files.js';
import { headlineOf } from '../../report/words/headline.js';
import { overviewPage } from '../../report/overview.js';
import { importanceMethod } from '../common/importance-flag.js';
import { outFile } from '../common/out-file.js';
import { aligned, print, printJson } from '../common/print.js';
import { drawnImportance, openStudy, outcomesOf, type StudyOptions } from '../common/study.js';
import type { PageFlags } from './page-options.js';
import { mapAdvice, placesFor } from './places.js';

export interface ReportOptions extends StudyOptions, PageFlags {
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
  const places = await placesFor(project, options, !options.shapesIfPossible);
  const importance = method && { method, scores: await drawnImportance(study, outcome.plan, method) };
  const rival = other && { outcome: other, comparison: compare(project, other, outcome, targets) };
  writeText(out, overviewPage({ project, targets, outcome, rival, places, importance, captions: options }));

  const { sentences, figures } = headlineOf(project, outcome, targets);
  if (options.json)
    return printJson({
      file: out,
      summary: sentences,
      objective: outcome.objective,
      bound: outcome.proof?.bound ?? null,
    });
  const unsaved = outcome.runCount > 1 && outcome.runs.length < 2 && !outcome.fractions;
  const advice = [...mapAdvice(places), ...(unsaved ? ['For the alternatives, solve with SAVERUN 3.'] : [])];
  print([...aligned(figures), '', ...sentences, ...advice, `The report is ${shownPath(out, project.scenario.cwd)}.`]);
}
