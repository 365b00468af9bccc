import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fixed, significant, textCell } from '../../src/formats/marxan/output-tables/cells.js';
import { writeWhole } from '../../src/formats/writing/write-files.js';
import { checkOutputs, writeResults } from '../../src/formats/marxan/outputs/outputs.js';
import type { Solution } from '../../src/planning/settings-and-solution.js';
import { VERSION } from '../../src/base/version.js';
import { cellsOf, filesIn, resultsFor, saveAll, textOf } from '../support/outputs.js';
import { projectFolder, read, SMALL_PROJECT, type Files } from '../support/projects.js';

const PLANS = [Uint8Array.of(1, 1, 0), Uint8Array.of(0, 1, 0)];

function written(files: Files, outcome: Partial<Solution> = {}): Record<string, string> {
  const project = read(files);
  writeResults(resultsFor(project, PLANS, outcome));
  return filesIn(project.scenario.outputDir);
}

describe('cells', () => {
  it('writes six decimals without an exponent', () => {
    expect([0, -0, -2, 1 / 3, 7e-21, 2 ** 80].map(fixed)).toEqual([
      '0.000000',
      '0.000000',
      '-2.000000',
      '0.333333',
      '0.000000',
      '1208925819614629174706176.000000',
    ]);
  });

  it('writes six significant digits as C does', () => {
    const values = [0, 8.35, 123456.7, 999999.6, 1234567.891, 0.0001, 0.00001234, -1.5e120];
    expect(values.map(significant).join(' ')).toBe('0 8.35 123457 1e+06 1.23457e+06 0.0001 1.234e-05 -1.5e+120');
  });

  it('keeps text in one cell, and out of formulas', () => {
    const names = ['heath, "wet"', 'a;b\tc\r', "Baird's épervier", '=1+1', '+1', '-x', ',@SUM(A1)'];
    expect(names.map(textCell)).toEqual([
      'heath   wet',
      'a b c',
      "Baird's épervier",
      "'=1+1",
      "'+1",
      "'-x",
      "'@SUM(A1)",
    ]);
  });
});

