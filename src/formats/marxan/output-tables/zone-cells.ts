import { significant, textsFrom, type NamedProject, type Texts } from './cells.js';

/** What MarZone puts between the cells of some tables in save codes 1 and 2. */
export const FOUR_SPACES = '    ';

/** Like `significant`, but a value that lies exactly halfway goes to the even digit, as it does in MarZone's tables. */
export function sixDigits(value: number): string {
  const isHalfway = /[02468]5e/.test(value.toExponential(6)) && /^-?\d\.\d{4}[02468]50+e/.test(value.toExponential(40));
  return significant(isHalfway ? value * (1 - 1e-9) : value);
}

/** For cells that hold the names of zones. */
export function zoneLabels(project: NamedProject): Texts {
  return textsFrom(project, 'zones');
}
