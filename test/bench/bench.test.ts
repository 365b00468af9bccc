import { build } from 'esbuild';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { excessOver } from '../../bench/baselines.js';
import { projectCases, zonesCases } from '../../bench/cases.js';
import { highsAttempt } from '../../bench/comparisons.js';
import { portfolio, quality, readPlans } from '../../bench/plans.js';
import { render } from '../../bench/render.js';
import { loadResults, record, type Results } from '../../bench/results.js';
import { runsOf, SUITES } from '../../bench/suites.js';
import { tables } from '../../bench/tables.js';
import { capped } from '../../bench/timed.js';
import { projectFolder, read } from '../support/projects.js';
import { emptyFolder } from '../support/command.js';

const RESULTS: Results = {
  machine: 'a test',
  cases: {
    'a|<b>': {
      units: 10,
      runs: {
        default: { seconds: 1, objective: 12 },
        marxan: { seconds: 8, feasibleObjective: 11 },
        '1%': { seconds: 2, gap: 0.005 },
        'presolve-on': { seconds: 60, cap: 60, gap: 0.004, reached: { '1%': 30 } },
        'presolve-off': { seconds: 60, cap: 60, gap: 0.008, reached: { '1%': 20 } },
      },
    },
    c: {
      units: 20,
      runs: {
        default: { seconds: 4 },
        marxan: { seconds: 2 },
        '1%': { seconds: 61, cap: 60, gap: 0.03 },
        'presolve-on': { seconds: 60, cap: 60, gap: 0.02, reached: {} },
      },
    },
  },
};

const COMPACT: Results = {
  machine: 'a test',
  cases: {
    'bay-compact': {
      units: 30,
      runs: {
        default: { seconds: 3, objective: 52, gap: 0.08 },
        long: { seconds: 60, megabytes: 200, objective: 51, gap: 0.02 },
        'presolve-on': { seconds: 61, megabytes: 300, objective: 55, missed: 0, gap: 0.3 },
        'presolve-off': { seconds: 62, megabytes: 400, objective: 50, missed: 0, gap: 0.1 },
      },
    },
    'reef-hexagons': { units: 40, runs: { default: { seconds: 5 } } },
  },
};

