import { countTargets } from '../../analysis/coverage.js';
import { figure, quantity } from '../../base/figures.js';
import { listed } from '../../base/listed.js';
import { sumOf } from '../../base/sparse.js';
import type { Project } from '../../project/project.js';
import { numeral, withUnit } from '../words/numerals.js';
import type { Captions } from '../words/captions.js';
import { termName } from '../words/plain.js';
import { gapOf, stepOf, type Result, type TradeOff } from './trade-off.js';

/** What is varied, as it stands within a sentence. */
export function nounOf({ varied }: TradeOff): string {
  return varied.name === 'blm' ? 'BLM' : termName(varied.label).replace(/^./, (letter) => letter.toLowerCase());
}

function valueOf({ varied }: TradeOff, value: number, { costUnit }: Captions): string {
  return varied.name === 'budget' ? withUnit(value, costUnit) : stepOf(varied, value, numeral);
}

/** `BLM 0.1`, or `Budget A$500`. */
export function stepName(tradeOff: TradeOff, value: number, captions: Captions): string {
  return `${termName(tradeOff.varied.label)} ${valueOf(tradeOff, value, captions)}`;
}

/** What was varied, what that did, and what is recommended. */
export function openingOf(tradeOff: TradeOff, captions: Captions): string[] {
  const { varied, points, recommended } = tradeOff;
  const isBlm = varied.name === 'blm';
  const noun = nounOf(tradeOff);
  const solved = points.flatMap(({ value, project, result }) =>
    result ? { value, ...result.evaluation, ...countTargets(project, result.evaluation) } : [],
  );
  const failed = points.flatMap(({ value, result }) => (result ? [] : valueOf(tradeOff, value, captions)));
  const [first, last] = [solved[0], solved[solved.length - 1]];
  const change = (what: string, from: number, to: number, unit: string | undefined): string =>
    numeral(from) === numeral(to)
      ? `the ${what} stays at ${withUnit(from, unit)}`
      : `the ${what} ${to > from ? 'rises' : 'falls'} from ${withUnit(from, unit)} to ${withUnit(to, unit)}`;
  const changes = (): string[] => [
    change('cost', first.cost, last.cost, captions.costUnit),
    ...(isBlm ? [change('boundary', first.connectivity, last.connectivity, captions.lengthUnit)] : []),
    ...(first.met === last.met ? [] : [change('number of targets met', first.met, last.met, undefined)]),
  ];
  const subject = isBlm ? 'boundary length modifier (BLM), which sets how much a compact plan is worth' : noun;
  return [
    `A plan was sought for ${quantity(points.length, 'value')} of the ${subject}.`,
    ...(solved.length > 1
      ? [
          `As the ${noun} goes from ${valueOf(tradeOff, first.value, captions)} to ${valueOf(tradeOff, last.value, captions)}, ${listed(changes())}.`,
        ]
      : []),
    ...(failed.length > 0 ? [`No plan was found with the ${noun} at ${listed(failed)}.`] : []),
    ...(recommended === undefined
      ? []
      : [`A BLM of ${numeral(recommended)} is recommended as a balance of the two, but let the maps decide.`]),
  ];
}

/** How to read the dashed line. */
export function describeRecommendation({ recommended, extremes }: TradeOff): string[] {
  if (recommended === undefined || !extremes) return [];
  return [
    'The dashed line joins two extremes: the best plan found when boundary is ignored, and the plan of least boundary found.',
    "Cohon's method takes that line's slope as the BLM, which aims at the point where the curve is furthest from the line.",
  ];
}

export function describeOuterEdges({ points }: TradeOff, { lengthUnit }: Captions): string[] {
  const { zones, links } = points[0].project;
  const outer = zones ? sumOf(links.outerEdges) : 0;
  if (outer === 0) return [];
  return [
    `Each boundary includes ${withUnit(outer, lengthUnit)} of outer edges, which every plan pays for. The gaps are net of that.`,
  ];
}

/** The caption of one step's map. */
export function describeStep(project: Project, result: Result, { costUnit, lengthUnit }: Captions): string {
  const { cost, connectivity } = result.evaluation;
  const { met, all } = countTargets(project, result.evaluation);
  const gap = gapOf(result);
  return [
    `Cost ${withUnit(cost, costUnit)}, boundary ${withUnit(connectivity, lengthUnit)}.`,
    ...(met < all ? [`Meets ${figure(met)} of ${quantity(all, 'target')}.`] : []),
    gap === 'optimal' ? 'Proven optimal.' : gap === 'none' ? 'No proven gap.' : `Proven gap ${gap}.`,
  ].join(' ');
}
