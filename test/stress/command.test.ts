import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';
import { stress } from '../../src/cli/stress/action.js';
import { drawn, hasChromium } from '../report/chromium.js';
import { command, emptyFolder } from '../support/command.js';
import { ROOT, textOf } from '../support/outputs.js';
import { FIVE_UNITS, fiveUnits, json, succeed } from '../support/small-folder.js';

const PROGRAM = join(ROOT, 'bin', 'marxan-exact.js');
const ERRORS = ['--omission=40%', '--cost-error=50%'];
const onUnix = it.skipIf(process.platform === 'win32');

function workFolder(cwd) {
  const parent = join(cwd, 'output', 'out_stress_work');
  return join(parent, readdirSync(parent)[0]);
}

it('gives the same trials for any number of trials and workers, and solves only those that are missing', () => {
  const cwd = fiveUnits();
  const run = (...args) => json(cwd, 'stress', ...ERRORS, '--lock-in=3', '--set=BLM=1', ...args);
  const first = run('--trials=1', '--threads=1');
  // Units 3 and 5 cost 41, and have a boundary of 3.
  expect(first.original).toMatchObject({ cost: 41, objective: 44 });
  const timeOf = (name) => statSync(join(workFolder(cwd), name)).mtimeMs;
  const before = timeOf('trial-0.json');
  writeFileSync(join(workFolder(cwd), 'trial-1.json'), '{"number":1,"sol');
  const second = run('--trials=2', '--threads=2');
  expect(second.trials.slice(0, 1)).toEqual(first.trials);
  expect(timeOf('trial-0.json')).toBe(before);
  expect(textOf(cwd, 'output/out_stress_units.csv')).toContain('\n3,2,1,1,2\n');
});

it('measures from a planted optimum', () => {
  const cwd = emptyFolder();
  succeed(cwd, 'generate', '.', '--planted=3');
  expect(json(cwd, 'stress', '--omission=0', '--trials=1')).toMatchObject({
    reference: { cost: 3, isPlanted: true },
    extraCost: { most: 0 },
    targetsMissed: { most: 0 },
  });
});

it("scores a given plan, and draws a page in which users' text stays text", () => {
  const cwd = fiveUnits({
    'input/spec.dat': 'id,target,name\n1,2,</script><b>heath\n',
    'plan.csv': 'id,solution\n2,1\n3,1\n1,0\n4,0\n5,0\n',
  });
  const printed = succeed(cwd, 'stress', '--omission=100%', '--trials=1', '--plan=plan.csv');
  expect(printed).toMatch(/^Extra cost( +-100%){5}$/m);
  expect(printed).toMatch(/^The given plan( +1){5}$/m);
  expect(printed).toContain('The given plan costs 50 and meets 1 of 1 target');
  expect(textOf(cwd, 'output/out_stress.html')).not.toContain('<b>heath');
  if (!hasChromium) return;
  const dom = drawn(join(cwd, 'output/out_stress.html'));
  expect([dom.match(/<canvas/g).length, dom.match(/1 of 1, short by 100%/g).length]).toEqual([2, 2]);
});

it.each([
  [{ omission: '10' }, /--omission is "10", but a share from 0 to 1/],
  [{ trials: '0' }, /--trials is "0"/],
  [{ set: { PROPORTIONAL: '1' } }, /cannot be combined with proportional/],
])('refuses %j', async (options, message) => {
  await expect(stress(fiveUnits(), options)).rejects.toThrow(message);
});

it('refuses zones', async () => {
  await expect(stress(join(ROOT, 'testdata', 'zones'), { outputDir: emptyFolder() })).rejects.toThrow(
    /project with zones/,
  );
});

it('solves no copy if the original has no plan', () => {
  const cwd = fiveUnits();
  const { status, stderr } = command(cwd, 'stress', '--budget=5');
  expect([status, stderr]).toEqual([1, expect.stringContaining('budget of 5')]);
  expect(readdirSync(workFolder(cwd))).toEqual(['trial-0.json']);
});

it("leaves another program's file alone", async () => {
  const cwd = fiveUnits({ 'output/out_stress_units.csv': 'mine' });
  await expect(stress(cwd, {})).rejects.toThrow('another program wrote or changed this file');
  expect(readdirSync(join(cwd, 'output'))).toEqual(['out_stress_units.csv']);
});

onUnix('keeps the finished trials at Ctrl+C, and writes no table', async () => {
  const cwd = fiveUnits();
  const child = spawn(process.execPath, [PROGRAM, 'stress', '--trials=5000', '--threads=1'], { cwd });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const closed = once(child, 'close');
  try {
    await expect.poll(() => readdirSync(workFolder(cwd)), { timeout: 20_000 }).toContain('trial-0.json');
  } finally {
    child.kill('SIGINT');
  }
  expect(await closed).toEqual([130, null]);
  const kept = readdirSync(workFolder(cwd));
  expect(stderr).toBe(`Interrupted. Kept ${kept.length} of 5,001 solves. Run the same command again to go on.\n`);
  expect(readdirSync(join(cwd, 'output'))).toEqual(['out_stress_work']);
});

onUnix('submits to Slurm, waits, resubmits what failed, and gathers the same results as here', () => {
  const cwd = fiveUnits();
  mkdirSync(join(cwd, 'mock'));
  const mock = (name, text) => writeFileSync(join(cwd, 'mock', name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  mock('sbatch', 'cat > script.sh; echo "$@" > options; echo 77');
  mock('squeue', 'echo 77_0 77_1');
  const env = { ...process.env, PATH: join(cwd, 'mock') + delimiter + process.env.PATH, MARXAN_EXACT_SEED: '5' };
  const args = ['stress', ...ERRORS, '--trials=1', '--limit=area<=10'];
  const submit = () =>
    JSON.parse(spawnSync(process.execPath, [PROGRAM, ...args, '--slurm', '--json'], { cwd, env }).stdout);
  const resultsOf = ({ waiting }) => waiting.map(({ result }) => result);
  const runTask = (id) =>
    spawnSync('sh', [join(cwd, 'script.sh')], { env: { ...process.env, SLURM_ARRAY_TASK_ID: id } }).status;

  expect(resultsOf(submit())).toEqual(['submitted', 'submitted']);
  expect(textOf(cwd, 'options')).toContain('--array=0-1');
  expect(resultsOf(submit())).toEqual(['queued', 'queued']);
  expect(runTask('0')).toBe(0);
  appendFileSync(join(cwd, 'input/pu.dat'), '6,1,0,6,0,1\n');
  expect(runTask('1')).toBe(1);
  writeFileSync(join(cwd, 'input/pu.dat'), FIVE_UNITS['input/pu.dat']);
  mock('squeue', '');
  expect(submit().waiting).toEqual([
    { trial: 1, result: 'resubmitted', message: expect.stringContaining('has changed') },
  ]);
  expect(runTask('0')).toBe(0);
  expect(submit().trials).toEqual(json(cwd, ...args, '--seed=5', '--output-dir=here').trials);
});
