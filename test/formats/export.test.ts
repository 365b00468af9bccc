import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lpFile } from '../../src/formats/export/lp.js';
import { mpsFile } from '../../src/formats/export/mps.js';
import { namedModel } from '../../src/formats/export/named-model.js';
import { projectFolder, SMALL_PROJECT } from '../support/projects.js';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { command, emptyFolder } from '../support/command.js';
import { allValues, hardObjective, softObjective } from '../support/exhaustive.js';
import { randomProject } from '../support/random-project.js';

const WRITERS = { lp: lpFile, mps: mpsFile };
const FORMATS = ['lp', 'mps'] as const;

function expectClose(found: number, expected: number, label = ''): void {
  expect(Math.abs(found - expected), label).toBeLessThanOrEqual(1e-7 * Math.max(1, Math.abs(expected)));
}

describe('export', () => {
  it('names variables by unit id, shows the locks, and honours --set and --targets', () => {
    const cwd = projectFolder({ 'input/spec.dat': 'id,target,spf,name\n5,0.5,10,heath\n2,1,0,fen\n' });
    const { status, stdout } = command(cwd, 'export', '--set', 'BLM=10');
    expect(status).toBe(0);
    expect(stdout).toContain('\\ Feature 5: heath\n amount_5: + 1 x_7 >= 0.5\n');
    expect(stdout).toContain(' link_7_0: - 1 x_7 + 1 x_0 + 1 y_7_0 >= 0\n');
    expect(stdout).toContain(' + 20 y_7_0\n');
    expect(stdout).toContain('\\ locked in\n x_0 = 1\n\\ locked out\n x_30 = 0\n');
    expect(command(cwd, 'export', '--targets', 'soft').stdout).toContain('+ 0.5 short_amount_5 >= 0.5\n');
    expect(readdirSync(cwd).sort()).toEqual(['input', 'input.dat']);
  });

  it('writes to --out what it would print, in the format of the extension', () => {
    const cwd = projectFolder();
    expect(command(cwd, 'export', '.', '--out', 'new/model.mps')).toMatchObject({ status: 0, stdout: '' });
    const text = readFileSync(join(cwd, 'new', 'model.mps'), 'utf8');
    expect(text).toBe(command(cwd, 'export', '--format', 'mps').stdout);
    expect(text).toContain('* needed by a target that takes all there is\n FX BOUND x_7 1\n');
  });

  it.each([
    ['--out input/pu.dat', /input file would be replaced.*Give --out another name/],
    ['--out input', /not a plain file/],
    ['--format gms', /Allowed choices are lp, mps/],
    ['--targets firm', /hard or soft is needed/],
  ])('refuses %s', (args, message) => {
    const cwd = projectFolder();
    const { status, stdout, stderr } = command(cwd, 'export', ...args.split(' '));
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(message);
    expect(readFileSync(join(cwd, 'input', 'pu.dat'), 'utf8')).toBe(SMALL_PROJECT['input/pu.dat']);
  });
});

describe.skipIf(!HAS_CBC)('CBC, where it is installed,', () => {
  it.each(FORMATS)('finds the optimum of exhaustive search in %s files', (format) => {
    const folder = emptyFolder();
    // The other seeds give numbers that span more magnitudes than CBC's tolerances allow.
    for (const seed of [...Array(60).keys()].filter((seed) => seed % 4 < 2)) {
      const project = randomProject(seed, 10);
      project.features.names[0] = 'heath\nEnd\rENDATA \\ >= 1 é';
      project.units.ids[0] = -4;
      for (const [targets, objective] of [
        ['hard', hardObjective],
        ['soft', softObjective],
      ] as const) {
        const name = `${seed}-${targets}.${format}`;
        writeFileSync(join(folder, name), [...WRITERS[format](namedModel(project, targets, 'A test'))].join(''));
        expectClose(cbcOptimum(folder, name), allValues(project, objective(project))[0], name);
      }
    }
  });

  it('does not lose a tiny target in its tolerance', () => {
    const cwd = projectFolder({
      'input.dat': 'BLM 0\n',
      'input/spec.dat': 'id,target\n5,1e-12\n',
      'input/puvspr.dat': 'species,pu,amount\n5,7,3e-12\n',
    });
    command(cwd, 'export', '--out', 'model.lp');
    expect(cbcOptimum(cwd, 'model.lp')).toBe(1.5 - 2);
  });

  it.each(['hard', 'soft'])("agrees with the certificate's objective for %s targets", (targets) => {
    const cwd = emptyFolder();
    command(cwd, 'generate', '.', '--units', '80', '--features', '6', '--runs', '1');
    const flags = ['--targets', targets, '--set', 'BLM=7'];
    command(cwd, '--gap', '0', ...flags);
    const { objective } = JSON.parse(readFileSync(join(cwd, 'output', 'output_certificate.json'), 'utf8'));
    for (const format of FORMATS) {
      command(cwd, 'export', '--out', `model.${format}`, ...flags);
      expectClose(cbcOptimum(cwd, `model.${format}`), objective);
    }
  });
});
