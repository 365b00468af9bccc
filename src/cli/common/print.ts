import { onWindows } from '../../base/windows.js';
import { wrapped } from './wrap.js';

export { aligned } from './table.js';

/** Prints lines in any alphabet, but with no control character from the user's files for a terminal to obey. */
export function print(lines: readonly string[], stream: NodeJS.WriteStream = process.stdout): void {
  printAsGiven(
    lines.map((line) => line.replace(/\p{Cc}/gu, '?')),
    stream,
  );
}

/** Every message for people passes through here, and is wrapped. */
export function printAsGiven(lines: readonly string[], stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(
    lines
      .flatMap((line) => wrapped(line))
      .map((line) => `${line}\n`)
      .join(''),
  );
}

/** JSON has no infinity, so that is written as the text "Infinity". */
export function printJson(value: unknown): void {
  const finite = (_: string, entry: unknown): unknown =>
    typeof entry === 'number' && Math.abs(entry) === Infinity ? String(entry) : entry;
  printJsonText(`${JSON.stringify(value, finite, 2)}\n`);
}

/** PowerShell reads a program's output in the console's code page, so on Windows other letters than ASCII are escaped. */
export function printJsonText(json: string): void {
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  process.stdout.write(onWindows() ? json.replace(/[\x80-\uffff]/g, escape) : json);
}

/** A notice may end in a list, with an indented line for each entry. */
export function asNotes(notices: readonly string[]): string[] {
  return notices.flatMap((notice) => `Note: ${notice}`.split(/\n(?= {2})/));
}

/** Notices go to stderr, so that stdout holds only the result. */
export function warn(notices: readonly string[]): void {
  print(asNotes(notices), process.stderr);
}

/** A count on stderr: one line that changes on a terminal, and a line for each tenth elsewhere. */
export function showProgress(label: string): (done: number, all: number) => void {
  return (done, all) => {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${done < all ? `${label} ${done} of ${all}` : ''}`);
    else if (Math.floor((10 * done) / all) > Math.floor((10 * (done - 1)) / all))
      process.stderr.write(`${label} ${done} of ${all}\n`);
  };
}
