import { headingOf } from '../../criteria/asked.js';
import type { Term } from '../../criteria/criterion.js';
import { withUnit } from './numerals.js';

/** A penalty's name, with any file called by its bare name: `links kept in migration`. */
export function termName(name: string): string {
  return name.replace(/(links \w+ in )(?:.*[\\/])?(.+?)(?:\.\w+)?$/i, '$1$2');
}

export function termHeading({ name }: Pick<Term, 'name'>): string {
  return headingOf({ name: termName(name) });
}

/** A constraint's name without the key that asks for it: `the cost limit of 2500 (COSTTHRESH)` as `the cost limit of 2,500 ha`. */
export function constraintName(name: string, costUnit?: string): string {
  return name
    .replace(/ \((COSTTHRESH|sepnum|target2|ptarget1d, ptarget2d)\)$/, '')
    .replace(/(?<=^the (?:budget|cost limit) of )-?\d[\d,.e+-]*/, (amount) =>
      withUnit(Number(amount.replaceAll(',', '')), costUnit),
    );
}
