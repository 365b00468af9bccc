/** Prints lines in any alphabet, but with no control character from the user's files for a terminal to obey. */
export function print(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${line.replace(/\p{Cc}/gu, '?')}\n`).join(''));
}
