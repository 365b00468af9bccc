import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { describeFailure } from '../../src/cli/process/failure.js';
import { Reporter } from '../../src/cli/solve/reporter.js';
import { readProject } from '../../src/index.js';
import { formulate } from '../../src/planning/formulate.js';
import { effortAllowance, workWithoutGain } from '../../src/planning/allowance.js';
import { searchFor } from '../../src/solver/control/search-for.js';
import { StallWatch } from '../../src/solver/control/stall.js';
import { Pool } from '../../src/solver/threads/pool.js';
import { ROOT, textOf } from '../support/outputs.js';
import { fiveUnits } from '../support/small-folder.js';

const EXAMPLE = join(ROOT, 'testdata', 'example');

it('tells its progress in a pipe and in the log, and a long run fits in the pipe', () => {
  const cwd = fiveUnits();
  const { scenario } = readProject(cwd, { set: { SAVELOG: '1', NUMITNS: '1000000000' } });
  let printed = '';
  vi.useFakeTimers();
  vi.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((printed += text)));
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
  const reporter = new Reporter(scenario, false, undefined);
  reporter.startSolving(10);
  reporter.progress({ stage: 'search', objective: 86.5, bound: 85.5, gap: 1 / 86.5, seconds: 1, finishedRuns: 0 });
  vi.advanceTimersByTime(20_000);
  for (const text of [printed, textOf(cwd, 'output/out_log.dat')]) {
    expect(text).toContain('NUMITNS 1,000,000,000 for 10 runs allows a long run');
    expect(text.match(/objective 86.5 {2}bound 85.5 {2}gap 1.2%/g)).toHaveLength(2);
  }
  vi.advanceTimersByTime(3600_000);
  reporter.stopSolving();
  expect(printed.length).toBeLessThan(12_000);
  expect(textOf(cwd, 'output/out_log.dat').match(/objective/g).length).toBeGreaterThanOrEqual(362);
});

describe('a search that has stopped gaining', () => {
  it('is told from one that still gains', () => {
    const pool = { spent: 0, workWithoutGain: 100, stalled: false };
    const watch = new StallWatch(pool);
    const after = (work: number, objective: number, bound: number): boolean => {
      pool.spent += work;
      return watch.hasStalled(objective, bound);
    };
    expect([after(0, 100, 50), after(150, 99.9, 50), after(150, 99.9, 60), after(60, 99.899, 60.1)]).not.toContain(
      true,
    );
    expect(after(60, 99.898, 60.2)).toBe(true);
  });

  it('ends at the same point with any number of threads', async () => {
    const formulation = formulate(readProject(EXAMPLE, { set: { BLM: '100' } }), 'hard');
    const ends = [];
    for (const threads of [1, 3]) {
      const pool = Object.assign(new Pool(threads, 1), { workWithoutGain: 1e8 });
      const search = searchFor(formulation, 0, pool);
      await search.findBest({ usual: 1e13 });
      ends.push([pool.stalled, pool.spent, search.objective]);
    }
    expect(ends[0][0]).toBe(true);
    expect(ends[1]).toEqual(ends[0]);
  });

  it('leaves an ordinary project its whole allowance', () => {
    const project = readProject(EXAMPLE);
    expect(workWithoutGain(project)).toBeGreaterThanOrEqual(effortAllowance(project, 100 * 1e6));
    expect(workWithoutGain(project)).toBeLessThan(effortAllowance(project, 1e9));
  });
});

it('tells a lack of memory in plain words', () => {
  expect(describeFailure(new RangeError('Array buffer allocation failed'))).toMatch(
    /^marxan-exact ran out of memory\. [^\n]*$/,
  );
});

describe.skipIf(process.platform !== 'linux')('under a memory limit', () => {
  function limited(limit: string, cwd: string, ...args: string[]) {
    const command = [process.execPath, join(ROOT, 'bin', 'marxan-exact.js'), ...args];
    return spawnSync('/bin/sh', ['-c', `ulimit ${limit}; exec "$@"`, 'sh', ...command], { cwd, encoding: 'utf8' });
  }

  it.each(['-v 2000000', '-v 1500000', '-d 400000'])('ulimit %s solves', (limit) => {
    const { status, stdout, stderr } = limited(limit, fiveUnits(), '--threads', '16', '--runs', '3');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('at a cost of 21');
  });

  it('errors and their exit code are passed on', () => {
    const { status, stderr } = limited('-v 2000000', fiveUnits(), '--gap', 'x');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^--gap is "x"/)]);
  });

  it('a project that does not fit gets one sentence', () => {
    const { status, stderr } = limited('-d 150000', fiveUnits(), 'generate', 'huge', '--units', '3000000');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^marxan-exact ran out of memory\. [^\n]*\n$/)]);
  });
});
