import { figure } from '../../base/figures.js';
import { inBlocks, tradeOffRows } from '../../report/sweep/table.js';
import { remarksOn, type TradeOff } from '../../report/sweep/trade-off.js';
import { describeOuterEdges } from '../../report/sweep/words.js';
import type { Captions } from '../../report/words/captions.js';
import { aligned } from '../common/print.js';

const COLUMNS = 80;
/** Two such headings fit side by side. */
const LONGEST_HEADING = 39;

/** The table, in as many parts as a terminal needs, each followed by an empty line. */
export function tableOf(tradeOff: TradeOff, captions: Captions): string[] {
  const [header, ...rows] = tradeOffRows(tradeOff, captions, figure);
  const brief = header.map((heading) =>
    shortened(heading.replace(/^Proven (.)/, (_, first: string) => first.toUpperCase())),
  );
  return inBlocks([brief, ...rows], COLUMNS, false).flatMap((block) => [...aligned(block, 0), '']);
}

function shortened(heading: string): string {
  return heading.length > LONGEST_HEADING
    ? `${heading.slice(0, LONGEST_HEADING - 15)}...${heading.slice(-12)}`
    : heading;
}

export function findingsOf(tradeOff: TradeOff, captions: Captions): string[] {
  const { recommended } = tradeOff;
  return [
    ...describeOuterEdges(tradeOff, captions),
    ...remarksOn(tradeOff),
    ...(recommended === undefined
      ? []
      : [`Cohon's method recommends BLM ${recommended}, as a balance of cost and boundary.`]),
  ];
}
