import type { ScaleOptions } from '@observablehq/plot';
import type { Swatch } from '../data.js';
import { ticksOver } from '../ticks.js';

/** The tick mark and the space on either side of a label, in pixels. */
const PADDING = 20;

/** The margin that these labels need, in the charts' own font. Plot gives every digit the width of a 0. */
export function widthOf(labels: readonly string[]): number {
  const context = document.createElement('canvas').getContext('2d');
  if (context) context.font = '12px system-ui, sans-serif';
  const widths = labels.map((label) => context?.measureText(label.replace(/\d/g, '0')).width ?? 8 * label.length);
  return PADDING + Math.ceil(Math.max(0, ...widths));
}

/** Colours by position, since users' labels may repeat each other or ours. */
export function colourScale(classes: readonly Swatch[]): ScaleOptions {
  return {
    type: 'categorical',
    domain: [...classes.keys()],
    range: classes.map(({ colour }) => colour),
    tickFormat: (at: number) => classes[at].label,
  };
}

/** The ticks of an axis over these values, and the margin that their labels need. */
export function axisOver(
  values: readonly number[],
  count: number,
): { scale: { ticks: number[]; tickFormat: (value: number) => string }; labelWidth: number } {
  const labels = ticksOver(values, count);
  return {
    scale: { ticks: [...labels.keys()], tickFormat: (value) => labels.get(value) ?? '' },
    labelWidth: widthOf([...labels.values()]),
  };
}
