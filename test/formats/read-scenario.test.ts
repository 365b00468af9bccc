import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readData } from '../../src/formats/marxan/inputs/read-project.js';
import { readScenario } from '../../src/formats/marxan/input-dat/read-scenario.js';
import { faultOf, projectFolder, read, SMALL_PROJECT } from '../support/projects.js';

const UNITS = SMALL_PROJECT['input/pu.dat'];

describe('input.dat', () => {
  it('takes keys from among prose, and the last of a repeat', () => {
    const { scenario, boundaryWeight } = read({
      'input.dat':
        'A title\r\nBLM 1\r\n_CLOUD_PROJECT My BLM project\r\n  SCENNAME\tmy run \r\nSTARTTEMP 1.0E+3000\r\nBLM  5.00000000000000E-0001',
    });
    expect(boundaryWeight).toBe(0.5);
    expect(scenario.name).toBe('my run');
    expect(scenario.entries.get('BLM')).toMatchObject({ line: 6, place: 'input.dat:6' });
  });

  it('has defaults for everything', () => {
    const project = read({ 'input.dat': 'NUMREPS 1' });
    expect(project).toMatchObject({ boundaryWeight: 0, missLevel: 1, basePenaltyStart: 'all-locked', notices: [] });
    expect(project.scenario).toMatchObject({
      name: 'temp',
      outputDir: join(project.scenario.cwd, 'output'),
      save: { best: 3, summary: 3, targets: 3, frequency: 3, run: 0, log: 0 },
      matrixHeaders: true,
      bestFieldName: 'SOLUTION',
      verbosity: 1,
      penaltiesOnly: false,
    });
  });

  it('reads the output settings', () => {
    const { scenario } = read({
      'input.dat': 'SAVERUN 2\nSOLUTIONSMATRIXHEADERS 0\nBESTFIELDNAME PICK\nVERBOSITY 0 (silent)\nRUNMODE 7\n',
    });
    expect(scenario).toMatchObject({
      save: { run: 2, best: 0, summary: 0 },
      matrixHeaders: false,
      bestFieldName: 'PICK',
      verbosity: 0,
      penaltiesOnly: true,
    });
  });

  it('knows CM and CONNECTIONNAME', () => {
    const project = read({ 'input.dat': 'CM 3\nCONNECTIONNAME bound.dat\n' });
    expect([project.boundaryWeight, project.links.from.length]).toEqual([3, 2]);
    expect(read({ 'input.dat': 'BLM 1\nCM 3\n' }).boundaryWeight).toBe(1);
  });

  it('applies overrides, and cites them in errors', () => {
    const cwd = projectFolder();
    const project = readData(readScenario(undefined, { cwd, set: { cm: '9', BOUNDNAME: '' } }));
    expect([project.boundaryWeight, project.links.from.length]).toEqual([9, 0]);
    expect(() => readData(readScenario(undefined, { cwd, set: { BLM: 'x' } }))).toThrow('--set BLM: BLM is "x"');
  });

  it('selects the other base penalty only if the second copy of the amounts exists', () => {
    const files = { 'input.dat': 'MATRIXSPORDERNAME order.dat' };
    expect(read(files).basePenaltyStart).toBe('all-locked');
    expect(read({ ...files, 'input/order.dat': '' }).basePenaltyStart).toBe('locked-holders');
  });

  it('records every file read, with its hash', () => {
    const { inputs, scenario } = read();
    expect(inputs.map(({ role }) => role)).toEqual(['scenario', 'units', 'features', 'amounts', 'boundary']);
    expect(inputs.map(({ path, sha256 }) => [path, sha256])).toEqual(
      Object.entries(SMALL_PROJECT).map(([name, text]) => [
        join(scenario.cwd, name),
        createHash('sha256').update(text).digest('hex'),
      ]),
    );
  });

  it.each([
    [undefined, 'input.dat: the file does not exist'],
    ['id,cost\n1,2\n', 'input.dat: the file holds no settings'],
    ['Title\nBLM 1,500', 'input.dat:2: BLM is "1,500", but a number is needed'],
    ['BLM=1', 'input.dat:1: BLM is "=1"'],
    ['BLM 1 000', 'input.dat:1: BLM is "1 000"'],
    ['BLM 1e999', 'input.dat:1: BLM is "1e999"'],
    ['SAVEBEST 4', 'input.dat:1: SAVEBEST is "4", which is not allowed'],
    ['MISSLEVEL -1', 'input.dat:1: MISSLEVEL is "-1"'],
    ['SCENNAME a/b', 'input.dat:1: SCENNAME is "a/b"'],
    ['INPUTDIR data', 'input.dat:1: the input folder "data" does not exist'],
    ['\nSPECNAME other.dat', 'input.dat:2: the features file "other.dat" is not in the folder "input"'],
  ])('explains fault %#', (text, message) => {
    expect(faultOf({ 'input.dat': text })).toContain(message);
  });
});

