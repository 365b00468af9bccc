import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sbatchRequest } from '../../src/batch/sbatch-options.js';
import { ROOT, textOf } from '../support/outputs.js';
import { certificateIn, fiveUnits } from '../support/small-folder.js';

const OURS = ['--job-name=marxan-exact', '--output=/dev/null'];

describe('the options for sbatch', () => {
  it.each(['--array=%3', '--arr=%3', '--array %3', '-a%3', '-a %3', '-a%9 -a%3'])('take a limit from %s', (text) => {
    expect(sbatchRequest(text.split(' '), { SBATCH_ARRAY_INX: '0-5' })).toEqual({ options: OURS, throttle: '%3' });
  });

  it('part joined letters', () => {
    expect(sbatchRequest(['-Hva%2'], {})).toEqual({ options: [...OURS, '-H', '-v'], throttle: '%2' });
  });

  it.each([
    '--time 30 -c 4',
    '-JWave -koff',
    '--comment -W',
    '--wait-all-nodes=1',
    '--export=NONE',
    '--acc=a --excl=n1',
  ])('pass on %s', (text) => expect(sbatchRequest(text.split(' '), {}).options).toEqual([...OURS, ...text.split(' ')]));

  it.each([
    ...['--array=0-9', '-a1,2', '--array=%0', '--array', '--wrap=true', '--wr=true', '--test', '--wait', '-W', '-HW'],
    ...['--quiet', '-Q', '--uid=7', '--error=log', '-elog', '-h', '--usage', '-V', '--export=ALL,MARXAN_EXACT_GAP=1'],
    ...['script.sh', ':', '--', ''],
  ])('refuse "%s" by name', (word) => {
    expect(() => sbatchRequest(['--hold', word], {})).toThrow(`--sbatch=${word} `);
  });

  it('say how to keep the limit of a refused array', () => {
    expect(() => sbatchRequest(['--array=0-9%2'], {})).toThrow('give --sbatch=--array=%2.');
  });

  it('treat variables as their options', () => {
    const environment = { SBATCH_ARRAY_INX: '%5', SBATCH_JOB_NAME: 'mine', SBATCH_OUTPUT: 'log', SBATCH_WAIT: '0' };
    expect(sbatchRequest([], environment)).toEqual({ options: [], throttle: '%5' });
    for (const name of ['SBATCH_ARRAY_INX', 'SBATCH_WAIT', 'SBATCH_ERROR'])
      expect(() => sbatchRequest([], { [name]: '1' })).toThrow(`${name} cannot be used`);
  });
});

describe.skipIf(process.platform === 'win32')('with stand-ins for the commands of Slurm, a batch', () => {
  /** squeue lists task 12_0 if it is asked with exactly `--clusters=HOLDER`, and no variable filters it. */
  function cluster(answer: string) {
    const cwd = fiveUnits({
      'bin/sbatch': `#!/bin/sh\necho "$*" > options; cat > script; echo '${answer}'\n`,
      'bin/squeue': `#!/bin/sh
for word; do case $word in --clusters=*) asked=\${word#*=};; esac; done
if [ "\${asked:-\${SLURM_CLUSTERS:-home}}" = "$HOLDER" ] && [ -z "$SQUEUE_STATES" ]; then echo 12_0; fi\n`,
    });
    for (const program of ['sbatch', 'squeue']) chmodSync(join(cwd, 'bin', program), 0o755);
    const run = (variables, ...args) => {
      const env = { ...process.env, PATH: join(cwd, 'bin') + delimiter + process.env.PATH, ...variables };
      const words = [join(ROOT, 'bin', 'marxan-exact.js'), 'batch', '.', '--slurm', '--json', ...args];
      const { stdout, stderr } = spawnSync(process.execPath, words, { cwd, env, encoding: 'utf8' });
      return stderr || JSON.parse(stdout)[0].result;
    };
    return { cwd, run };
  }

  it('keeps the limit, and asks the cluster that took the job', () => {
    const { cwd, run } = cluster('12;far');
    expect(run({}, '--sbatch=-a%2', '--sbatch=-Mnear,far')).toBe('submitted');
    expect(textOf(cwd, 'options').match(/(--array|-a|-M)\S*/g)).toEqual(['--array=0-0%2', '-Mnear,far']);
    expect(run({ HOLDER: 'far', SQUEUE_STATES: 'RUNNING' })).toBe('queued');
    expect(run({ HOLDER: 'home' })).toBe('resubmitted');
  });

  it('finds its tasks at home when a variable names another cluster', () => {
    const { run } = cluster('12');
    run({});
    expect(run({ HOLDER: 'home', SLURM_CLUSTERS: 'far' })).toBe('queued');
  });

  it('gives its settings to tasks that inherit no environment', () => {
    const { cwd, run } = cluster('12');
    run({ MARXAN_EXACT_TARGETS: 'soft' }, '--sbatch=--export=NONE');
    spawnSync('/bin/sh', ['script'], { cwd, env: { SLURM_ARRAY_TASK_ID: '0' } });
    expect(certificateIn(cwd).targets).toBe('soft');
    expect(run({ MARXAN_EXACT_TARGETS: 'soft' })).toBe('skipped');
  });

  it('writes no summary after a refusal, or without a job id', () => {
    const { cwd, run } = cluster('Welcome');
    expect(run({}, '--sbatch=--wrap=true')).toContain('--sbatch=--wrap=true cannot be used');
    expect(existsSync(join(cwd, 'options'))).toBe(false);
    expect(run({})).toContain('sbatch gave no job id, but "Welcome"');
    expect(existsSync(join(cwd, 'batch_summary.csv'))).toBe(false);
  });
});
