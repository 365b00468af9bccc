import { ticksOver } from '../ticks.js';
import { withPowerOfTen } from '../words/numerals.js';

/** In pixels. A chart is laid out at this size, and shrinks as a whole where there is less room. */
export const FONT_SIZE = 13;
export const FRAME = { width: 920, style: { fontSize: `${FONT_SIZE}px`, color: '#000' } };
/** Below a chart, for its ticks and the name of its axis. */
export const FOOT = 48;
/** The tick mark and the space on either side of a label. */
const PADDING = 20;
const WIDEST_NAME = 300;

const ruler = document.createElement('canvas').getContext('2d');
if (ruler) ruler.font = `${FONT_SIZE}px system-ui, sans-serif`;

/** In the charts' own font. Plot gives every digit the width of a 0. */
export function textWidth(text: string): number {
  return ruler?.measureText(text.replace(/\d/g, '0')).width ?? FONT_SIZE * text.length;
}

/** The margin that these labels need. */
export function widthOf(labels: readonly string[]): number {
  return PADDING + Math.ceil(Math.max(0, ...labels.flatMap((label) => label.split('\n')).map(textWidth)));
}

/** How many of the first letters fit in this width. */
function fitting(letters: readonly string[], width: number): number {
  let count = 0;
  while (count < letters.length && textWidth(letters.slice(0, count + 1).join('')) <= width) count++;
  return count;
}

/** A name on one line or two. If even those are too few, it loses its middle, since its end holds the id. */
function fitted(name: string, width = WIDEST_NAME): string {
  const letters = [...name.replace(/\s+/g, ' ')];
  const room = fitting(letters, width);
  if (room === letters.length) return letters.join('');
  const afterWord = letters.slice(0, room).findLastIndex((letter) => ' _-/'.includes(letter)) + 1;
  const end = afterWord > room / 2 ? afterWord : room;
  const [first, rest] = [letters.slice(0, end).join('').trimEnd(), letters.slice(end)];
  if (fitting(rest, width) === rest.length) return `${first}\n${rest.join('')}`;
  return `${first}\n…${rest.slice(-fitting(rest.toReversed(), width - textWidth('…'))).join('')}`;
}

/** An axis with a row for each name, by position, and the room that it needs. */
export function namedRows(names: readonly string[]): {
  scale: { label: null; type: 'band'; domain: number[]; tickFormat: (row: number) => string };
  labelWidth: number;
  height: number;
} {
  const labels = names.map((name) => fitted(name));
  const rowHeight = labels.some((label) => label.includes('\n')) ? 2 * FONT_SIZE + 5 : FONT_SIZE + 7;
  return {
    scale: { label: null, type: 'band', domain: [...names.keys()], tickFormat: (row) => labels[row] },
    labelWidth: widthOf(labels),
    height: rowHeight * names.length,
  };
}

export interface Axis {
  readonly scale: { readonly ticks: number[]; readonly tickFormat: (value: number) => string };
  readonly labelWidth: number;
}

/** The ticks of an axis over these values, and the margin that their labels need. */
export function axisOver(values: readonly number[], count: number, format?: (value: number) => string): Axis {
  const labels = ticksOver(values, count);
  const tickFormat = format ?? ((value: number): string => withPowerOfTen(labels.get(value) ?? ''));
  const ticks = [...labels.keys()];
  return { scale: { ticks, tickFormat }, labelWidth: widthOf(ticks.map(tickFormat)) };
}

/** The same for an axis of this length that runs across, with no more ticks than have room side by side. */
export function axisAcross(values: readonly number[], length: number, format?: (value: number) => string): Axis {
  const axes = [8, 5, 3, 2].map((count) => axisOver(values, count, format));
  const roomy = axes.find(({ scale, labelWidth }) => (scale.ticks.length + 1) * labelWidth <= length);
  return roomy ?? axes[axes.length - 1];
}

/** The name of an axis that runs across, high enough that the tails of its letters show. */
export function titledAcross(name: string): ReturnType<typeof titled> & { labelAnchor: 'center'; labelOffset: number } {
  return { ...titled(name), labelAnchor: 'center', labelOffset: FOOT - 4 };
}

/** An axis's name, cut short if it is longer than a chart is wide. The caption has it in full. */
export function titled(name: string): { label: string; labelArrow: 'none' } {
  const letters = [...name];
  const room = fitting(letters, 0.6 * FRAME.width);
  return { label: room < letters.length ? `${letters.slice(0, room).join('')}…` : name, labelArrow: 'none' };
}
