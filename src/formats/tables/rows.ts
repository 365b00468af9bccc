import { filledWidth, isMissing, isNumber, isOpenQuote } from './cells.js';
import { judgeCommas } from './decimal-mark.js';
import { decode } from '../text/encoding.js';
import { quote } from '../../base/messages.js';
import { parseNumber, POINT, scanNumber } from '../../base/numbers.js';
import { RowSplitter, type SplitRow } from './row-splitter.js';
import { blocksOf, CARRIAGE_RETURN, LINE_FEED, lineEnd } from '../text/source.js';
import type { Table } from './table.js';

const COMMA = 0x2c;
const TAB = 0x09;
const SPACE = 0x20;
const QUOTE = 0x22;

/** A numeric column to read. */
export interface Column {
  /** What messages call it. */
  readonly name: string;
  /** Its position in the table; -1 if the table lacks it, and every row then has the fallback. */
  readonly position: number;
  /** The value where the column is absent or, unless `required`, where a cell is empty or `NA`. */
  readonly fallback?: number;
  /** Whether every cell must hold a number. A column without a fallback is always required. */
  readonly required?: boolean;
  /** Whether a row may end before this column, which then has the fallback. */
  readonly mayBeLeftOff?: boolean;
  /** Whether it holds ids. A row with a faulty id is skipped. */
  readonly isId?: boolean;
  /** What to do about a cell that is not a number. */
  readonly remedy?: string;
}

/**
 * A cursor over a table's rows, which skips blank ones. Plain rows are read straight from the bytes, with nothing
 * allocated. Any other row is split as text, which is also where every fault is found and recorded. A faulty
 * number reads as its fallback or as 0, so that the row's other cells are still checked.
 */
export class Rows {
  /** The current row: a value for each column asked for, in that order. The array is reused. */
  readonly values: Float64Array;
  /** The current row's line in the file. */
  line = 0;

  private readonly separator: number;
  /** By position in the table: the index in `values`, or -1 for a column that is not read. */
  private readonly slots: Int32Array;
  private readonly blocks: Iterator<Buffer, undefined>;
  /** The current block, and where its current and next lines start. */
  private bytes: Buffer = Buffer.alloc(0);
  private start = 0;
  private nextStart = 0;
  /** Lines before this offset end in a line feed, so scanning them needs no check for the end of the block. */
  private scanLimit = 0;
  private readonly idSlots: Int32Array;
  private commas: ReturnType<typeof judgeCommas> | undefined;
  private decimalMark = POINT;
  private readonly hasRepeats: boolean;
  private readonly readsAll: boolean;
  private readonly hasUnnamed: boolean;
  private readonly splitter: RowSplitter;
  /** The last row that was split as text, and its line. */
  private split: SplitRow = { cells: [] };
  private splitLine = 0;
  private paddingSeen = false;
  /** Lines before this one belong to the header, or to a row with a quoted line break. */
  private nextRowLine: number;

  /** `textColumn` is the position of a free-text column. As the last column, it may hold unquoted separators. */
  constructor(
    private readonly table: Table,
    private readonly columns: readonly Column[],
    private readonly textColumn = -1,
  ) {
    this.blocks = blocksOf(table);
    this.separator = table.separator.charCodeAt(0);
    this.values = Float64Array.from(columns, (column) => column.fallback ?? NaN);
    this.idSlots = Int32Array.from(columns.keys()).filter((slot) => columns[slot].isId);
    this.slots = new Int32Array(table.width).fill(-1);
    for (const [slot, { position }] of columns.entries()) if (position >= 0) this.slots[position] = slot;
    const present = columns.filter(({ position }) => position >= 0);
    const positions = (chosen: readonly Column[]): number[] => chosen.map(({ position }) => position);
    this.splitter = new RowSplitter(
      table,
      positions(present.filter(({ isId }) => isId)),
      positions(present.filter(({ mayBeLeftOff }) => !mayBeLeftOff)),
      textColumn,
    );
    this.nextRowLine = table.bodyLine;
    this.hasRepeats = table.repeatedLines.size > 0;
    this.readsAll = !this.slots.includes(-1);
    this.hasUnnamed = table.header.includes('', 1);
  }

