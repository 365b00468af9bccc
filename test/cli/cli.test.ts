import { spawn, spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, cpSync, existsSync, openSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cellsOf, filesIn, ROOT, saveAll, textOf } from '../support/outputs.js';
import { projectFolder, type Files } from '../support/projects.js';

// These tests run the built command. `npm test` builds it first.
const COMMAND = join(ROOT, 'bin', 'marxan-exact.js');

const INPUT_DAT = `SCENNAME output\nNUMREPS 3\nVERBOSITY 2\nBLM 1\nBOUNDNAME bound.dat\n${saveAll(3)}`;

/** Units 1 and 2 are the cheapest pair, but 2 and 3 are best once the boundary counts. */
function project(files: Files = {}): string {
  return projectFolder({
    'input.dat': INPUT_DAT,
    'input/pu.dat': 'id,cost,status\n1,100,0\n2,101,0\n3,102,0\n4,1,3\n',
    'input/spec.dat': 'id,target,name\n1,2,heath\n',
    'input/puvspr.dat': 'species,pu,amount\n1,1,1\n1,2,1\n1,3,1\n1,4,5\n',
    'input/bound.dat': 'id1,id2,boundary\n2,3,4\n',
    ...files,
  });
}

function marxan(cwd: string, args: string[] = [], env: Record<string, string> = {}): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: 'utf8', env: { ...process.env, ...env } });
}

function example(): string {
  const folder = projectFolder();
  for (const name of ['input', 'input.dat'])
    cpSync(join(ROOT, 'testdata', 'example', name), join(folder, name), { recursive: true });
  return folder;
}

const certificateIn = (folder: string): unknown => JSON.parse(textOf(folder, 'output_certificate.json'));

