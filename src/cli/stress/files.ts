import type { Findings } from '../../analysis/stress/findings.js';
import { InputError } from '../../base/input-error.js';
import { isFile, shownPath } from '../../base/paths.js';
import { outputPath } from '../../formats/marxan/outputs/output-path.js';
import { protectInputs } from '../../formats/marxan/outputs/protect-inputs.js';
import type { MarxanProject } from '../../formats/marxan/scenario.js';
import { textIn } from '../../formats/marxan/stored-results/result-files.js';
import type { Content, OutputFile } from '../../formats/writing/write-files.js';
import type { Places } from '../../report/maps.js';
import { featureTable, trialTable, unitTable } from '../../report/stress/records.js';
import { stressPage } from '../../report/stress/stress-page.js';
import type { Captions } from '../../report/words/captions.js';
import { outFile } from '../common/out-file.js';

interface Output {
  readonly name: string;
  /** By this, an earlier file of ours is told from another program's. */
  readonly mark: RegExp;
  readonly content: (findings: Findings, scenario: string, places: Places | undefined, captions: Captions) => Content;
}

const OUTPUTS: readonly Output[] = [
  { name: 'stress_trials.csv', mark: /^trial,omitted,added,/, content: trialTable },
  { name: 'stress_features.csv', mark: /^id,name,times_missed,/, content: featureTable },
  { name: 'stress_units.csv', mark: /^id,times_chosen,/, content: unitTable },
  {
    name: 'stress.html',
    // Early pages are known only by their title.
    mark: /<meta name="generator" content="marxan-exact stress"|<title>Errors in the data: /,
    content: (findings, scenario, places, captions) => [stressPage(scenario, findings, places, captions)],
  },
];

/** The paths of the three tables and then the page, once it is known that writing them loses nothing. */
export function stressPaths(project: MarxanProject, alsoRead: readonly (string | undefined)[]): string[] {
  const { scenario } = project;
  return OUTPUTS.map(({ name, mark }) => {
    const path = outputPath(scenario, name);
    protectInputs(project, [path]);
    if (isFile(path) && !mark.test(textIn(path)))
      throw new InputError(
        `${shownPath(path, scenario.cwd)}: another program wrote or changed this file, and it would be lost. Move it away, or name another folder with --output-dir.`,
      );
    return outFile(project, path, alsoRead);
  });
}

export function stressFiles(paths: readonly string[], ...given: Parameters<Output['content']>): OutputFile[] {
  return OUTPUTS.map(({ content }, at) => ({ path: paths[at], content: () => content(...given) }));
}
