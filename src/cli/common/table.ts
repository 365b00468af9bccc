import { WIDTH, widthOf } from './wrap.js';

type Rows = readonly (readonly string[])[];

const GAP = '  ';
/** Before a column of names gets narrower than this, the table is split. */
const NARROWEST_TEXT = 16;

/**
 * Rows in columns, within `width`. The first `textColumns` are set to the left, and the others to the right. Nothing is cut
 * off: a name that is too long gets a line of its own, and columns that do not fit go to a further table below.
 */
export function aligned(rows: Rows, textColumns = 1, width = WIDTH): string[] {
  const widths = fittedWidths(rows, textColumns, width);
  const keys = Math.max(1, textColumns);
  const figures = widths.length - keys;
  if (totalOf(widths) <= width || figures <= 1) return rows.flatMap((row) => linesOf(row, widths, textColumns, width));
  const middle = keys + Math.ceil(figures / 2);
  const part = (from: number, to?: number): string[] =>
    aligned(
      rows.map((row) => [...row.slice(0, keys), ...row.slice(from, to)]),
      textColumns,
      width,
    );
  return [...part(keys, middle), '', ...part(middle)];
}

/** A table that is set in by two spaces. */
export function indented(rows: Rows, textColumns = 1): string[] {
  return aligned(rows, textColumns, WIDTH - GAP.length).map((line) => line && GAP + line);
}

function totalOf(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);
}

/** While the table is too wide, its widest column of text gives up its longest cells. */
function fittedWidths(rows: Rows, textColumns: number, width: number): number[] {
  const widestBelow = (column: number, limit: number): number =>
    rows.reduce((most, row) => {
      const own = widthOf(row[column]);
      return own < limit ? Math.max(most, own) : most;
    }, 0);
  const widths = rows[0].map((_, column) => widestBelow(column, Infinity));
  const narrowest = rows[0].length - Math.max(1, textColumns) > 1 ? NARROWEST_TEXT : 0;
  while (totalOf(widths) > width) {
    const widest = Math.max(...widths.slice(0, textColumns));
    if (widest <= narrowest) break;
    widths[widths.indexOf(widest)] = widestBelow(widths.indexOf(widest), widest);
  }
  return widths;
}

/** One line, or more if a name runs over its column. */
function linesOf(row: readonly string[], widths: readonly number[], textColumns: number, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  row.forEach((cell, column) => {
    const start = totalOf(widths.slice(0, column)) + GAP.length;
    const own = widthOf(cell);
    // A long name starts further left rather than pass the edge.
    const at = Math.max(0, Math.min(width - own, column < textColumns ? start : start + widths[column] - own));
    if (line.trim() !== '' && widthOf(line) + GAP.length > at) {
      lines.push(line);
      line = '';
    }
    line = (line + ' '.repeat(Math.max(0, at - widthOf(line))) + cell).trimEnd();
  });
  return [...lines, line].filter((text, at) => text !== '' || at === 0);
}
