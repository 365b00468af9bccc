import * as Plot from '@observablehq/plot';
import { figure, share } from '../../base/figures.js';
import { COLOURS, type RunChart, type TargetChart, type TradeOffChart } from '../data.js';
import { axisOver, colourScale, widthOf } from './axis.js';

export const FRAME = { width: 990, style: { fontSize: '12px' } };
const LONGEST_NAME = 34;
const SHAPES = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross'];
/** In pixels: how much wider a short remark is in bold. */
const BOLD_ALLOWANCE = 12;

export function shortened(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 13)}…${name.slice(-12)}` : name;
}

export function targetChart({ rows, classes, edged, whole = 'total amount' }: TargetChart): Element {
  type Row = TargetChart['rows'][number];
  const bars = rows.flatMap(({ name, parts }) => {
    let end = 0;
    return parts.map((part, at) => ({ name, at, start: end, end: (end += part) }));
  });
  const remarked = rows.filter(({ remark }) => remark);
  const title = (row: Row): string =>
    [row.name, `Target: ${share(row.target)}`, `Held: ${share(row.held)}`, ...row.details].join('\n');
  // A contribution above 1 can count for more than there is.
  const most = Math.max(1, ...rows.map(({ held }) => held));
  return Plot.plot({
    ...FRAME,
    height: Math.max(50 + 18 * rows.length, 62 + 16 * rows.length),
    marginLeft: widthOf(rows.map(({ name }) => shortened(name))),
    ...(remarked.length > 0 && { marginRight: widthOf(remarked.map(({ remark = '' }) => remark)) + BOLD_ALLOWANCE }),
    marginBottom: 40,
    x: {
      label: `Share of the feature's ${whole}`,
      tickFormat: share,
      grid: true,
      domain: [
        0,
        Math.min(most, Math.max(0.01, ...rows.flatMap((row) => [row.held, row.target]).map((value) => 1.05 * value))),
      ],
      clamp: true,
    },
    y: {
      label: null,
      domain: rows.map(({ name }) => name),
      tickFormat: shortened,
    },
    color: { legend: true, ...colourScale([...classes, { label: 'Target', colour: '#000' }]) },
    marks: [
      Plot.barX(bars, { y: 'name', x1: 'start', x2: 'end', fill: 'at', insetTop: 1, insetBottom: 1 }),
      Plot.tickX(edged ? rows : [], { y: 'name', x: 'target', stroke: '#fff', strokeWidth: 6 }),
      Plot.tickX(rows, { y: 'name', x: 'target', stroke: () => classes.length, strokeWidth: 3 }),
      Plot.text(remarked, {
        y: 'name',
        x: 'target',
        text: 'remark',
        textAnchor: 'start',
        dx: 8,
        fontWeight: 'bold',
      }),
      Plot.tip(rows, Plot.pointerY({ y: 'name', x: 'held', title })),
    ],
  });
}

export function runChart({ rows, bound, marks }: RunChart): Element {
  type Row = RunChart['rows'][number];
  const groups = [...new Set(rows.map(({ group }) => group))];
  const palette = [COLOURS.blue, COLOURS.orange, COLOURS.green, COLOURS.purple, COLOURS.sky];
  const title = (row: Row): string =>
    `Run ${row.run}, ${row.group.toLowerCase()}\nObjective: ${figure(row.objective)}\nCost: ${figure(row.cost)}\nTargets missed: ${row.missed}`;
  const byShape = marks === 'shapes';
  const dots = { x: 'run', y: 'objective', r: rows.length > 200 ? 2 : 5, ...(byShape && { symbol: 'group' }) };
  const paint = byShape ? '#000' : 'group';
  const colours = groups.map((group, at) => (group.startsWith('Cluster') ? palette[at] : COLOURS.dark));
  const key = { legend: true, domain: groups };
  const bounds = bound === null ? [] : [bound];
  const y = axisOver([...bounds, ...rows.map(({ objective }) => objective)], 6);
  return Plot.plot({
    ...FRAME,
    height: 320,
    marginLeft: y.labelWidth,
    marginTop: 30,
    marginBottom: 40,
    inset: 12,
    x: { label: 'Run', interval: 1, type: 'linear', tickFormat: figure },
    y: { label: 'Objective', grid: true, ...y.scale },
    ...(byShape
      ? { symbol: { ...key, range: SHAPES, fill: paint, stroke: 'none' } }
      : { color: { ...key, range: colours } }),
    marks: [
      Plot.ruleY(bounds, { strokeDasharray: '5 3' }),
      Plot.text(bounds, { y: (value: number) => value, text: () => 'Proven bound', frameAnchor: 'right', dy: -9 }),
      Plot.dot(
        rows.filter(({ missed }) => missed === 0),
        { ...dots, fill: paint },
      ),
      Plot.dot(
        rows.filter(({ missed }) => missed > 0),
        { ...dots, stroke: paint },
      ),
      Plot.tip(rows, Plot.pointer({ x: 'run', y: 'objective', title })),
    ],
  });
}

export function tradeOffChart({ rows, labels }: TradeOffChart): Element {
  type Row = TradeOffChart['rows'][number];
  const title = (row: Row): string =>
    `${labels.step} ${row.step}\n${labels.x}: ${figure(row.x)}\n${labels.y}: ${figure(row.y)}\nProven gap: ${row.gap}`;
  const kindOf = ({ recommended }: Row): string =>
    recommended ? 'Recommended' : `One ${labels.step}, with its proven gap`;
  const span = (key: 'x' | 'y'): number =>
    Math.max(...rows.map((row) => row[key])) - Math.min(...rows.map((row) => row[key])) || 1;
  const crowds = (a: Row, b: Row): boolean =>
    Math.abs(a.x - b.x) < 0.12 * span('x') && Math.abs(a.y - b.y) < 0.04 * span('y');
  const labelled = rows
    .toSorted((a, b) => Number(b.recommended) - Number(a.recommended))
    .reduce((kept: Row[], row) => (kept.some((other) => crowds(row, other)) ? kept : [...kept, row]), []);
  const [x, y] = [
    axisOver(
      rows.map((row) => row.x),
      5,
    ),
    axisOver(
      rows.map((row) => row.y),
      10,
    ),
  ];
  const labelOf = ({ step, gap }: Row): string => `${step} (${gap})`;
  return Plot.plot({
    ...FRAME,
    height: 480,
    marginLeft: Math.max(y.labelWidth, x.labelWidth / 2),
    marginRight: Math.max(x.labelWidth / 2, widthOf(labelled.map(labelOf))),
    marginTop: 30,
    marginBottom: 40,
    inset: 20,
    x: { label: labels.x, grid: true, ...x.scale },
    y: { label: labels.y, grid: true, ...y.scale },
    color: {
      legend: true,
      domain: [...new Set(rows.toSorted((a, b) => Number(a.recommended) - Number(b.recommended)).map(kindOf))],
      range: [COLOURS.blue, COLOURS.vermilion],
    },
    marks: [
      Plot.line(rows, { x: 'x', y: 'y', stroke: '#bbb' }),
      Plot.dot(rows, { x: 'x', y: 'y', fill: kindOf, r: 5 }),
      Plot.text(labelled, {
        x: 'x',
        y: 'y',
        text: labelOf,
        textAnchor: 'start',
        dx: 9,
        dy: -9,
      }),
      Plot.tip(rows, Plot.pointer({ x: 'x', y: 'y', title })),
    ],
  });
}
