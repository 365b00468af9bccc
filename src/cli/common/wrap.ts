// Breaks the lines that people read, so that they fit a terminal.
import { plainNotice } from '../../base/messages.js';
import { spacedNames } from '../../base/spaced-names.js';

export const WIDTH = 80;

export const WRAP_VARIABLE = 'MARXAN_EXACT_WRAP';
/** The environment of a command whose messages are for a program, and so stay on one line each. */
export const UNWRAPPED = { [WRAP_VARIABLE]: '0' };

/** What the further lines of a message are indented by. */
const HANGING = '  ';

/** What a user may copy, or must read as one. */
const WHOLE = [
  // A quoted command or name. A longer quotation is prose.
  /(?<!\w)"[^"]{1,72}"/g,
  // Flags with their values: --gap 0 --time-limit 60, --targets soft, --out FILE.
  /--[a-z-]+ (?:[A-Z]{2}|[^\s"]*[\d=]|soft\b|hard\b|m(?:in|ax)-|rank\b)(?:[^\s,.]|[,.](?=\S))*(?: (?=--))?/g,
  // A line of input.dat: SAVEBEST 3.
  /\b[A-Z]{3,} -?\d/g,
  /\(id \d/g,
];

const SENTENCE_END = /[^.]\.$/;
const CLAUSE_END = /[,:;]$/;
/** A shorter clause would look lost on a line of its own. */
const SHORTEST_CLAUSE = 30;

/** A word, or several that stay together, and the spaces before it. */
interface Piece {
  readonly gap: string;
  readonly text: string;
}

/** The columns that text takes. East Asian letters and emoji take two, and combining accents none. */
export function widthOf(text: string): number {
  if (!/[^ -~]/.test(text)) return text.length;
  const wide = text.match(/[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{EPres}\u3000-\u30ff\uff01-\uff60]/gu);
  return [...text.replace(/\p{Mn}/gu, '')].length + (wide?.length ?? 0);
}

/**
 * A line as lines of at most 80 columns, the later ones indented. A sentence that fits on a line is never broken, so that
 * a search for it still works. A path or a number that is longer than a line stays whole too.
 */
export function wrapped(line: string): string[] {
  if (widthOf(line) <= WIDTH || process.env[WRAP_VARIABLE] === UNWRAPPED[WRAP_VARIABLE]) return [line];
  const indent = ' '.repeat(line.search(/[^ ]|$/));
  return broken(line, WIDTH, indent, indent + HANGING, breakBySense);
}

/** Text as lines that are as full as they can be. */
export function filled(text: string, width = WIDTH): string[] {
  return text.split('\n').flatMap((line) => broken(line, width, '', '', (_, fitting) => fitting));
}

/** How many pieces go on a line, of which `fitting` would fit. `room` is that of the next line. */
type Chooser = (pieces: readonly Piece[], fitting: number, room: number) => number;

function broken(line: string, width: number, first: string, later: string, choose: Chooser): string[] {
  const lines: string[] = [];
  const pieces = piecesOf(line);
  for (let start = 0; start < pieces.length;) {
    const indent = start === 0 ? first : later;
    // No more than these can bear on this line and the next.
    const ahead = pieces.slice(start, start + 2 * width);
    const fitting = countFitting(ahead, width - indent.length);
    const count = fitting === ahead.length ? fitting : choose(ahead, fitting, width - later.length);
    const taken = ahead.slice(0, count).reduce((text, own, at) => text + (at ? own.gap : '') + own.text, '');
    // A path that only just fits does without the indent.
    const spare = width - widthOf(taken);
    lines.push((spare < 0 ? indent : indent.slice(0, spare)) + taken);
    start += count;
  }
  return lines;
}

/** After the last sentence that fits. Failing that, after a long clause, if the rest of its sentence then fits one line. */
function breakBySense(pieces: readonly Piece[], fitting: number, room: number): number {
  const lastEnd = (ending: RegExp): number =>
    pieces.slice(0, fitting).findLastIndex(({ text }) => ending.test(text)) + 1;
  const afterSentence = lastEnd(SENTENCE_END);
  if (afterSentence > 0) return afterSentence;
  const afterClause = lastEnd(CLAUSE_END);
  const rest = pieces.slice(afterClause);
  const restOfSentence = rest.findIndex(({ text }) => SENTENCE_END.test(text)) + 1 || rest.length;
  const isLong = afterClause > 0 && countFitting(pieces, SHORTEST_CLAUSE) <= afterClause;
  return isLong && countFitting(rest, room) >= restOfSentence ? afterClause : fitting;
}

/** At least one. */
function countFitting(pieces: readonly Piece[], room: number): number {
  let used = -pieces[0].gap.length;
  const over = pieces.findIndex(({ gap, text }) => (used += gap.length + widthOf(text)) > room);
  return over < 0 ? pieces.length : Math.max(1, over);
}

function piecesOf(line: string): Piece[] {
  const hidden = (whole: string): string => whole.replaceAll(' ', '_');
  // In this copy, only the spaces at which the line may break are left.
  let masked = WHOLE.reduce((text, pattern) => text.replace(pattern, hidden), line);
  for (const name of spacedNames)
    for (const shown of new Set([name, plainNotice(name)]))
      for (let at = line.indexOf(shown); at >= 0; at = line.indexOf(shown, at + 1))
        masked = masked.slice(0, at) + hidden(shown) + masked.slice(at + shown.length);
  return Array.from(masked.matchAll(/( *)([^ ]+)/g), ({ 0: all, 1: gap, index }) => ({
    gap,
    text: line.slice(index + gap.length, index + all.length),
  }));
}
