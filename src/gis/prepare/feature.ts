import { basename } from 'node:path';
import { fileOf } from '../formats/layer-name.js';

/** One feature's positive amounts. A unit may stand more than once, and its amounts then add up. */
export interface Feature {
  readonly name: string;
  readonly units: number[];
  readonly amounts: number[];
}

export function emptyFeature(name: string): Feature {
  return { name, units: [], amounts: [] };
}

export function addAmount({ units, amounts }: Feature, unit: number, amount: number): void {
  if (!(amount > 0)) return;
  if (units.at(-1) === unit) amounts[amounts.length - 1] += amount;
  else {
    units.push(unit);
    amounts.push(amount);
  }
}

/** That of the layer in `FILE:LAYER`, or else that of the file without its ending. */
export function nameOf(source: string): string {
  return basename(source.slice(fileOf(source).length + 1) || source).replace(/\.\w+$/, '');
}
