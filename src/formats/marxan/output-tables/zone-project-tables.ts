import { sumLines } from '../../../base/sparse.js';
import { countOccurrences } from '../../../project/evaluate.js';
import type { ZonedProject } from '../../../project/project.js';
import { zoneBasePenalties } from '../../../project/zones/base-penalty.js';
import { lines, type Content } from '../../writing/write-files.js';
import type { SaveCode } from '../scenario.js';
import { linesWithNames, type NamedProject } from './cells.js';
import { TOTAL_AREA_COLUMNS } from './project-tables.js';
import { FOUR_SPACES, sixDigits } from './zone-cells.js';

/** `_penalty`: each feature's base penalty. */
export function* zonePenaltyTable(project: ZonedProject, code: SaveCode): Content {
  const { count, ids } = project.features;
  const penalties = zoneBasePenalties(project);
  const separator = code === 3 ? ',' : FOUR_SPACES;
  yield `spid${separator}penalty\n`;
  yield* lines(count, (feature) => `${ids[feature]}${separator}${sixDigits(penalties[feature])}`);
}

/** `_totalareas` and MarZoneTotalAreas.csv, always with commas. No zone is the reserve, so nothing is reserved or excluded. */
export function* zoneTotalAreasTable(project: ZonedProject): Content {
  const { units, features, amounts } = project;
  const totals = sumLines(amounts, features.count);
  const occurrences = countOccurrences(project, new Uint8Array(units.count).fill(1));
  yield `${TOTAL_AREA_COLUMNS}\n`;
  yield* lines(features.count, (feature) =>
    [
      ...[features.ids[feature], feature],
      ...[totals[feature], 0, 0, features.targets[feature]].map(sixDigits),
      ...[occurrences[feature], 0, 0, features.occurrenceTargets[feature]],
    ].join(),
  );
}

/** `_spec.csv`: the features as they were understood. The last six columns belong to MarZone's search, which leaves them 0. */
export function* zoneFeatureTable(project: ZonedProject & NamedProject): Content {
  const { features } = project;
  const penalties = zoneBasePenalties(project);
  yield 'i,name,type,sname,target,prop,targetocc,spf,penalty,amount,occurrence,clumps,target2,richness,offset\n';
  yield* linesWithNames(project, (feature, nameOf) =>
    [
      ...[feature, features.ids[feature], features.types[feature], nameOf(feature)],
      ...[features.targets[feature], Math.max(0, features.proportions[feature])].map(sixDigits),
      features.occurrenceTargets[feature],
      ...[features.penaltyFactors[feature], penalties[feature]].map(sixDigits),
      '0,0,0,0,0,0',
    ].join(),
  );
}