describe('folders', () => {
  it('start from a project folder that is named', () => {
    const cwd = projectFolder({ 'other/input.dat': 'BLM 0', 'other/input/pu.dat': UNITS });
    expect(readScenario('other', { cwd })).toMatchObject({
      inputDir: join(cwd, 'other/input'),
      outputDir: join(cwd, 'other/output'),
      totalAreasDir: join(cwd, 'other'),
    });
  });

  it('start from the working directory when a file is named, with a notice if both hold inputs', () => {
    const cwd = projectFolder({ 'other/x.dat': 'BLM 0', 'other/input/pu.dat': UNITS });
    expect(readScenario('other/x.dat', { cwd })).toMatchObject({
      inputDir: join(cwd, 'input'),
      outputDir: join(cwd, 'output'),
      notices: [expect.stringContaining('in the working directory')],
    });
  });

  it('start beside input.dat when the inputs exist only there', () => {
    const folder = projectFolder();
    const cwd = projectFolder({ 'input/pu.dat': undefined });
    expect(readScenario(join(folder, 'input.dat'), { cwd })).toMatchObject({
      inputDir: join(folder, 'input'),
      outputDir: join(folder, 'output'),
      totalAreasDir: cwd,
    });
  });

  it('resolve backslashes and letter case', () => {
    const project = read({
      'input.dat': 'INPUTDIR .\\INPUT\\\nPUNAME ..\\More\\Units.DAT\nOUTPUTDIR runs\\first',
      'more/units.dat': 'id\n7\n0\n30\n31\n',
    });
    expect(project.units.count).toBe(4);
    expect(project.scenario.outputDir).toBe(join(project.scenario.cwd, 'runs/first'));
  });

  it.each([
    ['Q:\\plans\\data\\v2', 'data/v2'],
    ['/no/such/home/v2', 'v2'],
    ['\\\\server\\share\\elsewhere', 'input'],
    ['Q:/plans/elsewhere', '.'],
  ])('replace %s, from another computer, with %s', (written, found) => {
    const cwd = projectFolder({
      'input.dat': `INPUTDIR ${written}\nOUTPUTDIR ${written}/results`,
      'input/pu.dat': undefined,
      [`${found}/pu.dat`]: UNITS,
    });
    const scenario = readScenario(undefined, { cwd });
    expect(scenario).toMatchObject({ inputDir: join(cwd, found), outputDir: join(cwd, 'output') });
    expect(scenario.notices).toEqual([expect.stringContaining('INPUTDIR'), expect.stringContaining('OUTPUTDIR')]);
  });

  it('keep absolute paths of this computer, and yield to the output option', () => {
    const data = projectFolder();
    const cwd = projectFolder({ 'input.dat': `INPUTDIR ${join(data, 'input')}\nOUTPUTDIR ${join(data, 'new')}` });
    expect(readScenario(undefined, { cwd })).toMatchObject({
      inputDir: join(data, 'input'),
      outputDir: join(data, 'new'),
      notices: [],
    });
    expect(readScenario(undefined, { cwd, outputDir: 'mine' }).outputDir).toBe(join(cwd, 'mine'));
  });
});

describe('settings that we do not act on', () => {
  it.each([
    ['BML 1', 'BML is not a known key, and is ignored. Did you mean BLM?'],
    ['numrep 10', 'Did you mean NUMREPS?'],
    ['ASYMETRICCONECTIVITY 1', 'Did you mean ASYMMETRICCONNECTIVITY?'],
  ])('%j looks misspelt', (text, notice) => {
    expect(read({ 'input.dat': `RUNMODE 1\nCOSTS equal\n${text}` }).scenario.notices).toEqual([
      expect.stringContaining(notice),
    ]);
  });

  it('leaves sentences that start with a key alone', () => {
    const { scenario } = read({
      'input.dat': 'Targets for the reef\nBlm was set by eye\nVersion 2 of the plan\nBLM 0',
    });
    expect([[...scenario.entries.keys()], scenario.notices]).toEqual([['BLM'], []]);
  });

  it.each([
    ['COSTTHRESH 12\nTHRESHPEN1 0', 'COSTTHRESH has no effect'],
    ['CONNECTIVITYIN 1\nASYMMETRICCONNECTIVITY 1', 'CONNECTIVITYIN has no effect'],
  ])('%j is inert, and gets a notice', (text, notice) => {
    expect(read({ 'input.dat': text }).notices).toEqual([expect.stringContaining(notice)]);
  });
});

it('keeps notices plain, and free of the phrases that pipelines watch for', () => {
  const [notice] = read({ 'input.dat': 'BOUNDNAME récif 海 Warning abort the endemics.dat' }).notices;
  expect(notice).toMatch(/^[ -~]*recif[ -~]*$/);
  expect(notice).not.toMatch(/warning|abort|the end/i);
});