  /** Moves to the next row; false when there is none. */
  next(): boolean {
    while (this.nextStart < this.bytes.length || this.nextBlock()) {
      this.start = this.nextStart;
      const inBody = ++this.line >= this.nextRowLine;
      const end = inBody && this.start < this.scanLimit ? this.scanPlainRow() : -1;
      this.nextStart = (end >= 0 ? end : lineEnd(this.bytes, this.start)) + 1;
      if (!(end >= 0 || (inBody && this.parseRow())) || !this.hasWholeIds()) continue;
      if (!this.hasRepeats || !this.table.repeatedLines.has(this.line)) return true;
    }
    return false;
  }

  /** Records a fault in the current row. Those of one `kind` are told together. */
  fault(kind: string, describe: () => string): void {
    this.table.faults.add(this.table.shown, this.line, kind, describe);
  }

  /** The current row's free text; empty if it has none. */
  text(): string {
    return this.textColumn < 0 ? '' : (this.row().cells[this.textColumn] ?? '');
  }

  /** The current row's cells as one text, which is the same for rows that differ only in how they are typed. */
  content(): string {
    const { cells } = this.row();
    const spelt = cells
      .slice(0, filledWidth(cells))
      .map((cell) => (isNumber(cell) ? Number(cell.replace(',', '.')) : cell));
    // R gives a repeated row a row name of its own.
    return spelt.slice(this.table.header[0] === '' ? 1 : 0).join('\n');
  }

  /** Records something about the current row that is no fault. */
  remark(kind: string, describe: () => string): void {
    this.table.rowRemarks.add(this.table.shown, this.line, kind, describe);
  }

  private nextBlock(): boolean {
    const block = this.blocks.next().value;
    if (!block) return false;
    this.bytes = block;
    this.nextStart = 0;
    this.scanLimit = block.lastIndexOf(LINE_FEED);
    return true;
  }

  private hasWholeIds(): boolean {
    const { idSlots, values } = this;
    for (let at = 0; at < idSlots.length; at++) {
      const slot = idSlots[at];
      if (!Number.isSafeInteger(values[slot])) return this.refuseId(this.columns[slot]);
      values[slot] += 0; // Turns -0 into 0.
    }
    return true;
  }

  private refuseId({ name, position }: Column): false {
    return this.skip(
      name,
      () =>
        `${name} is ${quote(this.row().cells[position] ?? '')}, but ids are whole numbers of up to 15 digits. Correct it, and check the order of the columns.`,
    );
  }

  private skip(kind: string, describe: () => string): false {
    this.fault(kind, describe);
    this.table.faults.lostRows.add(this.table.shown);
    return false;
  }

  private row(): SplitRow {
    if (this.splitLine === this.line) return this.split;
    this.splitLine = this.line;
    const text = decode(this.bytes, this.table.encoding, this.start, this.nextStart - 1);
    return (this.split = this.splitter.split(text, this.line));
  }

  /** Reads a row that has a number in every column asked for, and returns where it ends; -1 for any other row. */
  private scanPlainRow(): number {
    const { bytes, slots, separator, values } = this;
    const last = slots.length - 1;
    let at = this.start;
    for (let position = 0; ; position++) {
      const slot = slots[position];
      let end = slot < 0 ? -1 : scanNumber(bytes, at, values, slot, this.decimalMark);
      if (end < 0) end = this.scanDressedCell(at, slot);
      if (end < 0) return -1;
      at = end;
      if (position === last) break;
      if (bytes[at] !== separator) at = this.skipPadding(at);
      if (bytes[at] === separator) at++;
      else if (separator !== SPACE || at === end) return -1;
      if (bytes[at] === TAB && this.readsAll && this.splitter.padded) while (bytes[at] === TAB) at++;
    }
    while (bytes[at] !== LINE_FEED) {
      const byte = bytes[at++];
      if (byte !== CARRIAGE_RETURN && byte !== separator && byte !== SPACE && byte !== TAB) return -1;
    }
    return at;
  }

