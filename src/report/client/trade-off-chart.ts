import * as Plot from '@observablehq/plot';
import { clamp } from '../../base/arrays.js';
import { COLOURS } from '../colours.js';
import type { TradeOffChart } from '../data.js';
import { numeral } from '../words/numerals.js';
import { axisAcross, axisOver, FONT_SIZE, FOOT, FRAME, textWidth, titled, titledAcross } from './axis.js';
import { DASHED_LINE, legendOf } from './legend.js';
import { along, placeLabels, type Box } from './placing.js';

type Row = TradeOffChart['rows'][number];
type Spot = Record<'x' | 'y', number>;

/** In pixels. */
const [HEIGHT, HEAD, INSET, DOT, RING] = [480, 30, 34, 4.5, 9];
/** To the right of the last point, for its label. */
const LABEL_ROOM = 90;
const GUIDE = '#999';

export function tradeOffChart({ rows, labels, extremes = [] }: TradeOffChart): Element[] {
  const spots = [...rows, ...extremes];
  const [xs, ys] = [spots.map(({ x }) => x), spots.map(({ y }) => y)];
  const y = axisOver(ys, 8);
  const x = axisAcross(xs, FRAME.width - y.labelWidth - 200);
  const [left, right] = [
    Math.max(y.labelWidth, x.labelWidth / 2),
    FRAME.width - Math.max(LABEL_ROOM, x.labelWidth / 2),
  ];
  const bottom = HEIGHT - FOOT;
  const across = linear(xs, left + INSET, right - INSET);
  const down = linear(ys, bottom - INSET, HEAD + INSET);
  const pixelOf = (spot: Spot): Spot => ({ x: across(spot.x), y: down(spot.y) });

  const names = namesOf(rows, labels.short, pixelOf);
  const boxes = placeLabels(
    names.map(({ text, ...spot }) => ({ ...spot, width: textWidth(text) + 6, height: FONT_SIZE + 5 })),
    [
      ...spots.map((spot) => ({ ...pixelOf(spot), width: 2 * DOT + 2, height: 2 * DOT + 2 })),
      ...along(rows.map(pixelOf)),
      ...along(extremes.map(pixelOf)),
    ],
    { x: (left + FRAME.width) / 2, y: (HEAD + bottom) / 2, width: FRAME.width - left, height: bottom - HEAD },
  );
  const placed = names.flatMap((name, at) => (boxes[at] ? { ...name, box: boxes[at] } : []));
  const inPixels = (pick: (label: (typeof placed)[number]) => number): Plot.ChannelValueSpec => ({
    value: placed.map(pick),
    scale: null,
  });

  const recommended = rows.filter((row) => row.recommended);
  const title = (row: Row): string =>
    `${labels.step} ${row.step}\n${labels.x}: ${numeral(row.x)}\n${labels.y}: ${numeral(row.y)}\nProven gap: ${row.gap}`;
  const chart = Plot.plot({
    ...FRAME,
    height: HEIGHT,
    marginLeft: left,
    marginRight: FRAME.width - right,
    marginTop: HEAD,
    marginBottom: FOOT,
    inset: INSET,
    x: { ...titledAcross(labels.x), grid: true, ...x.scale },
    y: { ...titled(labels.y), grid: true, ...y.scale },
    marks: [
      Plot.line(extremes, {
        x: 'x',
        y: 'y',
        strokeWidth: 1,
        strokeDasharray: '5 3',
        ariaDescription: 'Line between the extremes',
      }),
      Plot.link(placed, {
        x1: inPixels((label) => label.x),
        y1: inPixels((label) => label.y),
        x2: inPixels((label) => nearestIn(label.box, label).x),
        y2: inPixels((label) => nearestIn(label.box, label).y),
        stroke: GUIDE,
        strokeWidth: 0.75,
      }),
      Plot.dot(extremes, { x: 'x', y: 'y', fill: '#fff', stroke: COLOURS.ink, strokeWidth: 1, r: 3 }),
      Plot.line(rows, { x: 'x', y: 'y', stroke: COLOURS.ink }),
      Plot.dot(rows, { x: 'x', y: 'y', fill: COLOURS.ink, r: DOT }),
      Plot.dot(recommended, { x: 'x', y: 'y', stroke: COLOURS.ink, strokeWidth: 2, r: RING }),
      Plot.text(placed, {
        x: inPixels(({ box }) => box.x),
        y: inPixels(({ box }) => box.y),
        text: 'text',
        fill: COLOURS.ink,
        stroke: '#fff',
      }),
      Plot.tip(rows, Plot.pointer({ x: 'x', y: 'y', title })),
    ],
  });
  const ring =
    '<circle cx="12" cy="7" r="3"/><circle cx="12" cy="7" r="6" fill="none" stroke="#000" stroke-width="1.5"/>';
  return [
    chart,
    legendOf([
      {
        label: 'The best plan found for each value',
        drawing: '<path d="M0 7H24" stroke="#000"/><circle cx="12" cy="7" r="4"/>',
      },
      ...recommended.map(() => ({ label: 'Recommended', drawing: ring })),
      ...(extremes.length > 0 ? [{ label: 'Straight line between the two extremes', drawing: DASHED_LINE }] : []),
    ]),
  ];
}

/** The scale that Plot gives these values between two pixels. */
function linear(values: readonly number[], start: number, end: number): (value: number) => number {
  const scale = Plot.scale({
    x: { type: 'linear', domain: [Math.min(...values), Math.max(...values)], range: [start, end] },
  });
  return (value) => scale.apply(value) as number;
}

/** A label for each point, with the recommended one first. Steps that fall on one spot share a label: `BLM 0 to 0.1`. */
function namesOf(rows: readonly Row[], noun: string, pixelOf: (spot: Spot) => Spot): (Spot & { text: string })[] {
  const groups: { spot: Spot; members: Row[] }[] = [];
  for (const row of rows) {
    const [spot, last] = [pixelOf(row), groups.at(-1)];
    const joins =
      last &&
      !row.recommended &&
      !last.members[0].recommended &&
      Math.hypot(spot.x - last.spot.x, spot.y - last.spot.y) < DOT;
    if (joins) last.members.push(row);
    else groups.push({ spot, members: [row] });
  }
  return groups
    .toSorted((a, b) => Number(b.members[0].recommended) - Number(a.members[0].recommended))
    .map(({ spot, members }) => {
      const steps = new Set([members[0].step, members[members.length - 1].step]);
      return { ...spot, text: `${noun} ${[...steps].join(' to ')}${members[0].recommended ? ', recommended' : ''}` };
    });
}

function nearestIn({ x, y, width, height }: Box, spot: Spot): Spot {
  return { x: clamp(spot.x, x - width / 2, x + width / 2), y: clamp(spot.y, y - height / 2, y + height / 2) };
}
