import * as Plot from '@observablehq/plot';
import { figure, share } from '../../base/figures.js';
import { COLOURS } from '../colours.js';
import type { RunChart, TargetChart } from '../data.js';
import { numeral, withUnit } from '../words/numerals.js';
import { axisAcross, axisOver, FOOT, FRAME, namedRows, titled, titledAcross, widthOf } from './axis.js';
import { DASHED_LINE, legendOf, type Sign } from './legend.js';

/** In pixels: how much wider a short remark is in bold. */
const BOLD_ALLOWANCE = 12;
const TARGET_SIGN: Sign = { label: 'Target', drawing: '<path d="M12 0V14" stroke="#000" stroke-width="3"/>' };

/** Plot's name for each shape, and its outline in a legend. */
const SHAPES = [
  ['circle', 'M7 7a5 5 0 1 0 10 0a5 5 0 1 0-10 0'],
  ['square', 'M7.5 2.5h9v9h-9z'],
  ['triangle', 'M12 1l6 11h-12z'],
  ['diamond', 'M12 0l4 7l-4 7l-4-7z'],
  ['star', 'M12 0l1.6 5h5.4l-4.4 3.2l1.7 5.2l-4.3-3.2l-4.3 3.2l1.7-5.2l-4.4-3.2h5.4z'],
  ['cross', 'M10 1h4v4h4v4h-4v4h-4v-4h-4v-4h4z'],
] as const;

export function targetChart({ rows, classes, edged, whole = 'total amount' }: TargetChart): Element[] {
  const placed = rows.map((row, at) => ({ ...row, at }));
  const bars = placed.flatMap(({ at, parts }) => {
    let end = 0;
    return parts.map((part, kind) => ({ at, colour: classes[kind].colour, start: end, end: (end += part) }));
  });
  const remarked = placed.filter(({ remark }) => remark);
  const title = (row: TargetChart['rows'][number]): string =>
    [row.name, `Target: ${share(row.target)}`, `Held: ${share(row.held)}`, ...row.details].join('\n');
  // A contribution above 1 can count for more than there is.
  const ceiling = Math.max(1, ...rows.map(({ held }) => held));
  const most = Math.min(ceiling, Math.max(0.01, ...rows.map(({ held, target }) => 1.05 * Math.max(held, target))));
  const y = namedRows(rows.map(({ name }) => name));
  const x = axisAcross([0, most], FRAME.width - y.labelWidth - 100, share);
  const chart = Plot.plot({
    ...FRAME,
    height: 8 + y.height + FOOT,
    marginTop: 8,
    marginLeft: y.labelWidth,
    marginRight: Math.max(x.labelWidth / 2, widthOf(remarked.map(({ remark = '' }) => remark)) + BOLD_ALLOWANCE),
    marginBottom: FOOT,
    x: {
      ...titledAcross(`Share of the feature's ${whole}`),
      ...x.scale,
      grid: true,
      domain: [0, most],
      clamp: true,
    },
    y: y.scale,
    color: { type: 'identity' },
    marks: [
      Plot.barX(bars, { y: 'at', x1: 'start', x2: 'end', fill: 'colour', insetTop: 1, insetBottom: 1 }),
      Plot.tickX(edged ? placed : [], { y: 'at', x: 'target', stroke: '#fff', strokeWidth: 6 }),
      Plot.tickX(placed, { y: 'at', x: 'target', stroke: COLOURS.ink, strokeWidth: 3 }),
      Plot.text(remarked, {
        y: 'at',
        x: ({ held, target }: TargetChart['rows'][number]) => Math.max(held, target),
        text: 'remark',
        textAnchor: 'start',
        dx: 8,
        fontWeight: 'bold',
      }),
      Plot.tip(placed, Plot.pointerY({ y: 'at', x: 'held', title })),
    ],
  });
  const used = classes.filter(({ colour }) => bars.some((bar) => bar.colour === colour && bar.end > bar.start));
  return [chart, legendOf([...used, TARGET_SIGN])];
}

export function runChart({ rows, bound, costUnit }: RunChart): Element[] {
  type Row = RunChart['rows'][number];
  const groups = [...new Set(rows.map(({ group }) => group))];
  const title = (row: Row): string =>
    `Run ${row.run}, ${row.group.toLowerCase()}\nObjective: ${numeral(row.objective)}\nCost: ${withUnit(row.cost, costUnit)}\nTargets missed: ${row.missed}`;
  const dots = { x: 'run', y: 'objective', r: rows.length > 200 ? 2 : 5, symbol: 'group' };
  const bounds = bound === null ? [] : [bound];
  const runs = rows.map(({ run }) => run);
  const y = axisOver([...bounds, ...rows.map(({ objective }) => objective)], 6);
  const missing = rows.filter(({ missed }) => missed > 0);
  const chart = Plot.plot({
    ...FRAME,
    height: 300,
    marginLeft: y.labelWidth,
    marginTop: 30,
    marginBottom: FOOT,
    inset: 12,
    x: {
      ...titledAcross('Run'),
      ticks: axisOver(runs, 10).scale.ticks.filter(Number.isInteger),
      tickFormat: figure,
    },
    y: { ...titled('Objective'), grid: true, ...y.scale },
    symbol: { domain: groups, range: SHAPES.map(([name]) => name) },
    marks: [
      Plot.ruleY(bounds, { strokeDasharray: '5 3' }),
      Plot.dot(
        rows.filter(({ missed }) => missed === 0),
        { ...dots, fill: COLOURS.ink },
      ),
      Plot.dot(missing, { ...dots, stroke: COLOURS.missed }),
      Plot.tip(rows, Plot.pointer({ x: 'run', y: 'objective', title })),
    ],
  });
  const hollow = `<path d="${SHAPES[0][1]}" fill="none" stroke="${COLOURS.missed}" stroke-width="1.5"/>`;
  return [
    chart,
    legendOf([
      ...groups.map((label, at) => ({ label, drawing: `<path d="${SHAPES[at][1]}"/>` })),
      ...(missing.length > 0 ? [{ label: 'Hollow: misses a target that could be met', drawing: hollow }] : []),
      ...bounds.map(() => ({ label: 'Proven bound', drawing: DASHED_LINE })),
    ]),
  ];
}
