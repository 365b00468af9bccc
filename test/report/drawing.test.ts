import { beforeEach, describe, expect, it } from 'vitest';
import { COLOURS } from '../../src/report/colours.js';
import { textOf } from '../support/outputs.js';
import { fiveUnits, succeed } from '../support/small-folder.js';
import { planText, stripFolder } from '../support/strip-of-zones.js';
import { hasChromium, inspect, type Inspection } from './chromium.js';
import { FLAG_OR_FILE, proseOf } from './page-text.js';

const HOSTILE = "</script><img src=x onerror=document.title='hacked'><!--";
const EXPONENTS = ['e-12', 'e9', 'e12', 'e25'];
const LONG_UNITS = ['--cost-unit', 'thousand rupiah per year', '--length-unit', 'nautical miles'];

const pages: Record<string, string> = {};
const printed: Record<string, string> = {};

function write(name: string, cwd: string, file: string, ...args: string[]): void {
  printed[name] = succeed(cwd, ...args);
  pages[name] = textOf(cwd, file);
}

function writePlainPages(): void {
  const cwd = fiveUnits({ 'input/spec.dat': `id,target,name\n1,2,${HOSTILE}` });
  succeed(cwd, '--runs', '6', '--spread', '100%');
  succeed(cwd, '--lock-out', '1', '--output-dir', 'other');
  const named = ['--title', HOSTILE, '--cost-unit', '<img>', '--length-unit', '<img>'];
  write('report', cwd, 'output/out_overview.html', 'report', '.', '--against', 'other', '--map-unit', 'km', ...named);
  write('sweep', cwd, 'output/out_sweep.html', 'sweep', ...named);
  write('stress', cwd, 'output/out_stress.html', 'stress', '--trials=1', '--omission=1', ...named.slice(0, 4));
  // A page with a title of the user's is still known for our own.
  succeed(cwd, 'stress', '--trials=1', '--omission=1');
}

/** It has 400 features with long names, and no coordinates. */
function writeCrowdedPage(): void {
  const ids = Array.from({ length: 400 }, (_, at) => at + 1);
  const cwd = fiveUnits({
    'input/pu.dat': 'id,cost\n1,10\n2,20\n3,30\n4,21\n5,11',
    'input/spec.dat': [
      'id,target,name',
      ...ids.map((id) => `${id},${id % 4},${(id % 8 > 3 ? 'W' : 'wet forest ').repeat(id % 90)}x`),
    ].join('\n'),
    'input/puvspr.dat': [
      'species,pu,amount',
      ...ids.flatMap((id) => (id % 4 === 1 ? [3, 4] : [1, 2]).map((unit) => `${id},${unit},1`)),
    ].join('\n'),
  });
  succeed(cwd, '--runs', '3', '--spread', '100%');
  write('crowded', cwd, 'output/out_overview.html', 'report', '.');
}

function writePagesWithCosts(exponent: string): void {
  const rows = [10, 20, 30, 21, 11].map((cost, at) => `${at + 1},${cost}${exponent},${at},60`);
  const cwd = fiveUnits({ 'input/pu.dat': ['id,cost,xloc,yloc', ...rows].join('\n') });
  succeed(cwd, '--runs', '6', '--spread', '100%');
  write(`report 1${exponent}`, cwd, 'output/out_overview.html', 'report', '.', '--map-unit', 'degrees', ...LONG_UNITS);
  write(`sweep 1${exponent}`, cwd, 'output/out_sweep.html', 'sweep', '--blm', `0,100${exponent}`, ...LONG_UNITS);
}

function writeZonedPages(): void {
  const cwd = stripFolder({
    'input/pu.dat': 'id,cost,xloc,yloc\n1,1,1,0\n2,3,2,0\n3,4,3,0\n4,8,4,0\n',
    'input/zones.dat': 'id,name\n10,<img>\n20,<!--<script>\n30,Target\n',
    'theirs/output_best.csv': planText(30, 10, 20, 10),
    'theirs/output_r00001.csv': planText(30, 10, 20, 10),
    'theirs/output_r00002.csv': planText(20, 20, 20, 10),
  });
  write('zoned report', cwd, 'theirs/output_overview.html', 'report', '.', 'theirs');
  write('zoned sweep', cwd, 'output/output_sweep.html', 'sweep', '--blm', '0,1,10', '--gap', '0');
}

