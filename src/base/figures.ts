/** A number for people: thousands apart, and about seven significant digits. */
export function figure(value: number): string {
  const rounded = Math.abs(value) >= 1e6 ? Math.round(value) : Number(value.toPrecision(7));
  return String(rounded).replace(/^-?\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** A share as a percentage of two significant digits. It is rounded up, so that no gap looks better than it is. */
export function percent(share: number): string {
  if (share <= 0) return '0%';
  const step = 10 ** (Math.floor(Math.log10(100 * share)) - 1);
  const steps = Math.ceil(Number(((100 * share) / step).toPrecision(12)));
  return `${Number((steps * step).toPrecision(2))}%`;
}

/** `1 unit`, `1,200 units`. */
export function quantity(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A share as a percentage of three significant digits, rounded to the nearest. */
export function share(value: number): string {
  return `${figure(Number((100 * value).toPrecision(3)))}%`;
}

/** A share as a percentage with all the digits of a figure, for telling close ones apart. */
export function percentInFull(part: number): string {
  return `${figure(100 * part)}%`;
}