describe('the benchmark', () => {
  it('imports nothing that only the build of the product can supply', async () => {
    const entryPoints = ['bench/main.ts', 'bench/plain-highs.ts'];
    const options = { bundle: true, platform: 'node', format: 'esm', packages: 'external' } as const;
    const { outputFiles } = await build({ ...options, entryPoints, outdir: emptyFolder(), write: false });
    expect(outputFiles.map(({ text }) => text.match(/from "embedded:.*/g))).toEqual([null, null]);
  });

  it('finds every input*.dat, and places a copy', () => {
    const cases = projectCases(projectFolder({ 'bay/input.dat': 'BLM 0', 'bay/input-blm.dat': 'BLM 1' }));
    expect(cases.map(({ name }) => name)).toEqual(['bay', 'bay-blm']);
    expect(readFileSync(cases[1].place(emptyFolder()), 'utf8')).toBe('BLM 1');
    expect(() => projectCases(emptyFolder())).toThrow(/--projects/);
  });

  it('reads plans in every save code, and measures them', () => {
    const project = read({
      'input.dat': 'BLM 0\n',
      'input/pu.dat': 'id,cost,status\n1,1,0\n2,2,0\n3,4,0\n4,8,2\n',
      'input/spec.dat': 'id,target,spf\n1,1,1\n2,9,1\n',
      'input/puvspr.dat': 'species,pu,amount\n1,3,1\n2,4,1\n',
    });
    const folder = projectFolder({ a: 'PUID,SOLUTION\r\n1,1\r\n2,1\r\n3,0\r\n4,1\r\n', b: '1,0\n2\n3\n4\n' });
    const [a, b] = readPlans(project, [join(folder, 'a'), join(folder, 'b')]);
    expect(quality(project, a)).toMatchObject({ objective: 11, missed: 1 });
    expect(portfolio(project, [a, b, b])).toEqual({
      feasibleObjective: 14,
      plans: 3,
      distinctPlans: 2,
      median: 14,
      distance: expect.closeTo(4 / 9),
    });
  });

  it('ends a process that outlasts its cap, and keeps what it said', async () => {
    const said: string[] = [];
    const script = 'console.log("ready"); setInterval(() => {}, 1000)';
    const { failure } = await capped([process.execPath, '-e', script], 0.01, (line) => said.push(line));
    expect([failure, said]).toEqual([undefined, ['ready']]);
  });

  it('merges results, and replaces those of the same run', () => {
    const path = join(emptyFolder(), 'results.json');
    record(path, 'bay', 3, 'marxan', { seconds: 1 });
    record(path, 'bay', 3, 'default', { seconds: 2 });
    record(path, 'bay', 3, 'default', { seconds: 3 });
    expect(loadResults(path).cases.bay.runs).toEqual({ marxan: { seconds: 1 }, default: { seconds: 3 } });
  });

  it('takes the better presolve setting for each gap', () => {
    expect(highsAttempt(RESULTS.cases['a|<b>'], '1%')?.seconds).toBe(20);
    expect(highsAttempt(RESULTS.cases['a|<b>'], '0%')?.run.gap).toBe(0.004);
  });

  it('marks lost cases, and takes geometric means', () => {
    const text = tables(RESULTS);
    expect(text).toContain('| a\\|\\<b\\> | 10 | **12** ▼ |');
    expect(text).toContain('| c | **4** ▼ | 2 | 0.5× |');
    expect(text).toContain('| 2× (2 cases) | 8× (1 case) |');
    expect(text).toContain('| c | **3% at 60 s** ▼ | 2% at 60 s |');
  });

  it('keeps compact cases to their own suite', () => {
    const suitesOf = (name: string) => SUITES.filter((suite) => runsOf(suite, name).length > 0);
    expect(suitesOf('bay-compact')).toEqual(['compact']);
    expect(suitesOf('generated-100k-compact')).toEqual(['compact']);
    expect(suitesOf('generated-100k')).toEqual(['scale']);
    expect(suitesOf('bay')).toEqual(['default', 'soft', 'gap-1', 'gap-0.1', 'gap-0']);
    expect(tables(COMPACT, ['default'])).not.toContain('bay-compact');
    expect(tables(COMPACT, ['compact'])).toContain('| bay-compact | **51** ▼ | 2% | 60 | 200 | 50 | 10% | 62 | 400 |');
  });

  it('keeps projects with zones to their own suite, and measures them net of the constant', () => {
    const baselines = 'case,best_known\nbay/input.dat,110\nbay/input-blm.dat,\n';
    const cases = zonesCases(
      projectFolder({ 'bay/input.dat': '', 'bay/input-blm.dat': '', 'baselines.csv': baselines }),
    );
    expect(cases).toMatchObject([
      { name: 'zones/bay', bestKnown: 110 },
      { name: 'zones/bay-blm', bestKnown: undefined },
    ]);
    expect(SUITES.filter((suite) => runsOf(suite, 'zones/bay').length > 0)).toEqual(['zones']);
    const runs = {
      zones: { seconds: 2, missed: 0, objective: 111, excess: excessOver(110, 111, 100), gap: 0.12 },
      marzone: { seconds: 9, missed: 3, objective: 105, excess: excessOver(110, 105, 100) },
      'presolve-on': { seconds: 1, infeasible: true },
    };
    expect(tables({ machine: 'a test', cases: { 'zones/bay': { units: 5, runs } } })).toContain(
      '| bay | 5 | 2 | 0 | 10% | 12% | 9 | 3 | -50% | 1 | – | no plan |',
    );
  });

  it('renders one suite, and keeps the other tables and the plot', async () => {
    const folder = emptyFolder();
    const page = join(folder, 'page.md');
    const contents = () => [page, join(folder, 'performance.svg')].map((path) => readFileSync(path, 'utf8'));
    writeFileSync(page, '<!-- results:start -->\n<!-- results:end -->\n');
    await render(RESULTS, page);
    const before = contents();
    await expect(render({ ...COMPACT, machine: 'another' }, page, ['compact'])).rejects.toThrow(/not measured on/);
    await render(COMPACT, page, ['compact']);
    const [text, svg] = contents();
    expect(text).toContain('bay-compact');
    expect([text.replace(/### Compact.*(?=<!--)/s, ''), svg]).toEqual(before);
  });

  it('renders between the markers only, with a plot', async () => {
    const folder = emptyFolder();
    const page = join(folder, 'page.md');
    writeFileSync(page, 'Before\n');
    await expect(render(RESULTS, page)).rejects.toThrow(/no place for the results/);
    expect(existsSync(join(folder, 'performance.svg'))).toBe(false);
    writeFileSync(page, 'Before\n\n<!-- results:start -->\nstale\n<!-- results:end -->\n\nAfter\n');
    await render(RESULTS, page);
    const text = readFileSync(page, 'utf8');
    expect(text).toMatch(/^Before\n\n<!-- results:start -->\n.*Proving 1%.*<!-- results:end -->\n\nAfter\n$/s);
    expect(text).not.toContain('stale');
    expect(readFileSync(join(folder, 'performance.svg'), 'utf8')).toContain('>a|&#60;b&#62;<');
  });
});
