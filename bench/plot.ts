import { highsAttempt, ourAttempt, type Attempt } from './comparisons.js';
import type { CaseResults, Results } from './results.js';
import { runsOf, type Suite } from './suites.js';

/** A time. If it is not `finished`, the run was stopped then. */
interface Point {
  readonly seconds: number;
  readonly finished: boolean;
}

interface Panel {
  readonly title: string;
  readonly rival: string;
  readonly colour: string;
  /** Ours, then the rival's. */
  readonly points: (one: CaseResults) => (Point | undefined)[];
}

/** The suites that the panels show. */
export const PLOTTED_SUITES: readonly Suite[] = ['default', 'gap-1'];

const OUR_COLOUR = '#0072b2';
const [LABELS, PANEL, GUTTER, TOP, ROW, BOTTOM] = [170, 320, 40, 60, 22, 52];

const finishedIn = (seconds: number | undefined): Point | undefined =>
  seconds === undefined ? undefined : { seconds, finished: true };

function pointOf(attempt: Attempt | undefined): Point | undefined {
  if (attempt?.seconds !== undefined) return finishedIn(attempt.seconds);
  return attempt?.run.seconds === undefined ? undefined : { seconds: attempt.run.seconds, finished: false };
}

const PANELS: readonly Panel[] = [
  {
    title: 'Default settings, all runs',
    rival: 'Marxan',
    colour: '#d55e00',
    points: ({ runs }) => [finishedIn(runs.default?.seconds), finishedIn(runs.marxan?.seconds)],
  },
  {
    title: 'One plan, proven within 1%',
    rival: 'plain HiGHS',
    colour: '#555555',
    points: (one) => [pointOf(ourAttempt(one, '1%')), pointOf(highsAttempt(one, '1%'))],
  },
];

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content.replace(/\p{Cc}/gu, ' ').replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

function line(x1: number, y1: number, x2: number, y2: number, colour: string): string {
  return `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="${colour}"/>`;
}

/** Ours is a circle and the rival a square, so that the plot does not rely on colour. */
function mark(x: number, y: number, colour: string, finished = true): string {
  const paint = `fill="${finished ? colour : '#fff'}" stroke="${colour}" stroke-width="1.5"`;
  if (colour === OUR_COLOUR) return `<circle cx="${x}" cy="${y}" r="4" ${paint}/>`;
  return `<rect x="${x - 4}" y="${y - 4}" width="8" height="8" ${paint}/>`;
}

/** Whole-process seconds by case, on a logarithmic axis. Undefined if there are none of ours to show. */
export function plot({ cases }: Results): string | undefined {
  const rows = Object.entries(cases).filter(
    ([name, one]) => runsOf('default', name).length > 0 && PANELS.some(({ points }) => points(one)[0]),
  );
  if (rows.length === 0) return undefined;
  rows.sort(([, a], [, b]) => a.units - b.units);
  const all = rows.flatMap(([, one]) => PANELS.flatMap(({ points }) => points(one)));
  const powers = all.flatMap((point) => (point ? Math.log10(point.seconds) : []));
  const least = Math.floor(Math.min(...powers));
  const most = Math.max(least + 1, Math.ceil(Math.max(...powers)));
  const [width, foot] = [LABELS + PANELS.length * (PANEL + GUTTER), TOP + rows.length * ROW];
  const yOf = (row: number): number => TOP + (row + 0.5) * ROW;

  const parts = rows.map(([name], row) => text(LABELS - 14, yOf(row) + 4, name, 'text-anchor="end"'));
  PANELS.forEach(({ title, rival, colour, points }, index) => {
    const left = LABELS + index * (PANEL + GUTTER);
    const xOf = (power: number): number => Math.round(left + (PANEL * (power - least)) / (most - least));
    parts.push(text(left, 22, title, 'font-weight="bold" font-size="14"'));
    parts.push(mark(left + 5, 40, OUR_COLOUR), text(left + 15, 44, 'marxan-exact'));
    parts.push(mark(left + 125, 40, colour), text(left + 135, 44, rival));
    for (let power = least; power <= most; power++) {
      parts.push(line(xOf(power), TOP, xOf(power), foot, '#ddd'));
      parts.push(text(xOf(power), foot + 16, `${Number(`1e${power}`)} s`, 'text-anchor="middle"'));
    }
    rows.forEach(([, one], row) => {
      const [ours, theirs] = points(one).map((point) => point && { ...point, x: xOf(Math.log10(point.seconds)) });
      parts.push(line(left, yOf(row), left + PANEL, yOf(row), '#f2f2f2'));
      if (ours && theirs) parts.push(line(ours.x, yOf(row), theirs.x, yOf(row), '#999'));
      if (theirs) parts.push(mark(theirs.x, yOf(row), colour, theirs.finished));
      if (ours) parts.push(mark(ours.x, yOf(row), OUR_COLOUR, ours.finished));
    });
  });
  parts.push(
    text(LABELS, foot + 40, 'Whole-process time; left is faster. A hollow mark was stopped before its proof.'),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${foot + BOTTOM}" viewBox="0 0 ${width} ${foot + BOTTOM}" font-family="sans-serif" font-size="12" fill="#222">`,
    '<title>Seconds for each case, against Marxan and plain HiGHS</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
