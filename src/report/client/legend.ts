import type { Swatch } from '../data.js';
import { element, patch } from './elements.js';

/** An entry of a legend that is a sign, such as a dashed line, and not a colour. */
export interface Sign {
  readonly label: string;
  /** SVG in a box of 24 by 14. It is always our own text. */
  readonly drawing: string;
}

export const DASHED_LINE = '<path d="M0 7H24" stroke="#000" stroke-dasharray="5 3"/>';

export function legendOf(entries: readonly (Swatch | Sign)[], ...first: HTMLElement[]): HTMLElement {
  const keys = entries.map((entry) =>
    element(
      'div',
      'key',
      'colour' in entry ? patch('swatch', entry.colour) : signOf(entry),
      element('span', '', entry.label),
    ),
  );
  return element('div', 'legend', ...first, ...keys);
}

function signOf({ drawing }: Sign): HTMLElement {
  const holder = element('span', 'sign');
  holder.innerHTML = `<svg width="24" height="14" viewBox="0 0 24 14">${drawing}</svg>`;
  return holder;
}

/** A band of shades, with labels for its start, its middle and its end. */
export function rampOf(label: string, shades: readonly string[], ticks: readonly string[]): HTMLElement {
  return element(
    'div',
    'ramp',
    label,
    element('div', 'shades', ...shades.map((shade) => patch('', shade))),
    element('div', 'ticks', ...ticks.map((tick) => element('span', '', tick))),
  );
}
