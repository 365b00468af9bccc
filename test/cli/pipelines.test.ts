// Each test imitates one program: how it launches Marxan, how it knows that the run is over, and how it reads the results.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { filesIn, ROOT, saveAll, textOf } from '../support/outputs.js';
import { projectFolder } from '../support/projects.js';
import { emptyFolder } from '../support/command.js';

// Pipelines get the lines as people do.
beforeEach(() => void vi.stubEnv('MARXAN_EXACT_WRAP', undefined));

const SINGLE_FILE = join(ROOT, 'dist', 'marxan-exact.cjs');
const IDS = Array.from({ length: 30 }, (_, at) => 10 + at);
const table = (header, rows) => [header, ...rows].join('\n');

function project(keys) {
  return projectFolder({
    'input.dat': `INPUTDIR input\nOUTPUTDIR output\nSCENNAME output\nNUMREPS 4\nBLM 0.1\nBOUNDNAME bound.dat\n${keys}`,
    'input/pu.dat': table(
      'id,cost,status',
      IDS.map((id) => `${id},${100 + (id % 7)},0`),
    ),
    'input/spec.dat': 'id,prop,spf,name\n1,0.3,5,"owl, masked"\n2,0.2,5,Mt Warning heath',
    'input/puvspr.dat': table(
      'species,pu,amount',
      IDS.flatMap((id) => [`1,${id},1`, `2,${id},${1 + (id % 2)}`]),
    ),
    'input/bound.dat': table(
      'id1,id2,boundary',
      IDS.slice(1).map((id) => `${id - 1},${id},1`),
    ),
  });
}

function copied(folder, name = 'MarOpt_v243_Linux64') {
  cpSync(SINGLE_FILE, join(folder, name));
  return join(folder, name);
}

/** The rows after the header, split at every comma. */
const rowsOf = (...path) =>
  textOf(...path)
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
const outputsOf = (cwd) => (existsSync(join(cwd, 'output')) ? readdirSync(join(cwd, 'output')) : []);
const textFrom = async (stream) => (await stream.toArray()).join('');

async function until(isDone) {
  while (!isDone()) await setTimeout(2);
}

