import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { clusterRuns } from '../../src/analysis/clusters.js';
import { readProject, solve, writeOutputs } from '../../src/index.js';
import { ticksOver } from '../../src/report/ticks.js';
import { textOf } from '../support/outputs.js';
import { drawn, hasChromium } from './chromium.js';
import { FIVE_UNITS, fiveUnits, succeed } from '../support/small-folder.js';

const HOSTILE = "</script><img src=x onerror=document.title='hacked'><!--";

function reported(files = {}) {
  const cwd = fiveUnits({ 'input/spec.dat': `id,target,name\n1,2,${HOSTILE}`, ...files });
  succeed(cwd, '--runs', '6', '--spread', '100%');
  succeed(cwd, '--lock-out', '1', '--output-dir', 'other');
  succeed(cwd, 'report', '.', '--against', 'other');
  return join(cwd, 'output', 'out_overview.html');
}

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

it('leads with the result and its proof, and loads nothing', () => {
  const page = textOf(reported());
  expect(page).toMatch(/selects 2 of 5 units at a cost of 21\. It meets every target\. It is proven optimal\./);
  expect(page).not.toMatch(/<(link|img|iframe)|<script[^>]* src=/);
});

it('does not present the copies of an interrupted run as a selection frequency', async () => {
  const cwd = fiveUnits();
  const project = readProject(cwd);
  writeOutputs(project, await solve(project, { runs: 10, signal: AbortSignal.abort() }));
  const said = 'The run was interrupted, and has only one distinct plan for its 10 runs.';
  expect(succeed(cwd, 'report', '.')).toContain(said);
  const page = textOf(cwd, 'output/out_overview.html');
  expect(page).toContain(`<p class="lead">${said}`);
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

it('shows likely mistakes in the inputs', () => {
  const page = textOf(reported({ 'input.dat': `${FIVE_UNITS['input.dat']}NUMREP 3\n` }));
  expect(page).toMatch(/Check the inputs[^]*<li>[^<]*NUMREP is not a known key/);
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

describe.skipIf(!hasChromium)('in Chromium', () => {
  it('every map and chart is drawn with its legend, and names stay text', () => {
    const dom = drawn(reported());
    expect(dom.match(/<canvas/g).length).toBeGreaterThanOrEqual(5);
    for (const text of [
      'Only the other',
      'Never selected',
      'Already protected',
      'Proven bound',
      'Cluster 1',
      '&lt;/script&gt;&lt;img',
    ])
      expect(dom).toContain(text);
    expect(dom).not.toMatch(/<img|<title>hacked/);
  });

  it('pointing at a map tells of the unit', () => {
    const path = reported();
    const point = `const map = document.querySelector('canvas'), { x, y, width, height } = map.getBoundingClientRect();
      map.dispatchEvent(new PointerEvent('pointermove', { clientX: x + width / 2, clientY: y + height / 2 }));`;
    appendFileSync(path, `<script>${point}</script>`);
    expect(drawn(path)).toContain('Unit 3\nNot selected\nCost: 30');
  });

  it('without coordinates, the charts remain', () => {
    const dom = drawn(reported({ 'input/pu.dat': 'id,cost\n1,10\n2,20\n3,30\n4,21\n5,11' }));
    expect(dom).toMatch(/There are no maps[^]*<svg[^]*Alternatives/);
    expect(dom).not.toContain('<canvas');
  });

  it.each(['e-12', 'e9', 'e12', 'e25'])('no label is clipped with costs of 1%s', (exponent) => {
    const rows = [10, 20, 30, 21, 11].map((cost, at) => `${at + 1},${cost}${exponent},${at},0`);
    const path = reported({ 'input/pu.dat': ['id,cost,xloc,yloc', ...rows].join('\n') });
    const cwd = join(path, '..', '..');
    succeed(cwd, 'sweep', '.', '--blm', `0,100${exponent}`);
    const measure = `document.title = 'clipped:' + [...document.querySelectorAll('svg text')].filter((text) => {
      const [own, frame] = [text, text.closest('svg')].map((element) => element.getBoundingClientRect());
      return own.width > 0 && (own.left < frame.left - 1 || own.right > frame.right + 1);
    }).map((text) => text.textContent)`;
    for (const page of [path, join(cwd, 'output', 'out_sweep.html')]) {
      appendFileSync(page, `<script>${measure}</script>`);
      expect(/<title>(.*)<\/title>/.exec(drawn(page))?.[1]).toBe('clipped:');
    }
  });

  it('a sweep draws its curve', () => {
    const cwd = fiveUnits();
    succeed(cwd, 'sweep');
    expect(drawn(join(cwd, 'output', 'out_sweep.html'))).toMatch(/Recommended[^]*<circle/);
  });
});
