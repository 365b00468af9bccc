import { counted } from '../../base/messages.js';
import type { Rows } from './rows.js';
import type { Table } from './table.js';

export function describeRepeats(shown: string, count: number, firstLine?: number): string {
  const where = firstLine === undefined ? '' : ` (first: line ${firstLine})`;
  return `${shown}: skipped ${counted(count, 'repeat')} of an earlier row${where}.`;
}

/**
 * Marks each row that repeats an earlier one, cell for cell, so that later readings of the table skip it.
 * `mayRepeat` spares rows that are known to stand alone. True if any was marked.
 */
export function skipRepeats(table: Table, rows: Rows, notices: string[], mayRepeat = (): boolean => true): boolean {
  const seen = new Set<string>();
  const lines: number[] = [];
  while (rows.next()) {
    if (!mayRepeat()) continue;
    const content = rows.content();
    if (seen.has(content)) lines.push(rows.line);
    seen.add(content);
  }
  for (const line of lines) table.repeatedLines.add(line);
  if (lines.length > 0) notices.push(describeRepeats(table.shown, lines.length, lines[0]));
  return lines.length > 0;
}
