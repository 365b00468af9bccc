import { describe, expect, it } from 'vitest';
import { OPTIONS } from '../../../src/criteria/list.js';
import { KNOWN_KEYS } from '../../../src/formats/marxan/input-dat/keys.js';
import { readScenario } from '../../../src/formats/marxan/input-dat/read-scenario.js';
import { resolveSettings } from '../../../src/formats/marxan/input-dat/settings.js';
import { sumUnder } from '../../../src/project/zones/measures.js';
import { command } from '../../support/command.js';
import { faultOf, projectFolder, read, SMALL_PROJECT } from '../../support/projects.js';
import { inputWith, noticesOf, readZoned, ZONED_FILES } from './folder.js';

describe('a plain folder', () => {
  it.each([
    'SAVESPECIESDATA 7',
    'SAVEZONECONNECTIVITYSUM 3',
    'AVAILABLEZONE 1',
    'ZONE A is the core',
    'SPECNAME spec.dat\nFEATNAME feat.dat',
  ])('stays plain with %j', (line) => {
    const [plain, project] = [read(), read({ 'input.dat': SMALL_PROJECT['input.dat'] + line })];
    expect([project.scenario.dialect, project.zones]).toEqual(['marxan', undefined]);
    expect([project.scenario.save, project.features, noticesOf(project)]).toEqual([
      plain.scenario.save,
      plain.features,
      noticesOf(plain),
    ]);
  });

  it('is told to remove a key whose zone file is not there', () => {
    expect(faultOf({ 'input.dat': 'ZONESNAME zones.dat' })).toMatch(
      /^input.dat:1: .* has no zones, remove the line\.$/,
    );
  });

  it('has two zones, in which statuses lock, when it is read as one with zones', () => {
    const files = { 'input.dat': 'NUMREPS 1', 'pu.dat': 'id,cost,status\n40,1,2\n10,2,3\n30,3,1\n20,4,0\n' };
    const project = readZoned(files, {}, { dialect: 'marzone' });
    expect([project.zones.names, [...project.zones.locks], project.boundaryWeight]).toEqual([
      ['available', 'reserved'],
      [1, 0, -1, -1],
      1,
    ]);
    expect(noticesOf(project)).toMatch(/No ZONESNAME is given[^]*Status 2 locks a unit to "reserved"/);
  });
});

describe('the keys of a folder with zones', () => {
  it("have MarZone's other names and defaults", () => {
    const text = ZONED_FILES['input.dat'].replace('BLM 2', 'FEATNAME feat.dat').replace('ZONEBOUND', 'ZONECONNECTION');
    const project = readZoned({
      'input.dat': text,
      'feat.dat': 'id,target\n7,1\n3,1\n',
      'puvspr2.dat': '7,40,9\n3,40,8\n',
    });
    expect([project.boundaryWeight, project.scenario.name, project.zones.boundaryCosts[2]]).toEqual([1, 'temp', 3]);
    expect([...project.features.targets, ...project.amounts.values]).toEqual([1, 1, 9, 8]);
    expect(() => readZoned({ 'input.dat': text })).toThrow('correct FEATNAME');
  });

  it.each(['', 'NUMREPS 0'])('give one run for %j', (line) => {
    const { scenario } = readZoned(inputWith('NUMREPS 1', line));
    expect([resolveSettings(scenario, {}).runs, scenario.notices]).toEqual([1, [expect.stringContaining('no run')]]);
  });

  it("ask for MarZone's outputs only", () => {
    const { scenario } = readZoned(
      {},
      { SAVESPECIESDATA: '3', SAVEZONECONNECTIVITYSUM: '2', SAVEPU: '3', RUNMODE: '7' },
    );
    expect(scenario).toMatchObject({ save: { speciesData: 3, zoneConnectivity: 2, units: 0 }, penaltiesOnly: false });
    expect(scenario.notices.join()).toMatch(/no RUNMODE 7.*no file for SAVEPU/);
  });

  it('are all known', () => {
    const keys =
      'AVAILABLEZONE POPULATIONANNEALINGON SUPPRESSANNEALZONES SAVESPECIESDATA FEATNAME ZONECONNECTIONCOSTNAME';
    expect(KNOWN_KEYS).toEqual(expect.arrayContaining(keys.split(' ')));
    const cwd = projectFolder({ 'input.dat': 'ZONESNAME zones.dat\nZONETARGETSNAME t.dat' });
    expect(readScenario(cwd).notices[0]).toContain('Did you mean ZONETARGETNAME?');
  });

  it('are not set by a note, which is named where MarZone would have read it', () => {
    expect(noticesOf(readZoned(inputWith('BLM 2', '# BLM 5\nBLM 2')))).toBe('');
    const project = readZoned(inputWith('BLM 2', 'BLM 2\n# BLM 5'));
    expect([project.boundaryWeight, noticesOf(project)]).toEqual([
      2,
      expect.stringContaining(':2: "# BLM 5" is a note'),
    ]);
  });

  const options = OPTIONS.map(({ key }) => key).filter((key) => !['BUDGET', 'LIMITS'].includes(key));
  it.each([...options, 'ASYMMETRICCONNECTIVITY', 'CONNECTIVITYIN', 'PROBABILITYWEIGHTING', 'CONNECTIONFILESNAME'])(
    'do not include %s',
    (key) => {
      expect(() => readZoned({}, { [key]: '2' })).toThrow(
        new RegExp(`^--.*: ${key} cannot be used .* with zones. Leave it out.$`),
      );
    },
  );

  it('may include those that ask for nothing', () => {
    const idle = 'ASYMMETRICCONNECTIVITY 0.0E+0000\nCONTIGUOUS 0\nOBJECTIVE min-set\nEDGEFACTOR 1\nCLUMPTYPE -1\nBLM 2';
    expect(readZoned(inputWith('BLM 2', idle)).zones).toEqual(readZoned().zones);
    expect(() => readZoned(inputWith('BLM 2', 'EDGEFACTOR 0'))).toThrow(/^input.dat:1: EDGEFACTOR .* Remove this line/);
  });
});