// The pages are written once. Folders belong to a test, so that cannot be done before all of them.
beforeEach(() => {
  if ('zoned sweep' in pages) return;
  writePlainPages();
  writeCrowdedPage();
  EXPONENTS.forEach(writePagesWithCosts);
  writeZonedPages();
});

it('no page names a flag or a file', () => {
  for (const page of Object.values(pages)) expect(proseOf(page)).not.toMatch(FLAG_OR_FILE);
});

it("a sweep's table fits 80 columns, and loses no column", () => {
  const tables = Object.keys(printed).flatMap((name) =>
    name.includes('sweep') ? printed[name].split('\n\n').slice(0, -1) : [],
  );
  expect(tables.flatMap((table) => table.split('\n')).filter((line) => line.length > 80)).toEqual([]);
  expect(tables.join()).toMatch(/BLM +Cost \(thousand rupiah per year\)[^]*Proven net gap[^]*Units in Target/);
});

describe.skipIf(!hasChromium)('in Chromium', () => {
  let found: Record<string, Inspection>;
  beforeEach(() => {
    const spoilt = pages.crowded.replace('</style>', 'svg text { font-size: 40px }</style>');
    found ??= inspect({ ...pages, spoilt }, 'report');
  });

  it('every page is drawn, and no label is clipped or overlaps another', () => {
    const sound = { drawn: true, faults: [], strangers: 0 };
    expect(found).toMatchObject(Object.fromEntries(Object.keys(pages).map((name) => [name, sound])));
    expect(found.spoilt.faults.join()).toMatch(/clipped.* overlaps /);
  });

  it("every map and chart has its legend, and the user's words stay text", () => {
    const { maps, keys, labels } = found.report;
    expect(maps).toBeGreaterThanOrEqual(5);
    expect(keys).toEqual(expect.arrayContaining(['Only the other', 'Added by the plan', 'Proven bound', 'Cluster 1']));
    expect(labels.join()).toContain('</script><img');
    expect([found.report.title, found.sweep.title, found.stress.title]).toEqual([HOSTILE, HOSTILE, HOSTILE]);
    expect(found.stress.keys).toContain('Never selected');
  });

  it('pointing at a map tells of the unit', () => {
    expect(found.report.tip).toContain('Unit 3\nNot selected\nCost: 30 <img>');
  });

  it('a map and a chart are saved with their legends', () => {
    const [map, chart] = found.report.saved;
    expect(map).toMatchObject({ mark: COLOURS.blank, swatches: [COLOURS.blank, COLOURS.selected] });
    expect(map.name).toMatch(/^[\w-]+-The-plan\.png$/);
    expect(chart).toMatchObject({ mark: COLOURS.selected, swatches: [COLOURS.selected] });
  });

  it('a scale bar has its true length, and needs a known unit', () => {
    // Five units and their margins are 6 wide, and a degree of longitude is 55.6 km at 60° north.
    expect(found.report.scale).toEqual({ label: '1 km', share: expect.closeTo(1 / 6, 2) });
    expect(found['report 1e9'].scale).toEqual({ label: '100 km at 60°N', share: expect.closeTo(100 / 55.6 / 6, 2) });
    expect(found.sweep.scale).toEqual({ share: null });
  });

  it('without coordinates, the charts remain', () => {
    expect(proseOf(pages.crowded)).toMatch(/There are no maps[^]*40 of 400 features[^]*Alternatives/);
    expect(found.crowded.maps).toBe(0);
    expect(found.crowded.labels).toContain('missed by 33.3%');
  });

  it('a sweep draws its curve, the line that it mentions, and a map for each BLM', () => {
    const { maps, labels, lines, keys } = found.sweep;
    expect([maps, lines]).toEqual([10, ['Line between the extremes']]);
    expect(keys).toContain('Recommended');
    expect(labels.join('|')).toMatch(/BLM [\d.]+, recommended.*BLM 0 to [\d.]+/);
    expect(found['zoned sweep']).toMatchObject({
      maps: 3,
      lines: [],
      captions: ['Cost against boundary', 'BLM 0', 'BLM 1', 'BLM 10'],
    });
  });

  it('the names of zones stay text', () => {
    const { maps, tip, keys } = found['zoned report'];
    expect(maps).toBe(5);
    expect(tip).toContain('Unit 3\n<!--<script>\nCost in the best plan: 2');
    expect(keys).toContain('<img>');
    // Twice on maps, and in each of two charts as a zone and as the target's mark.
    expect(keys.filter((key) => key === 'Target')).toHaveLength(6);
  });
});