describe('tables', () => {
  it.each([
    [1, 'dat', '7\n0\n30,0\n', '30\t0\n0\t2\n7\t1\n'],
    [2, 'txt', '"planning_unit","solution"\n7,1\n0,1\n30,0\n', '"planning_unit","number"\n30,0\n0,2\n7,1\n'],
    [3, 'csv', 'PUID,SOLUTION\n7,1\n0,1\n30,0\n', '"planning_unit","number"\n30,0\n0,2\n7,1\n'],
  ])('writes plans and frequencies in save code %i', (code, extension, best, frequency) => {
    const files = written({ 'input.dat': saveAll(code) });
    expect(files[`temp_best.${extension}`]).toBe(best);
    expect(files[`temp_r00001.${extension}`]).toBe(best);
    expect(files[`temp_ssoln.${extension}`]).toBe(frequency);
  });

  it('writes long and negative ids in full, and the name given for the plan column', () => {
    const files = written({
      'input.dat': 'SAVEBEST 3\nSAVESOLUTIONSMATRIX 3\nBESTFIELDNAME =kept\n',
      'input/pu.dat': 'id\n2147483647\n-10\n123456789012345\n',
      'input/puvspr.dat': 'species,pu,amount\n5,-10,1\n',
    });
    expect(files['temp_best.csv']).toBe("PUID,'=kept\n2147483647,1\n-10,1\n123456789012345,0\n");
    expect(files['temp_solutionsmatrix.csv']).toBe(
      'SolutionsMatrix,P2147483647,P-10,P123456789012345\nS1,1,1,0\nS2,0,1,0\n',
    );
  });

  it('leaves all labels out of a matrix without headers', () => {
    const files = written({ 'input.dat': 'SAVESOLUTIONSMATRIX 2\nSOLUTIONSMATRIXHEADERS 0\n' });
    expect(files['temp_solutionsmatrix.txt']).toBe('1,1,0\n0,1,0\n');
  });

  it('gives finite numbers in the summary of a project without boundaries', () => {
    const [, best] = cellsOf(
      written({ 'input.dat': 'SAVESUMMARY 3\n', 'input/spec.dat': 'id,target\n5,1\n' })['temp_sum.csv'],
    );
    expect(best.map(Number)).toEqual([1, -0.5, -0.5, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
  });

  it('guards feature names in every table that holds them', () => {
    const files = written({ 'input.dat': saveAll(3), 'input/spec.dat': 'id,target,name\n5,1,"=A1,B1"\n' });
    expect(cellsOf(files['temp_mvbest.csv'])[1].join('|')).toBe("5|'=A1 B1|1.000000|1.000000|0|1|0|0|yes|1.000000");
    expect(cellsOf(files['temp_spec.csv'])[1].slice(0, 3)).toEqual(['5', "'=A1 B1", '1.000000']);
  });

  it.each([
    ['BLM 0', ['best.csv', 'mvbest.csv', 'ssoln.csv', 'sum.csv']],
    ['SAVETARGMET 3', []],
    ['SAVETARGMET 2\nSAVERUN 1', ['mv00001.txt', 'mv00002.txt', 'r00001.dat', 'r00002.dat']],
    ['SAVETARGMET 3\nSAVEBEST 2\nSAVESPEC 1\nSAVESCEN 3', ['best.txt', 'mvbest.csv', 'sen.dat', 'spec.csv']],
  ])('writes only what %j asks for, and the certificate', (keys, names) => {
    const expected = [...names, 'certificate.json'].map((name) => `temp_${name}`);
    expect(Object.keys(written({ 'input.dat': keys })).sort()).toEqual(expected.sort());
  });
});

describe('the certificate', () => {
  it('holds the proof, the settings and the hashes of the inputs', () => {
    const unreachableTargets = [
      { featureId: 5, featureName: 'heath', kind: 'amount', target: 3, available: 1 },
    ] as const;
    const files = written({}, { status: 'effort-limit', bound: 5, gap: 0.5, unreachableTargets, notices: ['Slow.'] });
    const roles = ['scenario', 'units', 'features', 'amounts', 'boundary'];
    expect(JSON.parse(files['temp_certificate.json'])).toEqual({
      formatVersion: 1,
      program: 'marxan-exact',
      version: VERSION,
      scenario: 'temp',
      status: 'effort-limit',
      goal: 'min-set',
      maximised: false,
      objective: 10.5,
      bound: 5,
      gap: 0.5,
      seconds: 0.25,
      boundaryWeight: 2,
      bestPlan: { run: 1, selectedUnits: 2, cost: -0.5, connectivity: 5.5, penalty: 290, score: 300.5 },
      distinctPlans: 2,
      unreachableTargets,
      seed: 1,
      targets: 'hard',
      options: { portfolio: 'diverse', targets: 'hard', gap: null, timeLimit: null, runs: 2, spread: 0.05, threads: 1 },
      spreadIsDefault: true,
      overrides: {},
      model: { BLM: '2' },
      inputs: Object.entries(SMALL_PROJECT).map(([path, text], at) => ({
        role: roles[at],
        name: basename(path),
        sha256: createHash('sha256').update(text).digest('hex'),
      })),
      outputs: ['temp_sum.csv', 'temp_ssoln.csv', 'temp_mvbest.csv', 'temp_best.csv'].map((name) => ({
        name,
        sha256: createHash('sha256').update(files[name]).digest('hex'),
      })),
      notices: ['Slow.'],
    });
  });

  it('gives null for a bound that was never found', () => {
    const files = written({}, { status: 'interrupted', bound: -Infinity, gap: Infinity });
    expect(JSON.parse(files['temp_certificate.json'])).toMatchObject({ bound: null, gap: null });
  });
});

describe('writing', () => {
  it('places the runs after the other tables, and the best plan last', () => {
    const { paths } = writeResults(resultsFor(read({ 'input.dat': saveAll(3) }), PLANS));
    expect(paths.slice(-3).map((path) => basename(path))).toEqual([
      'temp_r00001.csv',
      'temp_r00002.csv',
      'temp_best.csv',
    ]);
  });

  it('shows nothing under an output name while writing, and leaves earlier files alone if the disk fills', () => {
    const folder = join(projectFolder({ 'out/output_sum.csv': 'earlier' }), 'out');
    let during: string[] = [];
    function* failing(): Generator<string> {
      yield 'half';
      during = readdirSync(folder).filter((name) => name !== 'output_sum.csv');
      throw Object.assign(new Error('no space'), { code: 'ENOSPC', syscall: 'write' });
    }
    const files = [
      { path: join(folder, 'output_sum.csv'), content: () => ['new'] },
      { path: join(folder, 'output_best.csv'), content: failing },
    ];
    expect(() => writeWhole(files)).toThrow(/output_best\.csv: this cannot be written \(ENOSPC\)\. The disk is full/);
    expect(during).toEqual([
      expect.stringMatching(/^\.[\da-f-]+\.part$/),
      expect.stringMatching(/^\.[\da-f-]+\.part$/),
    ]);
    expect(filesIn(folder)).toEqual({ 'output_sum.csv': 'earlier' });
  });

  it.each(['input', 'link'])('refuses to replace an input, with OUTPUTDIR %s', (folder) => {
    const units = SMALL_PROJECT['input/pu.dat'];
    const project = read({
      'input.dat': `PUNAME temp_pu.csv\nOUTPUTDIR ${folder}\nSAVEPU 3\n`,
      'input/temp_pu.csv': units,
    });
    const { cwd, inputDir } = project.scenario;
    symlinkSync(inputDir, join(cwd, 'link'), 'junction');
    const refusal = /temp_pu\.csv: this input file would be replaced/;
    expect(() => checkOutputs(project.scenario, 1)).toThrow(refusal);
    expect(() => writeResults(resultsFor(project, PLANS))).toThrow(refusal);
    expect(textOf(inputDir, 'temp_pu.csv')).toBe(units);
  });

  it('reports an output folder that cannot be made', () => {
    const { scenario } = read();
    writeFileSync(scenario.outputDir, '');
    expect(() => checkOutputs(scenario, 1)).toThrow(
      /output: this cannot be written .* A file has the name of the folder/,
    );
  });

  it('goes on with a notice if only MarOptTotalAreas.csv cannot be written', () => {
    const project = read();
    mkdirSync(join(project.scenario.cwd, 'MarOptTotalAreas.csv'));
    const { notices } = writeResults(resultsFor(project, PLANS));
    expect(notices).toEqual([expect.stringContaining('MarOptTotalAreas.csv could not be written')]);
    expect(existsSync(join(project.scenario.outputDir, 'temp_best.csv'))).toBe(true);
  });
});
