import * as Plot from '@observablehq/plot';
import { figure, quantity, share } from '../../base/figures.js';
import { COLOURS, type FailureChart, type Histogram } from '../data.js';
import { axisOver, widthOf } from './axis.js';
import { FRAME, shortened } from './charts.js';

const MOST_BINS = 24;

export function histogram({ label, format, values, reach = [], doubt }: Histogram): Element {
  const show = format === 'share' ? share : figure;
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
    title: `${[...new Set([held[0], held[held.length - 1]].map(show))].join(' to ')}: ${quantity(held.length, 'trial')}`,
  }));
  const domain = [isCount ? start : least - width, least + span + width];
  const x = axisOver(domain, 5).scale.ticks.filter((tick) => !isCount || (Number.isInteger(tick) && tick >= 0));
  const y = axisOver([0, ...bars.map(({ trials }) => trials)], 5);
  const band = doubt === undefined ? [] : [{ from: Math.max(domain[0], -doubt), to: Math.min(domain[1], doubt) }];
  return Plot.plot({
    ...FRAME,
    width: 490,
    height: 260,
    marginLeft: y.labelWidth + 10,
    marginTop: 30,
    marginBottom: 40,
    x: { label, domain, ticks: x, tickFormat: show },
    y: { label: 'Trials', grid: true, ...y.scale, ticks: y.scale.ticks.filter(Number.isInteger) },
    marks: [
      Plot.rect(band, { x1: 'from', x2: 'to', fill: COLOURS.light }),
      Plot.rectY(bars, {
        x1: 'from',
        x2: 'to',
        y: 'trials',
        fill: COLOURS.blue,
        insetLeft: 0.5,
        insetRight: 0.5,
        title: 'title',
        tip: true,
      }),
      Plot.ruleY([0]),
      Plot.ruleX(isCount ? [] : [0], { strokeDasharray: '5 3' }),
    ],
  });
}

export function failureChart({ rows }: FailureChart): Element {
  const names = rows.map(({ name }) => name);
  return Plot.plot({
    ...FRAME,
    height: 60 + 18 * rows.length,
    marginLeft: widthOf(names.map(shortened)),
    marginRight: widthOf(rows.map(({ detail }) => detail)),
    marginBottom: 40,
    x: {
      label: 'Share of trials in which the target is missed',
      labelAnchor: 'center',
      domain: [0, 1],
      tickFormat: share,
      grid: true,
    },
    y: { label: null, domain: names, tickFormat: shortened },
    marks: [
      Plot.barX(rows, { y: 'name', x: 'share', fill: COLOURS.vermilion, title: 'name' }),
      Plot.text(rows, { y: 'name', x: 'share', text: 'detail', textAnchor: 'start', dx: 6 }),
    ],
  });
}
