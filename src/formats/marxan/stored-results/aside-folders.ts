import { basename, dirname, join } from 'node:path';
import type { Scenario } from '../scenario.js';
import { folded, namesIn, shownPath } from '../../../base/paths.js';
import { holdsPlans, resultFilesIn } from './result-files.js';

const LABEL = 'before-exact';

/**
 * Where another program's results may be moved, in order of preference. The first place is beside the output folder,
 * or in the project's folder if that would be outside the project. The second serves where the first is read-only. It
 * is in the output folder, and hidden from the launchers that count or delete what they find there.
 */
export function asidePlaces({ outputDir, name, path }: Scenario, ending = LABEL): string[] {
  const projectDir = dirname(path);
  const holdsProject = shownPath(projectDir, outputDir) !== projectDir;
  const label = [...new Set(holdsProject ? [name] : [basename(outputDir), name]), ending].filter(Boolean).join('-');
  return [join(holdsProject ? projectDir : dirname(outputDir), label), join(outputDir, `.${ending}`)];
}

/** The first folder in a place has its plain name, and later ones end in -2, -3 and so on. */
export function asideFolder(place: string, number: number): string {
  return number === 1 ? place : `${place}-${number}`;
}

/** Those that hold results of this scenario, the latest first. */
export function asideFolders(scenario: Scenario): { path: string; number: number; withPlans: boolean }[] {
  const found = asidePlaces(scenario).flatMap((place) => {
    // The disk decides whether a name in another letter case is the same folder.
    const numbers = namesIn(dirname(place))
      .filter((name) => folded(name).startsWith(folded(basename(place))))
      .map((name) => Number(/-(\d{1,9})$/.exec(name)?.[1] ?? 1));
    return [...new Set(numbers)].flatMap((number) => {
      const path = asideFolder(place, number);
      const files = resultFilesIn(path, scenario.name);
      return files.length > 0 ? { path, number, withPlans: holdsPlans(files) } : [];
    });
  });
  return found.sort((a, b) => b.number - a.number);
}