  /** Scans a cell that is padded, quoted or not asked for, and returns where it ends; -1 if it is not plain. */
  private scanDressedCell(start: number, slot: number): number {
    const { bytes, separator } = this;
    let at = this.skipPadding(start);
    const quoted = bytes[at] === QUOTE;
    if (quoted) at++;
    if (slot >= 0) at = scanNumber(bytes, at, this.values, slot, this.decimalMark);
    else {
      const stop = quoted ? QUOTE : separator;
      const otherStop = stop === SPACE ? TAB : stop;
      const first = at;
      while (bytes[at] !== stop && bytes[at] !== otherStop && bytes[at] !== LINE_FEED) at++;
      // An empty cell may be padding, and a value without a column name calls for a notice.
      const empty = at === first || bytes[first] === CARRIAGE_RETURN;
      if (empty ? separator === TAB || separator === SPACE : this.hasUnnamed) return -1;
    }
    if (at < 0 || !quoted) return at;
    return bytes[at] === QUOTE ? at + 1 : -1;
  }

  private skipPadding(start: number): number {
    let at = start;
    while (this.bytes[at] === SPACE || (this.bytes[at] === TAB && this.separator !== TAB)) at++;
    return at;
  }

  /** Reads the current row as text; false if it is blank or cannot be split. */
  private parseRow(): boolean {
    const { cells, note, padded, breaks, fault } = this.row();
    const { header } = this.table;
    this.nextRowLine = this.line + 1 + (breaks ?? 0);
    if (cells.every((cell) => /^[,;\s]*$/.test(cell))) return false;
    if (!isNumber(cells[0]) && cells.filter(Boolean).join().toLowerCase() === header.filter(Boolean).join()) {
      this.remark('header', () => 'skipped a repeat of the header.');
      return false;
    }
    if (this.columns.some(({ position }) => isOpenQuote(cells[position] ?? '')))
      return this.skip('quotes', () => 'the quotation marks do not pair up around a cell. Close them, or remove them.');
    if (fault) return this.skip(fault.kind, () => fault.message);

    if (note) this.remark('note', () => `${quote(note)} stands after the last column, and is skipped as a note.`);
    if (breaks) this.remark('break', () => 'a quoted cell runs on past this line. Its line break is read as a space.');
    if (padded && !this.paddingSeen)
      this.remark('padding', () => 'a run of separators is read as one, here and in any such row below.');
    this.paddingSeen ||= padded === true;
    const stray = cells.find((cell, position) => cell && position > 0 && header[position] === '');
    if (stray) this.remark('unnamed', () => `${quote(stray)} is ignored, because its column has no name.`);
    for (const [slot, column] of this.columns.entries()) {
      if (column.position >= 0) this.values[slot] = this.parseCell(cells[column.position] ?? '', column);
    }
    return true;
  }

  private parseCell(cell: string, { name, fallback, required, isId, remedy }: Column): number {
    if (isMissing(cell) && fallback !== undefined && !required) return fallback;
    const value = parseNumber(cell.replace(',', '.'));
    const doubt = cell.includes(',') && !Number.isNaN(value) ? this.doubtAboutCommas() : undefined;
    if (!Number.isNaN(value) && !doubt) return value;
    if (isId) return NaN;
    const plainly = 'Use a point for decimals, and no thousands separator.';
    const advice = /^[+-]?\d[\d.,' ]+\d$/.test(cell) ? plainly : (remedy ?? 'Correct it, or remove the row.');
    const problem = doubt ? `${doubt}. ${plainly}` : `a number is needed. ${advice}`;
    this.fault(name, () => `${name} is ${cell === '' ? 'empty' : quote(cell)}, but ${problem}`);
    return fallback ?? 0;
  }

  private doubtAboutCommas(): string | undefined {
    this.commas ??= judgeCommas(this.table, this.table.separator);
    if (!this.commas.doubt && this.separator !== COMMA) this.decimalMark = COMMA;
    return this.commas.doubt;
  }
}