describe('a healthy run', () => {
  it('writes the best plan, its proof and a log, and says what callers listen for', () => {
    const cwd = project();
    const { status, stdout, stderr } = marxan(cwd);
    expect([status, stderr]).toEqual([0, '']);
    const files = filesIn(join(cwd, 'output'));
    expect(files['output_best.csv']).toBe('PUID,SOLUTION\n1,0\n2,1\n3,1\n4,0\n');
    expect(cellsOf(files['output_sum.csv'])).toHaveLength(4);
    expect(Object.keys(files).filter((name) => /_r\d/.test(name))).toHaveLength(3);
    expect(certificateIn(join(cwd, 'output'))).toMatchObject({ status: 'optimal', objective: 203, bound: 203 });
    expect(readdirSync(cwd).sort()).toEqual(['MarOptTotalAreas.csv', 'input', 'input.dat', 'output']);

    expect(stdout.match(/Run \d+ is finished \(out of 3\)\./g)).toHaveLength(3);
    for (const text of [stdout, files['output_log.dat']]) {
      expect(text).toMatch(/^[ -~\n]+\nThe End\n$/);
      expect(text).toContain('\n  1 species read in \n');
      expect(text).toContain('Best plan: 2 of 4 units, at a cost of 203');
      expect(text).toContain('this plan is optimal');
      expect(text).not.toMatch(/warning|abort|species cannot meet/i);
    }
  });

  it('takes a folder, --output-dir, --set, flags and the environment', () => {
    const cwd = projectFolder();
    const folder = project();
    const args = [folder, '--output-dir', 'a b', '--set', 'BLM=0', '--set', 'savelog=0', '--runs', '1', '--quiet'];
    const { status, stdout } = marxan(cwd, args, { MARXAN_EXACT_SEED: '9', MARXAN_EXACT_RUNS: '7' });
    expect([status, stdout]).toEqual([0, '']);
    expect(certificateIn(join(cwd, 'a b'))).toMatchObject({
      objective: 201,
      seed: 9,
      options: { runs: 1 },
      overrides: { BLM: '0', SAVELOG: '0' },
    });
    expect(existsSync(join(cwd, 'a b', 'output_log.dat'))).toBe(false);
    expect(readdirSync(folder).sort()).toEqual(['MarOptTotalAreas.csv', 'input', 'input.dat']);
  });

  it.each([
    ['-s', 'input.dat'],
    ['input.dat', '/C'],
  ])('writes sync files for %s %s', (...args) => {
    const cwd = project({ 'stop_error.txt': 'from an earlier run' });
    expect(marxan(cwd, args).status).toBe(0);
    const names = readdirSync(cwd).filter((name) => name.startsWith('s'));
    expect(names.sort().map((name) => textOf(cwd, name))).toEqual(['sync', 'sync1', 'sync2', 'sync3']);
  });

  it('names an unreachable target in plain ASCII, holds all there is, and succeeds', () => {
    const cwd = project({ 'input/spec.dat': 'id,target,name\n1,7,Mt Warning fougère\n' });
    const { status, stdout } = marxan(cwd);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /\n1 species cannot meet its target.*\n {2}Mt W\*rning fougere \(id 1\): target 7, available 3\n/,
    );
    expect(textOf(cwd, 'output', 'output_mvbest.csv')).toContain('1,Mt Warning fougère,7.000000,3.000000,0,3,0,0,no,');
  });

  it('writes only the penalties in RUNMODE 7', () => {
    const cwd = project({ 'input.dat': 'RUNMODE 7\nVERBOSITY 0\n' });
    expect(marxan(cwd)).toMatchObject({ status: 0, stdout: '' });
    expect(filesIn(join(cwd, 'output'))).toEqual({
      'temp_penalty.csv': 'spid,penalty\n1,202\n',
      'temp_penalty_planning_units.csv': 'puid,R\n1,0\n2,0\n3,0\n4,3\n',
    });
  });

  it('gives the same tables twice with the default seed', () => {
    const [first, second] = [example(), example()].map((cwd) => {
      expect(marxan(cwd, ['--set', 'RANDSEED=-1', '--runs', '3', '--gap', '5%']).status).toBe(0);
      return Object.entries(filesIn(join(cwd, 'output'))).filter(([name]) => name.endsWith('.csv'));
    });
    expect(first).toHaveLength(11);
    expect(second).toEqual(first);
  });

  it('prints its version and its help', () => {
    const { version } = JSON.parse(textOf(ROOT, 'package.json'));
    expect(marxan(ROOT, ['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(marxan(ROOT, ['--help-more']).stdout).toMatch(/--time-limit +MARXAN_EXACT_TIME_LIMIT +TIMELIMIT/);
  });
});

describe('under other programs', () => {
  it('runs when copied alone under the name of Marxan 2.43, with stdin held open', async () => {
    const cwd = project();
    cpSync(join(ROOT, 'dist', 'marxan-exact.cjs'), join(cwd, 'MarOpt_v243_Linux64'));
    const child = spawn(process.execPath, ['MarOpt_v243_Linux64'], { cwd });
    const [output, [code]] = await Promise.all([child.stdout.toArray(), once(child, 'exit')]);
    expect(code).toBe(0);
    expect(output.join('')).toMatch(/The End\nPress return to exit\.\n$/);
  });

  it('survives a closed stdout', async () => {
    const cwd = project();
    const child = spawn(process.execPath, [COMMAND], { cwd });
    child.stdout.destroy();
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(textOf(cwd, 'output', 'output_log.dat')).toMatch(/The End\n$/);
  });

  it.skipIf(process.platform === 'win32')('writes the plans so far when it is told to stop', async () => {
    const cwd = example();
    const child = spawn(process.execPath, [COMMAND, '--gap', '0', '--runs', '500'], { cwd });
    child.stdout.on('data', (text) => !child.killed && String(text).includes('species read in') && child.kill());
    expect(await once(child, 'exit')).toEqual([143, null]);
    expect(certificateIn(join(cwd, 'output'))).toMatchObject({ status: 'interrupted' });
    expect(cellsOf(textOf(cwd, 'output', 'output_sum.csv'))).toHaveLength(501);
  });
});

describe.skipIf(process.platform === 'win32')('a second signal', () => {
  it.each(['SIGTERM', 'SIGINT'] as const)('is the same request when %s follows at once', async (second) => {
    const cwd = example();
    const child = spawn(process.execPath, [COMMAND, '--gap', '0', '--runs', '500'], { cwd });
    child.stdout.on('data', (text) => {
      if (child.killed || !String(text).includes('species read in')) return;
      child.kill();
      for (const delay of [5, 20, 50]) setTimeout(() => child.kill(second), delay);
    });
    await once(child, 'exit');
    expect(certificateIn(join(cwd, 'output'))).toMatchObject({ status: 'interrupted' });
    expect(cellsOf(textOf(cwd, 'output', 'output_sum.csv'))).toHaveLength(501);
  });
});

describe.skipIf(!existsSync('/dev/full'))('a failed write to stdout', () => {
  it.each([[[]], [['--help']], [['check']], [['export']], [['score', '.', '2,3', '--json']]])(
    'is one error for %j',
    (args) => {
      const cwd = project();
      const full = openSync('/dev/full', 'w');
      const { status, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
        cwd,
        encoding: 'utf8',
        stdio: ['ignore', full, 'pipe'],
      });
      closeSync(full);
      expect([status, stderr]).toEqual([1, expect.stringMatching(/^.*\(ENOSPC\).*\n$/)]);
      expect(existsSync(join(cwd, 'output', 'output_best.csv'))).toBe(args.length === 0);
    },
  );

  it('is an error when only part of the text fits', () => {
    const script = 'trap "" XFSZ; ulimit -f 1; exec "$0" "$1" --help-more > help.txt';
    const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, COMMAND], { cwd: project() });
    expect([status, String(stderr)]).toEqual([1, expect.stringContaining('(EFBIG)')]);
  });
});

