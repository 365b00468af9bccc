import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { clusterRuns } from '../src/analysis/clusters.js';
import { textOf } from './output-support.js';
import { emptyFolder } from './support/command.js';
import { fiveUnits, succeed } from './support/small-folder.js';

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

describe.skipIf(spawnSync('chromium', ['--version']).status !== 0)('in Chromium', () => {
  /** The page once its script has run, without the scripts. */
  function drawn(path) {
    const flags = [
      '--headless',
      '--no-sandbox',
      '--disable-gpu',
      '--disable-background-networking',
      `--user-data-dir=${emptyFolder()}`,
      '--dump-dom',
    ];
    const { stdout } = spawnSync('chromium', [...flags, pathToFileURL(path).href], {
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
    });
    const dom = stdout.replace(/<script[^]*?<\/script>/g, '');
    expect(dom).toContain('data-drawn="yes"');
    return dom;
  }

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

  it('a sweep draws its curve', () => {
    const cwd = fiveUnits();
    succeed(cwd, 'sweep');
    expect(drawn(join(cwd, 'output', 'out_sweep.html'))).toMatch(/Recommended[^]*<circle/);
  });
});