describe.skipIf(process.platform === 'win32')('launched as by', () => {
  it('Marxan Cloud: a symlink, stdin held open, progress from stdout', async () => {
    const cwd = project(`VERBOSITY 2\n${saveAll(3)}\n_CLOUD_PROJECT my blm project\nBLM 0.2`);
    symlinkSync(SINGLE_FILE, join(cwd, 'marxan'));
    const child = spawn(join(cwd, 'marxan'), { cwd });
    const [stdout, exit] = await Promise.all([textFrom(child.stdout), once(child, 'exit')]);
    expect(exit).toEqual([0, null]);
    expect([...stdout.matchAll(/Run (\d+) is finished \(out of 4\)./g)].map(([, run]) => run)).toEqual([
      '1',
      '2',
      '3',
      '4',
    ]);
    const summary = rowsOf(cwd, 'output/output_sum.csv');
    expect(summary.map((row) => row.filter((cell) => cell !== '' && Number.isFinite(Number(cell))).length)).toEqual([
      14, 14, 14, 14,
    ]);
    expect(Number(summary[0][1])).toBe(Math.min(...summary.map((row) => Number(row[1]))));
    expect(textOf(cwd, 'output/output_solutionsmatrix.csv')).toMatch(
      /^SolutionsMatrix(,P\d+){30}\n(S\d(,[01]){30}\n){4}$/,
    );
    expect(rowsOf(cwd, 'output/output_mv00004.csv').map((row) => [row.length, row[0], row[8]])).toEqual([
      [10, '2', 'yes'],
      [10, '1', 'yes'],
    ]);
  });

  it('Marxan Web: renamed, stdout closed, files found by prefix', async () => {
    const cwd = project(`VERBOSITY 3\n${saveAll(2)}\nSAVERICHNESS 0`);
    const child = spawn(copied(emptyFolder()), { cwd });
    child.stdin.end('\n');
    child.stdout.destroy();
    await once(child, 'exit');
    const matching = (prefix) => outputsOf(cwd).filter((name) => name.startsWith(prefix));
    expect(
      ['output_r', 'output_sum', 'output_ssoln', 'output_mvbest'].map((prefix) => matching(prefix).length),
    ).toEqual([4, 1, 1, 1]);
    expect(readdirSync(join(cwd, 'output'), { withFileTypes: true }).every((entry) => entry.isFile())).toBe(true);
    expect(textOf(cwd, 'output/output_ssoln.txt')).toMatch(/^"planning_unit","number"\n/);
  });

  it('QMarxan: polling the log and the folder, with stdout unread', async () => {
    const cwd = project(`VERBOSITY 2\nMISSLEVEL 0.95\n${saveAll(3)}\nSAVERICHNESS 0`);
    const child = spawn(SINGLE_FILE, { cwd });
    const closed = once(child, 'exit');
    const stdout = textFrom(child.stdout);
    await until(() => outputsOf(cwd).includes('output_log.dat'));
    const runFiles = () => outputsOf(cwd).filter((name) => name.includes('output_r')).length;
    await until(() => runFiles() === 4 || /the end/i.test(textOf(cwd, 'output/output_log.dat')));
    expect([rowsOf(cwd, 'output/output_sum.csv').length, rowsOf(cwd, 'MarOptTotalAreas.csv').length]).toEqual([4, 2]);
    expect(rowsOf(cwd, 'output/output_r00004.csv').map(([id]) => id)).toEqual(IDS.map(String));
    expect(await closed).toEqual([0, null]);
    expect(await stdout).toMatch(/^ *2 species read in/m);
    expect((await stdout) + textOf(cwd, 'output/output_log.dat')).not.toMatch(/warning|abort|species cannot meet/i);
  });

  it('CLUZ: waiting for the best plan alone, and rewriting input.dat', async () => {
    const cwd = project('SAVEBEST 2\r\nSAVESUMMARY  2\r\nSAVESUMSOLN 2\r\nSAVETARGMET 2\r\nSAVERUN 0\r\nVERBOSITY 3');
    const child = spawn(copied(cwd, 'Marxan_x64'), { cwd });
    const closed = once(child, 'exit');
    await once(child.stdout, 'data');
    writeFileSync(join(cwd, 'input.dat'), 'SCENNAME next');
    await until(() => outputsOf(cwd).includes('output_best.txt'));
    const shapes = ['best', 'ssoln', 'sum', 'mvbest'].map((name) => rowsOf(cwd, `output/output_${name}.txt`));
    expect(shapes.map((rows) => [rows.length, rows[0].length])).toEqual([
      [30, 2],
      [30, 2],
      [4, 14],
      [2, 10],
    ]);
    await closed;
  });

  it('Zonae Cogito: sync files, and two tables read in step', async () => {
    const cwd = project(saveAll(2));
    const closed = once(spawn(copied(cwd), ['-s'], { cwd, stdio: 'ignore' }), 'exit');
    await until(() => existsSync(join(cwd, 'sync')));
    expect(readdirSync(cwd).filter((name) => /^(sync|stop)/.test(name))).toEqual([
      'sync',
      'sync1',
      'sync2',
      'sync3',
      'sync4',
    ]);
    const ids = (path) => rowsOf(cwd, path).map(([id]) => id);
    expect(ids('MarOptTotalAreas.csv')).toEqual(ids('output/output_mvbest.txt'));
    await closed;
  });

  it('the R scripts: ten copies that share one output folder', async () => {
    const home = project(saveAll(3));
    const exits = Array.from({ length: 10 }, (_, core) => {
      const cwd = join(home, `core${core}`);
      mkdirSync(cwd);
      const own = `INPUTDIR ${home}/input\nOUTPUTDIR ${home}/output\nSCENNAME output${core}`;
      writeFileSync(join(cwd, 'input.dat'), `${textOf(home, 'input.dat')}\n${own}`);
      return once(spawn(copied(cwd), ['input.dat', '-s'], { cwd, stdio: 'ignore' }), 'exit');
    });
    expect(await Promise.all(exits)).toEqual(Array(10).fill([0, null]));
    expect(outputsOf(home).filter((name) => !/^output\d_/.test(name))).toEqual([]);
    const gather = (name) => exits.flatMap((_, core) => rowsOf(home, `output/output${core}_${name}.csv`));
    expect(gather('sum').map((row) => Number(row[11]))).toEqual(Array(40).fill(0));
    expect(new Set(gather('solutionsmatrix').map((row) => row.slice(1).join())).size).toBeGreaterThan(10);
  });

  it('a program whose folder is an ES module package', () => {
    const cwd = project('');
    writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
    expect(spawnSync(copied(cwd), { cwd, encoding: 'utf8' }).stdout).toContain('The End');
  });

  it('a computer without Node', () => {
    const cwd = project('');
    execFileSync(process.execPath, [join(ROOT, 'bin', 'standalone.js'), join(cwd, 'tools')], { stdio: 'pipe' });
    cpSync(join(ROOT, 'testdata', 'example', 'input'), join(cwd, 'input'), { recursive: true });
    const { status } = spawnSync(join(cwd, 'tools', 'marxan-exact'), ['--gap', '5%'], { cwd, env: {} });
    expect([status, outputsOf(cwd).includes('output_best.csv')]).toEqual([0, true]);
  });
});

describe.skipIf(process.platform === 'win32')('an earlier run stays whole', () => {
  function afterOneRun() {
    const cwd = project(`${saveAll(3)}\nSAVELOG 0\nNUMREPS 400`);
    execFileSync(SINGLE_FILE, { cwd });
    return { cwd, before: filesIn(join(cwd, 'output')) };
  }

  it('when the disk has no room', () => {
    const { cwd, before } = afterOneRun();
    // A limit on the size of a file fails a write part of the way through, as a full disk does.
    const script = 'trap "" XFSZ; ulimit -f 8; exec "$0" --set BLM=50';
    const { status, stderr } = spawnSync('sh', ['-c', script, SINGLE_FILE], { cwd, encoding: 'utf8' });
    expect([status, stderr]).toEqual([1, expect.stringContaining('cannot be written (EFBIG)')]);
    expect(filesIn(join(cwd, 'output'))).toEqual(before);
  });

  it('when the process is killed while it writes', async () => {
    const { cwd, before } = afterOneRun();
    const child = spawn(SINGLE_FILE, ['--set', 'BLM=50'], { cwd, stdio: 'ignore' });
    const closed = once(child, 'exit');
    await until(() => child.exitCode !== null || outputsOf(cwd).some((name) => /-\d\d+\.part$/.test(name)));
    child.kill('SIGKILL');
    await closed;
    const shapeOf = (text) => text.split('\n').map((line) => line.split(',').length);
    for (const name of Object.keys(before).filter((file) => file.endsWith('.csv')))
      expect(shapeOf(textOf(cwd, 'output', name)), name).toEqual(shapeOf(before[name]));
  });
});
