import {
  filledWidth,
  guessSeparator,
  hasGaps,
  isMissing,
  isNumber,
  isOpenQuote,
  isTabbed,
  isWord,
  SEPARATORS,
  splitLine,
  type Separator,
} from './cells.js';
import { counted } from '../../base/messages.js';
import { parseNumber } from '../../base/numbers.js';
import { linesOf } from '../text/source.js';
import { columnKinds, rowsOf } from './survey.js';
import type { Table } from './table.js';

/** The most line breaks that one quoted cell may hold. */
const MOST_BREAKS = 50;
/** A number, then a remark that is set off by a space or a sign: `2 existing park`, `2#park`. */
const NUMBER_AND_NOTE =
  /^([-+]?[\d.]+(?:e[-+]?\d+)?)(?:[\s,;]+(?=[\p{L}"'*<[!]|-+\s*\p{L})|[\s,;]*(?=[#(]|\/\/))(.+)$/iu;

/** A row's cells, each under its column. */
export interface SplitRow {
  readonly cells: readonly string[];
  /** What follows the last column. */
  readonly note?: string;
  /** Whether runs of separators were read as one. */
  readonly padded?: boolean;
  /** How many further lines the row takes up. */
  readonly breaks?: number;
  /** Why the cells cannot be put under their columns. */
  readonly fault?: { readonly kind: string; readonly message: string };
}

/** Puts the cells of rows that are not plain under their columns, or says why that cannot be done with certainty. */
export class RowSplitter {
  /** Whether runs of separators align this file's columns. Undefined until a row raises the question. */
  padded: boolean | undefined;
  private kinds: ReturnType<typeof columnKinds> | undefined;
  private emptyCells: boolean | undefined;
  private readonly ahead = new Map<number, string>();
  private readonly reader: ReturnType<typeof linesOf>;

  /** The positions are those of the columns that hold ids, any numbers, and free text (-1 for none). */
  constructor(
    private readonly table: Table,
    private readonly ids: readonly number[],
    private readonly numbers: readonly number[],
    private readonly text: number,
  ) {
    this.reader = linesOf(table);
  }

  /** Lines must come in the order of the file. */
  split(text: string, line: number): SplitRow {
    const own = this.cellsOf(text);
    const joined = own.cells.some(isOpenQuote) ? this.joinLines(text, line) : undefined;
    return joined ?? this.place(text, own);
  }

  /** A row that another hand or program has added may have a separator of its own. */
  private cellsOf(text: string): { cells: string[]; separator: Separator } {
    const { width } = this.table;
    const by = (mark: Separator): { cells: string[]; separator: Separator } => ({
      cells: splitLine(text, mark),
      separator: mark,
    });
    const usual = by(this.likeliestSeparator(text));
    if (this.couldBeRow(usual.cells) || width === 1) return usual;
    const other = SEPARATORS.map(by).find(({ cells }) => this.couldBeRow(cells) && cells.length >= width);
    return other ?? (usual.cells.length > 1 ? usual : by(guessSeparator(text)));
  }

  private likeliestSeparator(text: string): Separator {
    const { separator, width } = this.table;
    if (separator === ',' || separator === ';') return separator;
    // Tabs that all follow another mark only pad it.
    if (/[,;] *\t/.test(text) && !/[^,;\s] *\t/.test(text.trimEnd())) return guessSeparator(text);
    return width > 1 && separator === ' ' && isTabbed(text, width) ? '\t' : separator;
  }

  private couldBeRow(cells: readonly string[]): boolean {
    const hasIds = (row: readonly string[]): boolean =>
      this.ids.every((at) => !Number.isNaN(parseNumber(row[at] ?? '')));
    return cells.length >= Math.min(2, this.table.width) && (hasIds(cells) || hasIds(cells.filter(Boolean)));
  }

  /** Whether every column of numbers has one, or none on purpose. */
  private fits(cells: readonly string[]): boolean {
    return this.numbers.every((at) => at < cells.length && !isWord(cells[at]));
  }

  /** The row with the lines that a quoted line break runs on to. A line that is a row by itself is never taken in. */
  private joinLines(first: string, line: number): SplitRow | undefined {
    let text = first;
    for (let breaks = 1; breaks <= MOST_BREAKS; breaks++) {
      const next = this.lineAt(line + breaks, line);
      if (next === undefined) return undefined;
      const { cells } = this.cellsOf(next);
      if (this.couldBeRow(cells) && (cells.length >= this.table.width || this.fits(cells))) return undefined;
      text = `${text.trimEnd()} ${next}`;
      const whole = this.cellsOf(text);
      if (!whole.cells.some(isOpenQuote)) return { ...this.place(text, whole), breaks };
    }
    return undefined;
  }

  private lineAt(wanted: number, current: number): string | undefined {
    for (const line of this.ahead.keys()) if (line <= current) this.ahead.delete(line);
    while (!this.ahead.has(wanted)) {
      const next = this.reader.next();
      if (next.done) return undefined;
      if (next.value.line > current) this.ahead.set(next.value.line, next.value.text);
    }
    return this.ahead.get(wanted);
  }

  private place(text: string, { cells, separator }: { cells: string[]; separator: Separator }): SplitRow {
    const { width, header } = this.table;
    if (separator === ' ') {
      const lacksValue = cells.length > 0 && cells.length < (this.text === width - 1 ? width - 1 : width);
      return lacksValue && /\S\s{2,}\S/.test(text) && this.fits(cells)
        ? this.undecided(cells)
        : this.trim(cells, separator);
    }
    const unnamed = (cell: string, at: number): boolean => at > 0 && header[at] === '' && isNumber(cell);
    if (separator === '\t' && cells.some(unnamed)) return this.undecided(cells);
    if (!hasGaps(cells)) return this.trim(cells, separator);

    const closedUp = this.closeUp(cells, separator);
    // People align with tabs. Between other marks, an empty cell is the likelier meaning.
    if (separator !== '\t') {
      if (!closedUp) return this.trim(cells, separator);
      return this.hasEmptyCells() ? this.undecided(cells) : closedUp;
    }
    if (closedUp) {
      if (separator === this.table.separator) this.padded = true;
      return closedUp;
    }
    const asItStands = this.trim(cells, separator);
    const values = cells.filter(Boolean);
    if (values.length >= width)
      return this.fits(asItStands.cells) && !this.isPadded() ? asItStands : this.refuseFull(values, asItStands);
    const shifted = cells.some((cell, at) => this.isOutOfPlace(cell, at));
    return this.isPadded() || filledWidth(cells) > width || (shifted && this.fits(values))
      ? this.undecided(cells)
      : asItStands;
  }

  /** A row with gaps that has a value for each column, but no reading that is sure. */
  private refuseFull(values: string[], asItStands: SplitRow): SplitRow {
    const closedUp = this.trim(values, '\t');
    const isFaulty = closedUp.fault !== undefined || !this.fits(closedUp.cells);
    return isFaulty && (asItStands.fault || !this.fits(asItStands.cells)) ? closedUp : this.undecided(values);
  }

  /** The row without its empty cells, if that leaves a fitting value for each column. */
  private closeUp(cells: readonly string[], separator: Separator): SplitRow | undefined {
    const values = cells.filter(Boolean);
    if (values.length < this.table.width || this.table.header.includes('', 1)) return undefined;
    const row = this.trim(values, separator);
    const inPlace = !row.cells.some((cell, at) => isWord(cell) && this.isOutOfPlace(cell, at));
    return !row.fault && inPlace && this.fits(row.cells) ? { ...row, padded: true } : undefined;
  }

  /** Parts a row from what follows its last column. A number there may have been pushed out of place, and is a fault. */
  private trim(cells: readonly string[], separator: Separator): SplitRow {
    const { width, header } = this.table;
    const last = width - 1;
    const filled = filledWidth(cells);
    const noted = this.numbers.includes(last) ? NUMBER_AND_NOTE.exec(cells[last] ?? '') : null;
    const surplus = cells.slice(width, filled).filter(Boolean);
    if (noted && isNumber(noted[1]))
      return { cells: [...cells.slice(0, last), noted[1]], note: [noted[2], ...surplus].join(' ') };
    if (filled <= width) {
      const lacksRowName = header[0] === '' && cells.length < width;
      const short = filled > 0 && (lacksRowName || this.numbers.some((at) => at >= cells.length));
      return short
        ? this.misshapen(cells, cells.length, 'Fill in every column, with the same separator on every line.')
        : { cells };
    }
    if (this.text === last && !isNumber(cells[last])) {
      // A name may hold commas and spaces, but a tab sets off a note.
      if (separator === '\t') return { cells: cells.slice(0, width), note: surplus.join(' ') };
      return { cells: [...cells.slice(0, last), cells.slice(last, filled).join(separator === ',' ? ', ' : ' ')] };
    }
    const afterText = cells.slice(0, width).some((cell) => !isNumber(cell));
    const pushedOut =
      (afterText ? surplus.some(isNumber) : isNumber(surplus[0])) ||
      (isNumber(cells[last]) && (this.text === last || this.isOutOfPlace(cells[last], last)));
    if (!pushedOut && this.fits(cells)) return { cells: cells.slice(0, width), note: surplus.join(' ') };
    return this.misshapen(
      cells,
      filled,
      "Name every column, R's row names too, use a point for decimals, and put quotes around text that holds the separator.",
    );
  }

  private isPadded(): boolean {
    this.padded ??= this.someRow((cells) => hasGaps(cells) && this.closeUp(cells, '\t') !== undefined);
    return this.padded || this.table.paddedHeader === true;
  }

  private hasEmptyCells(): boolean {
    const { width } = this.table;
    return (this.emptyCells ??= this.someRow((cells) => hasGaps(cells) && cells.filter(Boolean).length < width));
  }

  private someRow(holds: (cells: string[]) => boolean): boolean {
    for (const { cells } of rowsOf(this.table)) if (holds(cells)) return true;
    return false;
  }

  /** Whether a cell that is not read as a number is unlike the rest of its column, as it would be after a shift. */
  private isOutOfPlace(cell: string, at: number): boolean {
    if (at >= this.table.width || this.numbers.includes(at) || isMissing(cell)) return false;
    const isNumeric = isNumber(cell);
    if (at === this.text && !isNumeric) return false;
    this.kinds ??= columnKinds(this.table, this.table.width);
    return this.kinds[at] === (isNumeric ? 'words' : 'numbers') || (at === this.text && !this.kinds[at]);
  }

  private undecided(cells: readonly string[]): SplitRow {
    const message =
      'padding and an empty cell cannot be told apart in this row. Put one separator between columns, in the header too, and write NA where there is no value.';
    return { cells, fault: { kind: 'padding', message } };
  }

  private misshapen(cells: readonly string[], count: number, remedy: string): SplitRow {
    const { firstLine, width } = this.table;
    const message = `this row has ${counted(count, 'cell')}, but line ${firstLine} has ${width}. ${remedy}`;
    return { cells, fault: { kind: 'shape', message } };
  }
}
