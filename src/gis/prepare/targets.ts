import { closest } from 'fastest-levenshtein';
import { figure } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { counted, quote } from '../../base/messages.js';
import { parseShare } from '../../base/numbers.js';
import { writtenName } from '../../formats/marxan/outputs/project-folder.js';
import { filledWidth, guessSeparator, isMissing, splitLine } from '../../formats/tables/cells.js';
import { Faults } from '../../formats/tables/faults.js';
import { linesOf, openSource } from '../../formats/text/source.js';
import { featuresWith } from '../../project/blank.js';
import type { Features } from '../../project/project.js';

/** The headings under which each column is known. Marxan's come first. */
const COLUMNS = { name: ['name', 'feature'], share: ['prop', 'share', 'proportion'], amount: ['target', 'amount'] };

/** A row that sets no target has neither a share nor an amount. */
interface Row {
  readonly line: number;
  readonly name: string;
  readonly share?: number;
  readonly amount?: number;
}

export interface TargetTable {
  readonly shown: string;
  readonly rows: readonly Row[];
}

/** A percentage is a share in either column. As in Marxan, a share above 0 comes before an amount. */
export function readTargets(path: string, notices: string[]): TargetTable {
  const source = openSource(path, process.cwd());
  const { shown } = source;
  const [first = { text: '', line: 1 }, ...body] = [...linesOf(source)].filter(({ text }) => /[^\s,;]/.test(text));
  const separator = guessSeparator(first.text);
  const header = splitLine(first.text.toLowerCase(), separator);
  const columns = columnsOf(header, `${shown}:${first.line}`, notices);
  if (body.length === 0)
    throw new InputError(`${shown}:${first.line}: no feature follows the header. Add a row for each.`);
  const faults = new Faults();
  const rows = body.map(({ text, line }): Row => {
    const cells = splitLine(text, separator);
    if (filledWidth(cells) > header.length)
      faults.add(
        shown,
        line,
        'width',
        () => 'the row has more cells than the header. Put the name in quotes, and write decimals with a point.',
      );
    const numberAt = (position: number): { value: number; isShare: boolean } | undefined => {
      const cell = cells[position] ?? '';
      if (isMissing(cell)) return undefined;
      // The comma in 1,500 may as well set off thousands.
      const value = parseShare(/^[1-9]\d{0,2},\d{3}$/.test(cell) ? cell : cell.replace(',', '.'));
      const isShare = position === columns.share || cell.endsWith('%');
      const needed = isShare
        ? 'a share from 0 to 1 is needed. Write it like 0.17 or 17%'
        : 'an amount of 0 or more is needed. Write it like 1500.5, or as a share like 17%';
      if (!(value >= 0 && (value <= 1 || !isShare)))
        faults.add(shown, line, header[position], () => `${header[position]} is ${quote(cell)}, but ${needed}.`);
      return { value, isShare };
    };
    const given = [columns.share, columns.amount].flatMap((position) => numberAt(position) ?? []);
    const positive = given.filter(({ value }) => value > 0);
    if (positive.length > 1 && !notices.some((notice) => notice.startsWith(`${shown}: where`)))
      notices.push(
        `${shown}: where a row has two targets, as line ${line} does, ${header[columns.share]} is used, as in Marxan.`,
      );
    const target = positive.at(0) ?? given.at(0);
    return {
      line,
      name: cells[columns.name] ?? '',
      ...(target && { [target.isShare ? 'share' : 'amount']: target.value }),
    };
  });
  if (faults.count > 0) throw faults.toError();
  return { shown, rows };
}

/** The position of each column, or -1. */
function columnsOf(header: readonly string[], place: string, notices: string[]): Record<keyof typeof COLUMNS, number> {
  const [name, share, amount] = Object.values(COLUMNS).map((headings) => {
    const found = header.filter((heading) => headings.includes(heading));
    if (found.length < 2) return header.indexOf(found[0]);
    throw new InputError(`${place}: the columns ${found.join(' and ')} mean the same. Remove or rename all but one.`);
  });
  if (name < 0 || Math.max(share, amount) < 0)
    throw new InputError(
      `${place}: the header ${quote(header.join())} has no ${name < 0 ? '"name"' : '"prop" or "target"'} column. Start the file with "name,prop" for shares, or "name,target" for amounts.`,
    );
  const others = header.filter((heading, at) => heading && heading !== 'id' && ![name, share, amount].includes(at));
  if (others.length > 0)
    notices.push(
      `${place}: only names and targets are read, and not ${quote(others.join(', '))}. Set anything else in spec.dat.`,
    );
  return { name, share, amount };
}

/** Features with these names and totals. Those that the table does not list take the share `usual`. */
export function featuresFor(
  { names, totals }: { readonly names: readonly string[]; readonly totals: Float64Array },
  usual: number,
  table: TargetTable | undefined,
  notices: string[],
): Features {
  const rows = table ? rowsByFeature(names, table) : [];
  const proportions = totals.map((_, at) => (rows[at]?.amount === undefined ? (rows[at]?.share ?? usual) : -1));
  const targets = totals.map((total, at) => rows[at]?.amount ?? proportions[at] * total);
  if (table) {
    const tell = (applies: (feature: number) => boolean, say: (some: string) => string): void => {
      const found = names.filter((_, feature) => applies(feature));
      if (found.length > 0)
        notices.push(`${table.shown} ${say(`${counted(found.length, 'feature')}, such as ${found[0]}`)}`);
    };
    tell(
      (at) => (rows[at]?.share ?? rows[at]?.amount) === undefined,
      (some) => `has no target for ${some}, so --target applies: ${figure(100 * usual)}%.`,
    );
    tell(
      (at) => targets[at] > totals[at],
      (some) => `asks for more than the units hold of ${some}. Amounts are in square metres, metres, points or cells.`,
    );
    tell(
      (at) => proportions[at] < 0 && targets[at] > 0 && targets[at] < 1 && totals[at] > 1,
      (some) => `has an amount below 1 for ${some}. If that is a share, head its column "prop".`,
    );
  }
  return { ...featuresWith(targets), proportions, names };
}

/** A row's name is a feature's own, or else the one that spec.dat has for it. Features of one name share a row. */
function rowsByFeature(names: readonly string[], { shown, rows }: TargetTable): (Row | undefined)[] {
  const [own, written] = [names, names.map((name, at) => writtenName(name, at + 1))].map((list) => {
    const features = new Map<string, number[]>();
    list.forEach((name, at) => {
      const key = name.trim().normalize();
      if (!features.get(key)?.push(at)) features.set(key, [at]);
    });
    return features;
  });
  const faults = new Faults();
  const found = new Array<Row | undefined>(names.length);
  for (const row of rows) {
    const { line, name } = row;
    const features = own.get(name.normalize()) ?? written.get(name.normalize()) ?? [];
    if (features.length === 0)
      faults.add(
        shown,
        line,
        'unknown',
        () =>
          `no feature is named ${quote(name)}. The nearest name is ${quote(closest(name, names))}. Correct the row, or remove it.`,
      );
    for (const feature of features) {
      const earlier = found[feature];
      if (earlier)
        faults.add(
          shown,
          line,
          'repeat',
          () => `${quote(name)} is already listed on line ${earlier.line}. Give each feature one row.`,
        );
      found[feature] ??= row;
    }
  }
  if (faults.count > 0) throw faults.toError();
  return found;
}
