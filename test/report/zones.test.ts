import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { clusterZonedRuns } from '../../src/analysis/zone-clusters.js';
import { zoneKeyOf } from '../../src/report/zone-key.js';
import { command } from '../support/command.js';
import { textOf } from '../support/outputs.js';
import { json, succeed } from '../support/small-folder.js';
import { CONFLICTING, planText, stripFolder } from '../support/strip-of-zones.js';
import { FLAG_OR_FILE, proseOf } from './page-text.js';

const PLACED = { 'input/pu.dat': 'id,cost,xloc,yloc\n1,1,1,0\n2,3,2,0\n3,4,3,0\n4,8,4,0\n' };

/** Two runs, as MarZone writes them. The second holds nothing in the reserve. */
const THEIRS = {
  'theirs/output_best.csv': planText(30, 10, 20, 10),
  'theirs/output_r00001.csv': planText(30, 10, 20, 10),
  'theirs/output_r00002.csv': planText(20, 20, 20, 10),
};

/** The page's text, with its tables' cells between bars, and what it gives its script to draw. */
function pageIn(cwd, folder = 'output') {
  const page = textOf(cwd, `${folder}/output_overview.html`);
  const text = page
    .replace(/<(script|style)[^]*?<\/\1>/g, '')
    .replace(/<\/t[dh]>/g, '|')
    .replace(/<[^>]*>/g, '')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)))
    .replace(/\s+/g, ' ')
    .replaceAll('| ', '|');
  const { units, figures } = JSON.parse(/<script id="data"[^>]*>(.*?)<\/script>/.exec(page)[1]);
  return { text, units, drawing: (kind) => Object.values(figures).filter((figure) => figure.kind === kind) };
}

it('leads with the zones and the proof, and keeps each zone to one colour', () => {
  const cwd = stripFolder({ ...PLACED, ...THEIRS });
  succeed(cwd, '--gap', '0');
  succeed(cwd, 'report', '.', '--against', 'theirs');
  const { text, units, drawing } = pageIn(cwd);
  expect(text).toContain(
    'puts 2 planning units in the zone "open", 1 in "partial" and 1 in "reserve", at a cost of 2.5. It meets both conservation targets. It is proven that no plan that meets the same targets under the same rules is better,',
  );
  expect(proseOf(textOf(cwd, 'output/output_overview.html'))).not.toMatch(FLAG_OR_FILE);
  expect(text).toContain('open|2|50%|0|partial|1|25%|1.5|reserve|1|25%|1|All zones|4|100%|2.5|');
  expect(text).toContain('Zone in this plan|Units|open|partial|1|partial|open|1|');
  expect(text).not.toMatch(/Importance|most important|protected/);
  expect(units.costs).toEqual([1, 1.5, 0, 0]);

  const maps = drawing('classes');
  expect(maps.map(({ digits }) => digits)).toEqual(['2100', '2010', '3103']);
  const [open, partial, reserve] = maps[0].classes;
  expect(drawing('values').map(({ colour }) => colour)).toEqual([open.colour, partial.colour, reserve.colour]);
  // Of a total of 4, the partial zone's unit counts for a half.
  expect(drawing('targets')).toMatchObject([
    { classes: [partial, reserve], rows: [{ target: 0.375, parts: [0.125, 0.25] }] },
    { classes: [reserve], rows: [{ target: 0.25, parts: [0.25] }] },
  ]);
});

it('gives the gap net of the constant', () => {
  const cwd = stripFolder();
  succeed(cwd, '--gap', '0');
  const path = join(cwd, 'output/output_certificate.json');
  const certificate = { ...JSON.parse(textOf(path)), bound: 103.6, gap: 0.9 / 104.5, netGap: 0.9 / 4.5 };
  writeFileSync(path, JSON.stringify(certificate));
  expect(json(cwd, 'report', '.').summary.join(' ')).toMatch(/within 20% of the best[^]*103\.6[^]*net of the 100 that/);
  expect(pageIn(cwd).text).toMatch(
    /more than 20% better[^]*There are no maps[^]*Overall targets[^]*below 103\.6.*net of the 100/,
  );
});

it('says that targets conflict, and what is missed', () => {
  const cwd = stripFolder(CONFLICTING);
  succeed(cwd, '--gap', '0');
  succeed(cwd, 'report', '.');
  const { text } = pageIn(cwd);
  expect(text).toContain('It meets 2 of the 3 conservation targets, because the targets conflict');
  expect(text).toContain('This plan misses one, by 33.3%, and no plan misses less');
  expect(text).toContain('Share missed|reef (1)|reserve|3|2|33.3%|');
});

it("reads another program's runs, and tells a missed target from one that is out of reach", () => {
  const targets = 'zone,feature,target,type\n30,1,2,2\n20,1,5,0\n';
  const cwd = stripFolder({ ...PLACED, ...THEIRS, 'input/zonetarget.dat': targets });
  succeed(cwd, 'report', '.', 'theirs');
  const { text, drawing } = pageIn(cwd, 'theirs');
  expect(text).toContain(
    'It meets 1 of the 3 conservation targets; 1 of those missed is beyond the reach of any plan.',
  );
  expect(text).toContain('There is no proof of how close');
  expect(text).toContain('reef (1)|partial|5|1|80%|Out of reach: at most 4|reef (1), occurrences|reserve|2|1|50%||');
  expect(drawing('values').map(({ values }) => values)).toEqual([
    [null, 0.5, null, 1],
    [0.5, 0.5, 1, null],
    [0.5, null, null, null],
  ]);
});

it('refuses --importance', () => {
  const { status, stderr } = command(stripFolder(THEIRS), 'report', '.', 'theirs', '--importance', 'ferrier');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/--importance .* no meaning with zones/)]);
});

it('clusters runs by their zones, not by which units are out of the first', () => {
  const plans = ['11110', '22220', '11120', '22220', '11110', '22210'].map((digits) => Uint8Array.from(digits, Number));
  const zones = { count: 3, locks: Int16Array.of(-1, -1, -1, -1, 0) };
  expect(clusterZonedRuns({ units: {}, zones }, plans)).toEqual([
    { runs: [0, 2, 4], typical: 0, radius: 1 / 8 },
    { runs: [1, 3, 5], typical: 1, radius: 1 / 8 },
  ]);
});

it('gives twelve zones a colour each, and groups the smallest of more', () => {
  const keyOf = (count, plan) => {
    const ids = Float64Array.from({ length: count }, (_, zone) => zone + 1);
    return zoneKeyOf({ count, ids, names: Array.from(ids, (id) => (id < 3 ? 'park' : `z${id}`)) }, plan);
  };
  expect(new Set(keyOf(12, [0]).map(({ colour }) => colour)).size).toBe(12);
  const key = keyOf(14, [13, 13, 12]);
  expect(new Set(key.map(({ colour }) => colour)).size).toBe(13);
  expect(key.filter(({ group }) => group).map(({ label }) => label)).toEqual(['z11', 'z12']);
  expect(key.slice(0, 2).map(({ label }) => label)).toEqual(['park (1)', 'park (2)']);
});
