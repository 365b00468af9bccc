import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { InputError } from '../src/base/input-error.js';
import { writeWhole } from '../src/formats/writing/write-files.js';
import { plot } from './plot.js';
import type { Results } from './results.js';
import { tables } from './tables.js';

const [START, END] = ['<!-- results:start -->', '<!-- results:end -->'];
const PLOT_FILE = 'performance.svg';

/** Replaces what stands between the markers of a Markdown page, and writes the plot beside it. */
export async function render(results: Results, page: string): Promise<void> {
  const body = tables(results);
  if (!body) throw new InputError('There are no results of marxan-exact to render. Run the benchmark first.');
  const old = existsSync(page) ? readFileSync(page, 'utf8') : '';
  const [start, end] = [old.indexOf(START), old.indexOf(END)];
  if (start < 0 || end < start) {
    throw new InputError(`${page}: there is no place for the results. Add the lines ${START} and ${END}.`);
  }
  const svg = plot(results);
  const blocks = [
    old.slice(0, start) + START,
    `Measured on: ${results.machine}.`,
    ...(svg ? [`![Seconds for each case, against Marxan and plain HiGHS](${PLOT_FILE})`] : []),
    body,
    old.slice(end),
  ];
  const markdown = await format(blocks.join('\n\n'), { ...(await resolveConfig(page)), parser: 'markdown' });
  writeWhole([
    ...(svg ? [{ path: join(dirname(page), PLOT_FILE), content: () => [svg] }] : []),
    { path: page, content: () => [markdown] },
  ]);
}
