import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { InputError } from '../src/base/input-error.js';
import { writeWhole } from '../src/formats/writing/write-files.js';
import { plot, PLOTTED_SUITES } from './plot.js';
import type { Results } from './results.js';
import { SUITES, type Suite } from './suites.js';
import { sections, tables } from './tables.js';

const [START, END] = ['<!-- results:start -->', '<!-- results:end -->'];
/** The page has only the tables that support its findings. The benchmark prints these too. */
const UNPUBLISHED: readonly Suite[] = ['soft', 'gap-0.1'];
const PLOT_FILE = 'performance.svg';

/**
 * Writes the suites' tables between the markers of a Markdown page, and the plot beside it. The page keeps its other
 * tables, and any for which there are no results.
 */
export async function render(results: Results, page: string, suites: readonly Suite[] = SUITES): Promise<void> {
  if (!tables(results, suites))
    throw new InputError('There are no results of marxan-exact to render. Run the benchmark first.');
  const old = existsSync(page) ? readFileSync(page, 'utf8') : '';
  const [start, end] = [old.indexOf(START), old.indexOf(END)];
  if (start < 0 || end < start) {
    throw new InputError(`${page}: there is no place for the results. Add the lines ${START} and ${END}.`);
  }
  const [lead, ...oldTables] = old.slice(start, end).split(/^(?=### )/m);
  const shown = sections(results).filter(({ suite }) => !UNPUBLISHED.includes(suite));
  const parts = shown.map(({ suite, heading, body }) =>
    body && suites.includes(suite)
      ? { text: `${heading}\n\n${body}`, kept: false }
      : { text: oldTables.find((text) => text.split(/\r?\n/)[0] === heading), kept: true },
  );
  const measuredOn = `Measured on: ${results.machine}.`;
  if (parts.some(({ text, kept }) => text && kept) && !lead.includes(measuredOn)) {
    throw new InputError(
      `${page}: its other tables were not measured on ${results.machine}. Run and render every suite, or delete those tables.`,
    );
  }
  const svg = PLOTTED_SUITES.every((suite) => suites.includes(suite)) ? plot(results) : undefined;
  const blocks = [
    old.slice(0, start) + START,
    measuredOn,
    ...(svg || lead.includes(PLOT_FILE)
      ? [`![Seconds for each case, against Marxan and plain HiGHS](${PLOT_FILE})`]
      : []),
    ...parts.flatMap(({ text }) => text ?? []),
    old.slice(end),
  ];
  const markdown = await format(blocks.join('\n\n'), { ...(await resolveConfig(page)), parser: 'markdown' });
  writeWhole([
    ...(svg ? [{ path: join(dirname(page), PLOT_FILE), content: () => [svg] }] : []),
    { path: page, content: () => [markdown] },
  ]);
}