describe('a failed run', () => {
  it.each([
    [['missing.dat'], true],
    [['--set', 'SPECNAME=none.dat'], true],
    [['--set', 'SPECNAME=none.dat', '-s'], false],
  ])('under the name of Marxan 2.43 with %j ends with its prompt: %s', (args, prompts) => {
    const cwd = project();
    cpSync(join(ROOT, 'dist', 'marxan-exact.cjs'), join(cwd, 'MarOpt_v243_Mac64'));
    const { status, stdout } = spawnSync(process.execPath, ['MarOpt_v243_Mac64', ...args], { cwd, encoding: 'utf8' });
    expect([status, stdout.endsWith('Press return to exit.\n')]).toEqual([1, prompts]);
  });

  it('gives the place of a fault on stderr, in the log and to a caller that passed -s', () => {
    const cwd = project({ 'input/pu.dat': 'id,cost\n1,n/a\n2,1\n3,1\n' });
    const { status, stderr } = marxan(cwd, ['-s']);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^input.pu\.dat:2: cost is "n\/a".*\n$/);
    expect(filesIn(join(cwd, 'output'))).toEqual({
      'output_log.dat': expect.stringContaining(`${stderr}Aborting Program.\n`),
    });
    expect([textOf(cwd, 'stop_error.txt'), textOf(cwd, 'sync')]).toEqual([stderr, 'sync']);
  });

  it.each([
    [['missing.dat'], 'missing.dat: the file does not exist.'],
    [['--gap', 'tight'], '--gap is "tight", but a share from 0 to 1 is needed.'],
    [['--gaps', '0'], "unknown option '--gaps'"],
    [['--set', 'BLM'], 'Write it like --set BLM=0.5.'],
    [['input.dat', 'other.dat'], 'too many arguments'],
    [['--output-dir', 'input.dat/out'], 'this cannot be written (ENOTDIR).'],
  ])('explains %j without a stack trace', (args, message) => {
    const { status, stderr } = marxan(project(), args);
    expect(status).toBe(1);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});