describe('budgets and limits', () => {
  // Reserve, partial, reserve and open. The units cost 6, 0.25, 10 and 0 there, and would cost 37 if all were reserve.
  const PLAN = Uint8Array.of(2, 1, 2, 0);

  it.each([
    [{ BUDGET: '20' }, [['the budget of 20', '<=', 20, 16.25]]],
    [{ BUDGET: '50%' }, [['the budget of 18.5', '<=', 18.5, 16.25]]],
    [
      { BUDGET: 'Reserve:12, 2:100%' },
      [
        ['the budget of 12 for the zone reserve', '<=', 12, 16],
        ['the budget of 5.75 for the zone partial', '<=', 5.75, 0.25],
      ],
    ],
    [
      { LIMITS: 'area>=50%,9:area<=30' },
      [
        ['the limit area >= 50% outside the zone open', '>=', 50, 60],
        ['the limit area <= 30 in the zone reserve', '<=', 30, 40],
      ],
    ],
    [{ COSTTHRESH: '9', THRESHPEN1: '1' }, [['the cost limit of 9 (COSTTHRESH)', '<=', 9, 16.25]]],
    [{ COSTTHRESH: '9' }, []],
  ])('%j become limits of the zones', (set, expected) => {
    const project = readZoned({}, set);
    const { limits } = project.zones;
    expect(limits.map((limit) => [limit.name, limit.sense, limit.bound, sumUnder(limit, PLAN)])).toEqual(expected);
    expect(limits.every(({ softensTargets = false }) => softensTargets === 'COSTTHRESH' in set)).toBe(true);
    expect([project.budget, project.limits, project.costLimit]).toEqual([undefined, undefined, undefined]);
  });

  it('say what they are counted over', () => {
    expect(noticesOf(readZoned({}, { BUDGET: '50%', LIMITS: 'area<=5' }))).toMatch(
      /every zone but the first, open[^]*18.5: 50% of the cost with every unit in its dearest zone/,
    );
  });

  it.each([
    [
      { BUDGET: 'park:5' },
      '--budget: no zone has the name or id "park". The zones are 5 "open", 2 "partial", 9 "reserve".',
    ],
    [{ BUDGET: 'reserve:lots' }, 'an amount or a percentage is needed'],
    [{ BUDGET: '1,000' }, 'there are two budgets'],
    [{ LIMITS: 'reserve:depth<=5' }, 'has no column "depth"'],
  ])('%j are refused', (set, fault) => {
    expect(() => readZoned({}, set)).toThrow(fault);
  });

  it('are all kept when --budget is given twice', () => {
    const { status, stderr } = command(projectFolder(ZONED_FILES), '.', '--budget', 'reserve:5', '--budget', '100');
    expect([status, stderr]).toEqual([1, expect.stringContaining('the budget of 5 for the zone reserve')]);
  });
});
