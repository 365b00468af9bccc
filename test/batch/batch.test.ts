import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { ROOT, textOf } from '../support/outputs.js';
import { projectFolder } from '../support/projects.js';
import { command, emptyFolder } from '../support/command.js';
import { certificateIn, FIVE_UNITS, json } from '../support/small-folder.js';

const ODD = `b it's "odd" $(touch gotcha) 50%j`;

function scenarios(...names) {
  return projectFolder(
    Object.fromEntries(
      names.flatMap((name) => Object.entries(FIVE_UNITS).map(([file, text]) => [`all/${name}/${file}`, text])),
    ),
  );
}

const resultsOf = (rows) => rows.map(({ result }) => result);
const summaryIn = (cwd) => Papa.parse(textOf(cwd, 'batch_summary.csv').trim(), { header: true }).data;

it('solves the others when one fails, and sets the exit code', () => {
  const cwd = scenarios('a', 'b', 'c');
  writeFileSync(join(cwd, 'all/b/input/pu.dat'), 'id,cost\n1,x');
  expect(command(cwd, 'batch', 'all/*/input.dat', '--lock-in', '1').status).toBe(1);
  expect(summaryIn(cwd)).toMatchObject([
    { result: 'solved', objective: '21', status: 'optimal' },
    { result: 'failed', message: expect.stringContaining('pu.dat:2') },
    { result: 'solved' },
  ]);
});

it("says where another program's results went", () => {
  const cwd = scenarios('a');
  mkdirSync(join(cwd, 'all/a/output'));
  writeFileSync(join(cwd, 'all/a/output/out_best.csv'), 'PUID,SOLUTION\n1,1\n');
  expect(command(cwd, 'batch', 'all/a').stdout).toMatch(/earlier results were moved to .*before-exact/);
});

it('passes over its own summaries', () => {
  const cwd = join(scenarios('a'), 'all');
  expect(resultsOf(json(cwd, 'batch', '*', '--out', 'earlier.csv'))).toEqual(['solved']);
  expect(resultsOf(json(cwd, 'batch', '*'))).toEqual(['skipped']);
  expect(resultsOf(json(cwd, 'batch', '*'))).toEqual(['skipped']);
  expect(resultsOf(json(cwd, 'batch', 'a', 'batch_summary.csv'))).toEqual(['skipped']);
});

it.skipIf(process.platform === 'win32')('keeps its plans and its summary when it is signalled twice', async () => {
  const cwd = emptyFolder();
  cpSync(join(ROOT, 'testdata', 'example'), join(cwd, 'a'), {
    recursive: true,
    filter: (path) => !/output[^/]*$/.test(path),
  });
  const flags = ['--gap=0', '--set=BLM=100', '--set=SAVELOG=1', '--set=SCENNAME=out'];
  const batch = spawn(process.execPath, [join(ROOT, 'bin', 'marxan-exact.js'), 'batch', 'a', ...flags], { cwd });
  const exit = once(batch, 'exit');
  await expect.poll(() => textOf(cwd, 'a/output/out_log.dat'), { timeout: 20_000 }).toContain('species read in');
  batch.kill();
  await setTimeout(5);
  batch.kill();
  expect(await exit).toEqual([143, null]);
  expect(certificateIn(join(cwd, 'a')).status).toBe('interrupted');
  expect(summaryIn(cwd)).toMatchObject([{ message: 'The batch was interrupted.' }]);
});

it('skips what is up to date, and nothing else', () => {
  const cwd = scenarios('a', 'b', 'c', 'd');
  const run = (...args) => resultsOf(json(cwd, 'batch', 'all/*', ...args));
  run('--contiguous');
  writeFileSync(join(cwd, 'all/a/input/spec.dat'), 'id,target\n1,3');
  writeFileSync(join(cwd, 'all/b/input.dat'), `${FIVE_UNITS['input.dat']}BLM 2`);
  rmSync(join(cwd, 'all/c/output/out_best.csv'));
  expect(run('--contiguous', '--threads', '1')).toEqual(['solved', 'solved', 'solved', 'skipped']);
  expect(resultsOf(json(cwd, 'batch', 'all/d'))).toEqual(['solved']);
  expect(resultsOf(json(cwd, 'batch', 'all/d', '--gap', '0'))).toEqual(['solved']);
});

it('refuses scenarios that share their outputs, before solving any', () => {
  const cwd = scenarios('a', 'b');
  writeFileSync(join(cwd, 'all/b/input2.dat'), FIVE_UNITS['input.dat']);
  const { status, stderr } = command(cwd, 'batch', 'all/**/input*.dat');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/input\.dat and .*input2\.dat would overwrite/)]);
  expect(existsSync(join(cwd, 'all/a/output'))).toBe(false);
});

describe.skipIf(spawnSync('sinfo', { timeout: 10_000 }).status !== 0)('on Slurm', () => {
  async function untilIdle() {
    while (spawnSync('squeue', ['--me', '--noheader', '--name=marxan-exact'], { encoding: 'utf8' }).stdout.trim())
      await setTimeout(250);
  }

  it('submits, waits, gathers and resubmits, whatever the paths hold', async () => {
    const cwd = scenarios('a', ODD, 'c');
    const run = (...args) => {
      const { status } = command(cwd, 'batch', 'all/*', '--slurm', '--limit', 'area<=6', '--runs', '2', ...args);
      return [status, ...resultsOf(summaryIn(cwd))];
    };
    rmSync(join(cwd, 'all/c/input/spec.dat'));
    expect(run('--sbatch=--hold')).toEqual([0, 'submitted', 'submitted', 'submitted']);
    expect(run()).toEqual([0, 'queued', 'queued', 'queued']);
    spawnSync('scontrol', ['release', 'jobname=marxan-exact']);
    await untilIdle();
    expect(certificateIn(cwd, `all/${ODD}/output`)).toMatchObject({ objective: 30, options: { runs: 2, threads: 1 } });

    writeFileSync(join(cwd, 'all/c/input/spec.dat'), FIVE_UNITS['input/spec.dat']);
    expect(run()).toEqual([1, 'skipped', 'skipped', 'resubmitted']);
    expect(summaryIn(cwd)[2].message).toContain('spec.dat');
    await untilIdle();
    expect(run()).toEqual([0, 'skipped', 'skipped', 'skipped']);
    expect([cwd, join(cwd, 'all', ODD)].some((folder) => existsSync(join(folder, 'gotcha')))).toBe(false);
  });
});
