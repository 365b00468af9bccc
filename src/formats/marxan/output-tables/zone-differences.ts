import { meets, type ZonedProject } from '../../../project/project.js';
import { heldTowards, type ZonedEvaluation } from '../../../project/zones/evaluate.js';
import { zoneTargetsOf, type ZoneTarget } from '../../../project/zones/measures.js';
import type { MarxanProject } from '../scenario.js';

/** A notice of each place where MarZone 4 would write something else for the same plans, because of a fault of its own. */
export function differencesFromMarZone(
  project: ZonedProject & Pick<MarxanProject, 'scenario'>,
  evaluations: readonly ZonedEvaluation[],
): string[] {
  const { features, zones } = project;
  const { save } = project.scenario;
  const targets = zoneTargetsOf(project);
  const inSomeRun = (test: (missed: readonly ZoneTarget[], run: ZonedEvaluation) => boolean): boolean =>
    [...new Set(evaluations)].some((run) =>
      test(
        targets.filter((own) => !meets(heldTowards(own, run), own.target)),
        run,
      ),
    );
  const hasSummary = save.summary !== 0;
  const hasTargetTables = save.targets !== 0 && save.best + save.run > 0;
  const differences: [applies: boolean, text: string][] = [
    [[save.best, save.run, save.frequency].includes(1), 'plans and _ssoln are not empty in save code 1'],
    [hasSummary, 'Planning Units in _sum is the number of units, not 0'],
    [
      hasTargetTables && targets.every(({ zone }) => zone === undefined),
      "the rows of _mv keep their zones' columns without zone targets",
    ],
    [
      hasTargetTables && zones.unitContributions !== undefined,
      "each zone's contributing amount in _mv follows the contributions of its units",
    ],
    [
      (hasSummary || hasTargetTables) && inSomeRun(partlyMeetsOccurrences),
      'a partly met occurrence target counts in proportion in Penalty and MPM',
    ],
    [
      hasSummary && inSomeRun(hidesLeastShare),
      'MPM in _sum covers every target of a feature that misses an overall one',
    ],
    [features.proportions.some((share) => share > 0), 'targetarea in the total areas includes prop'],
  ];
  const found = differences.flatMap(([applies, text]) => (applies ? text : []));
  return found.length === 0 ? [] : [`Unlike in MarZone 4's files, ${found.join('; ')}.`];
}

function partlyMeetsOccurrences(missed: readonly ZoneTarget[], run: ZonedEvaluation): boolean {
  return missed.some((own) => own.kind === 'occurrences' && heldTowards(own, run) > 0);
}

/** MarZone looks no further in a feature once it misses an overall target. */
function hidesLeastShare(missed: readonly ZoneTarget[], run: ZonedEvaluation): boolean {
  const ended = new Set<number>();
  let least = 1;
  for (const own of missed) {
    if (ended.has(own.feature)) continue;
    least = Math.min(least, heldTowards(own, run) / own.target);
    if (own.zone === undefined) ended.add(own.feature);
  }
  return missed.length > 0 && least > run.leastShareMet;
}
