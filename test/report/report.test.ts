import { beforeEach, describe, expect, it } from 'vitest';
import { clusterRuns } from '../../src/analysis/clusters.js';
import { readProject, solve, writeOutputs } from '../../src/index.js';
import { VERSION } from '../../src/base/version.js';
import { ticksOver } from '../../src/report/ticks.js';
import { textOf } from '../support/outputs.js';
import { command } from '../support/command.js';
import { FLAG_OR_FILE, leadOf, proseOf } from './page-text.js';
import { FIVE_UNITS, fiveUnits, succeed } from '../support/small-folder.js';

it('clusters runs that share their units', () => {
  const plans = ['111000', '110000', '111100', '000111', '000011', '111000'].map((digits) =>
    Uint8Array.from(digits, Number),
  );
  expect(clusterRuns({ statuses: new Uint8Array(6) }, plans)).toMatchObject([
    { runs: [0, 1, 2, 5], typical: 0 },
    { runs: [3, 4] },
  ]);
  expect(clusterRuns({ statuses: new Uint8Array(6) }, [plans[0], plans[0]])).toEqual([
    { runs: [0, 1], typical: 0, radius: 0 },
  ]);
});

describe('the report on a plan that is compared with another', () => {
  let page: string;
  beforeEach(() => {
    if (page) return;
    const cwd = fiveUnits({ 'input.dat': `${FIVE_UNITS['input.dat']}NUMREP 3\n` });
    succeed(cwd, '--runs', '6', '--spread', '100%', '--budget', '2500', '--penalty', 'area=0.1');
    succeed(cwd, '--lock-out', '1', '--output-dir', 'other');
    succeed(
      cwd,
      'report',
      '.',
      '--against',
      'other',
      '--title',
      'Heath & fen',
      '--cost-unit',
      'A$',
      '--length-unit',
      'km',
    );
    page = textOf(cwd, 'output/out_overview.html');
  });

  it("has the user's title and units, and loads nothing", () => {
    expect(proseOf(page)).toMatch(/^Heath & fen This plan [^]* Cost A\$21 Boundary 6 km [^]* Cost \(A\$\)/);
    expect(page).not.toMatch(/<(link|img|iframe)|<script[^>]* src=/);
  });

  it('leads with the result and its proof', () => {
    expect(leadOf(page)).toBe(
      "This plan selects 2 of the region's 5 planning units, at a cost of A$21. It meets the one conservation target. It is proven that no plan that meets the same targets under the same rules is better, judged by cost and the sum of area together.",
    );
  });

  it('has a methods paragraph for this run', () => {
    for (const fact of [
      `made with marxan-exact ${VERSION}`,
      '5 planning units and 1 conservation feature.',
      "at 40% of the feature's total amount",
      'minimise cost plus 0.1 × the sum of area, while meeting every required target',
      '(BLM) was 0.',
      'the budget of A$2,500',
      'an objective of 22 and meets 1 of 1 target. The plan is proven optimal.',
      'The 6 runs',
    ])
      expect(proseOf(page)).toContain(fact);
  });

  it('shows likely mistakes in the inputs, and names files and flags nowhere else', () => {
    expect(page).toMatch(/Check the inputs[^]*<li>[^<]*NUMREP is not a known key/);
    expect(proseOf(page)).not.toMatch(FLAG_OR_FILE);
  });
});

it.each([
  [['--title', ' '], /--title[^]*It\s+is\s+empty/],
  [['--cost-unit', 'x'.repeat(25)], /--cost-unit[^]*at\s+most\s+24/],
  [['--map-unit', 'degrees'], /not\s+longitudes\s+and\s+latitudes/],
])('a page with %j is refused before anything is solved', (flags, message) => {
  const cwd = fiveUnits({ 'input/pu.dat': FIVE_UNITS['input/pu.dat'].replace('5,11,0,5,0', '5,11,0,5,500') });
  expect(command(cwd, 'sweep', ...flags)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

it('does not present the copies of an interrupted run as a selection frequency', async () => {
  const cwd = fiveUnits();
  const project = readProject(cwd);
  writeOutputs(project, await solve(project, { runs: 10, signal: AbortSignal.abort() }));
  const said = 'The run was interrupted, and has only one distinct plan for its 10 runs.';
  expect(succeed(cwd, 'report', '.')).toContain(said);
  const page = textOf(cwd, 'output/out_overview.html');
  expect(page).toContain(`<b>Take care.</b> ${said}`);
  expect(page).toContain(`${said} The other runs are copies, so there is no selection frequency.`);
  expect(page).not.toMatch(/How often each unit|typical of its|<th[^>]*>Share of runs/);
});

it('counts each plan once where no more were found', () => {
  const cwd = fiveUnits();
  // Only the plans that cost 21, 30, 31 and 31 are within the spread.
  succeed(cwd, '--runs', '9', '--spread', '50%');
  succeed(cwd, 'report', '.');
  const page = textOf(cwd, 'output/out_overview.html');
  expect(page).toContain('chosen in the 4 distinct plans');
  expect(page).toContain('"values":[0.75,0.5,null,0.25,0.5]');
});

it.each([
  [[0, 10], '0 2 4 6 8 10'],
  [
    [13819827330.1, 13819827330.35],
    '13,819,827,330.1 13,819,827,330.15 13,819,827,330.2 13,819,827,330.25 13,819,827,330.3',
  ],
  [[-2.1e-9, 2.1e-9], '-2e-9 -1e-9 0 1e-9 2e-9'],
  [[0.9e30, 5.1e30], '1e30 2e30 3e30 4e30 5e30'],
  [[7.5, 7.5], '7.5'],
])('ticks over %j differ from each other', (values, labels) => {
  expect([...ticksOver(values, 5).values()].join(' ')).toContain(labels);
});
