import * as Plot from '@observablehq/plot';
import { quantity, share } from '../../base/figures.js';
import { COLOURS } from '../colours.js';
import type { FailureChart, Histogram } from '../data.js';
import { numeral } from '../words/numerals.js';
import { axisAcross, axisOver, FOOT, FRAME, namedRows, titled, titledAcross, widthOf } from './axis.js';
import { DASHED_LINE, legendOf } from './legend.js';

/** In pixels: two histograms stand side by side. */
const HALF_WIDTH = 450;
const MOST_BINS = 24;

export function histogram({ label, format, values, reach = [], doubt, ofMisses }: Histogram): Element[] {
  const show = format === 'share' ? share : numeral;
  const isCount = format === 'count';
  // The axis always holds 0, which stands for no harm.
  const all = [0, ...values, ...reach];
  const [least, most] = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  const span = isCount ? Math.max(4, most) : most - least || 0.01;
  const width = isCount ? Math.ceil(span / MOST_BINS) : span / MOST_BINS;
  const start = isCount ? -0.5 : -width / 2;
  const bins = new Map<number, number[]>();
  for (const value of values.toSorted((a, b) => a - b)) {
    const at = Math.floor((value - start) / width);
    (bins.get(at) ?? bins.set(at, []).get(at))?.push(value);
  }
  const bars = Array.from(bins, ([at, held]) => ({
    from: start + at * width,
    to: start + (at + 1) * width,
    trials: held.length,
    colour: ofMisses && held[held.length - 1] > 0 ? COLOURS.missed : COLOURS.trials,
    title: `${[...new Set([held[0], held[held.length - 1]].map(show))].join(' to ')}: ${quantity(held.length, 'trial')}`,
  }));
  const domain = [isCount ? start : least - width, least + span + width];
  const x = axisAcross(domain, HALF_WIDTH - 100, show);
  const ticks = x.scale.ticks.filter((tick) => !isCount || (Number.isInteger(tick) && tick >= 0));
  const y = axisOver([0, ...bars.map(({ trials }) => trials)], 5);
  const band = doubt === undefined ? [] : [{ from: Math.max(domain[0], -doubt), to: Math.min(domain[1], doubt) }];
  const chart = Plot.plot({
    ...FRAME,
    width: HALF_WIDTH,
    height: 260,
    marginLeft: Math.max(y.labelWidth + 10, x.labelWidth / 2),
    marginRight: x.labelWidth / 2,
    marginTop: 30,
    marginBottom: FOOT,
    color: { type: 'identity' },
    x: { ...titledAcross(label), domain, ticks, tickFormat: show },
    y: { ...titled('Trials'), grid: true, ...y.scale, ticks: y.scale.ticks.filter(Number.isInteger) },
    marks: [
      Plot.rect(band, { x1: 'from', x2: 'to', fill: COLOURS.doubt }),
      Plot.rectY(bars, {
        x1: 'from',
        x2: 'to',
        y: 'trials',
        fill: 'colour',
        insetLeft: 0.5,
        insetRight: 0.5,
        title: 'title',
        tip: true,
      }),
      Plot.ruleY([0]),
      Plot.ruleX(isCount || ofMisses ? [] : [0], { strokeDasharray: '5 3' }),
    ],
  });
  const kinds = [
    { label: ofMisses ? 'No target missed' : 'Trials', colour: COLOURS.trials },
    { label: 'Some target missed', colour: COLOURS.missed },
  ];
  return [
    chart,
    legendOf([
      ...kinds.filter(({ colour }) => bars.some((bar) => bar.colour === colour)),
      ...(isCount || ofMisses ? [] : [{ label: 'No change', drawing: DASHED_LINE }]),
      ...band.map(() => ({ label: 'Too small to tell', colour: COLOURS.doubt })),
    ]),
  ];
}

export function failureChart({ rows }: FailureChart): Element[] {
  const placed = rows.map((row, at) => ({ ...row, at }));
  const y = namedRows(rows.map(({ name }) => name));
  return [
    Plot.plot({
      ...FRAME,
      height: 8 + y.height + FOOT,
      marginTop: 8,
      marginLeft: y.labelWidth,
      marginRight: widthOf(rows.map(({ detail }) => detail)),
      marginBottom: FOOT,
      x: {
        ...titledAcross('Share of trials in which the target is missed'),
        domain: [0, 1],
        ticks: 5,
        tickFormat: share,
        grid: true,
      },
      y: y.scale,
      marks: [
        Plot.barX(placed, { y: 'at', x: 'share', fill: COLOURS.missed, title: 'name' }),
        Plot.text(placed, { y: 'at', x: 'share', text: 'detail', textAnchor: 'start', dx: 6 }),
      ],
    }),
  ];
}
