import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readPlan } from '../../src/formats/marxan/inputs/plans.js';
import { sixDigits } from '../../src/formats/marxan/output-tables/zone-cells.js';
import { writeResults } from '../../src/formats/marxan/outputs/outputs.js';
import { findOutputs } from '../../src/formats/marxan/stored-results/output-folder.js';
import { readOutputTables } from '../../src/formats/marxan/stored-results/output-tables.js';
import { openSource } from '../../src/formats/text/source.js';
import { filesIn, resultsFor, textOf } from '../support/outputs.js';
import { read } from '../support/projects.js';
import { twoZones } from '../support/two-zones.js';

const BEST = Uint8Array.of(1, 1, 1, 0);
/** Holds 3 of 4 of the heath, and 1 of 2 occurrences of the fen. */
const SHORT = Uint8Array.of(0, 1, 0, 1);

function written(files, plans = [BEST, SHORT]) {
  const project = read(files);
  const { notices, paths } = writeResults(resultsFor(project, plans));
  return { project, notices, paths, files: filesIn(project.scenario.outputDir) };
}

function tablesIn(project) {
  return readOutputTables(findOutputs(project.scenario), project, project.scenario.cwd, true);
}

/** A project whose output folder holds these files of another program. */
function withOutputs(files) {
  const named = Object.entries(files).map(([name, text]) => [`output/z_${name}`, text]);
  return read(twoZones(3, '', Object.fromEntries(named)));
}

describe('the tables of a project with zones', () => {
  it('hold values that were worked out by hand', () => {
    const { files, project, paths } = written(twoZones());
    const totals =
      'spname,spindex,totalarea,reservedarea,excludedarea,targetarea,totalocc,reservedocc,excludedocc,targetocc\n' +
      '1,0,6,0,0,4,3,0,0,0\n2,1,6,0,0,0,2,0,0,2\n';
    expect(files).toMatchObject({
      'z_best.csv': 'planning_unit,zone\n5,10\n3,10\n9,10\n7,20\n',
      'z_r00002.csv': 'planning_unit,zone\n5,20\n3,10\n9,20\n7,10\n',
      'z_ssoln.csv': '"planning unit","number","use","park"\n7,2,1,1\n9,2,1,1\n3,2,0,2\n5,2,1,1\n',
      'z_solutionsmatrix.csv': 'SolutionsMatrix,5,3,9,7\nZ1S1,0,0,0,1\nZ2S1,1,1,1,0\nZ1S2,1,0,1,0\nZ2S2,0,1,0,1\n',
      'z_solutionsmatrix_zone10.csv': 'SolutionsMatrix,5,3,9,7\nS1,1,1,1,0\nS2,0,1,0,1\n',
      'z_zoneconnectivitysumbest.csv': '"Zone_Connectivity_Sum","use","park"\n"use",0,3\n"park",3,2\n',
      'z_penalty.csv': 'spid,penalty\n1,6\n2,5\n',
      'z_totalareas.csv': totals,
    });
    const rows = (name) => files[name].trimEnd().split('\n').slice(1);
    expect(rows('z_sum.csv')).toEqual(['1,15,11,4,1,3,4,7,4,0,0,0,1', '2,25.5,13.5,4,2,2,1.5,12,6.5,5.5,2,2,0.5']);
    expect(rows('z_mv00002.csv')).toEqual([
      '1,heath,4,6,3,0,2,no,1,3,0,0,1,yes,0,3,3,0,2,,0.75',
      '2,fen,0,6,1,2,1,no,0,5,0,0,1,,0,1,1,0,1,,0.5',
    ]);
    expect(rows('z_spec.csv')[0]).toBe('0,1,-1,heath,4,0,0,2,6,0,0,0,0,0,0');
    expect(files['z_sen.dat']).toContain('Values 2\nNumber of Zones 2\nNumber of Costs 1\nStarting');
    expect(textOf(project.scenario.cwd, 'MarZoneTotalAreas.csv')).toBe(totals);
    expect([paths.length, paths.at(-1)]).toEqual([19, join(project.scenario.outputDir, 'z_best.csv')]);
  });

  it('use the separators of save codes 1 and 2', () => {
    const [one, two] = [1, 2].map((code) => written(twoZones(code, 'SOLUTIONSMATRIXHEADERS 0'), [BEST]).files);
    expect(one).toMatchObject({
      'z_best.dat': '5,10\n3,10\n9,10\n7,20\n',
      'z_ssoln.dat': '7 1 1 0\n9 1 0 1\n3 1 0 1\n5 1 0 1\n',
      'z_zoneconnectivitysumbest.dat': ',"use","park"\n"use",0,3\n"park",3,2\n',
    });
    expect(one['z_mvbest.dat']).toContain('\n1\theath\t4\t5\t5\t0\t2\tyes\t');
    expect(one['z_sum.dat']).toContain('\n1    15    11    4    1');
    expect(two['z_solutionsmatrix.txt']).toBe('0    0    0    1\n1    1    1    0\n');
    expect(two['z_sum.txt']).toContain('"Planning Units","use PuCount","park PuCount","use Cost"');
  });

  it("say where they leave one of MarZone's faults out, and only there", () => {
    expect(written(twoZones(3, 'SAVESUMMARY 0'), [BEST]).notices).toEqual([]);
    const { notices, files } = written(
      twoZones(1, '', { 'input/zonetarget.dat': 'zoneid,speciesid,target,type\n20,1,0,0' }),
    );
    expect(notices).toEqual([expect.stringMatching(/save code 1.*Planning Units.*zones' columns.*occurrence target/)]);
    expect(JSON.parse(files['z_certificate.json']).notices).toContain(notices[0]);
    expect(files['z_mvbest.dat'].split('\n', 3).map((line) => line.split('\t').length)).toEqual([21, 21, 21]);
  });

  it('count each missed zone target in Missing_Values, unless an overall one is missed', () => {
    const targets = 'zoneid,speciesid,target,type\n20,1,2,0\n10,1,6,0\n';
    const { files } = written(twoZones(3, '', { 'input/zonetarget.dat': targets }), [BEST, Uint8Array.of(1, 0, 0, 0)]);
    const rows = files['z_sum.csv'].trimEnd().split('\n').slice(1);
    expect(rows.map((row) => row.split(',').at(-2))).toEqual(['2', '2']);
  });

  it('keep the names of zones as text, in the bytes of their file', () => {
    const zones = Buffer.from('zoneid,zonename\n20,=use\n10,p\xeache\n', 'latin1');
    const { outputDir } = written(twoZones(3, '', { 'input/zones.dat': zones })).project.scenario;
    const text = (name) => readFileSync(join(outputDir, `z_${name}.csv`), 'latin1');
    expect(text('sum')).toContain(",'=use PuCount,p\xeache PuCount,'=use Cost,");
    expect(text('ssoln')).toContain('"\'=use","p\xeache"');
    expect(text('zoneconnectivitysumbest')).toContain('\n"\'=use",0,3\n"p\xeache"');
    expect(text('mvbest')).toContain('"Target =use"');
  });

  it('round as C does', () => {
    const values = [1234.125, 1234.375, 100000.5, 1234565, -1234565, 0.1234565, 1e-5, 0];
    expect(values.map(sixDigits).join(' ')).toBe('1234.12 1234.38 100000 1.23456e+06 -1.23456e+06 0.123456 1e-05 0');
  });
});

describe('the output folder of a project with zones', () => {
  it("has MarZone's results moved aside, with its traces", () => {
    const names = ['best.dat', 'solutionsmatrix_zone3.txt', 'snap_r00001t00002.csv', 'anneal_zones00001.txt'];
    const project = withOutputs(Object.fromEntries(names.map((name) => [name, name])));
    writeResults(resultsFor(project, [BEST]));
    expect(filesIn(join(project.scenario.cwd, 'output-z-before-exact'))).toEqual(
      Object.fromEntries(names.map((name) => [`z_${name}`, name])),
    );
  });

  it('loses the files of our own runs and zones that are gone', () => {
    const { project } = written(twoZones());
    const renumbered = { ...project, zones: { ...project.zones, ids: Float64Array.of(20, 30) } };
    expect(writeResults(resultsFor(renumbered, [BEST])).notices).toContain(
      'Removed 4 files left from our earlier run.',
    );
    expect(Object.keys(filesIn(project.scenario.outputDir)).filter((name) => /00002|zone10/.test(name))).toEqual([]);
  });

  it.each(['output/z_solutionsmatrix_zone10.csv', 'MarZoneTotalAreas.csv'])('never replaces the input %s', (name) => {
    const zones = 'zoneid,zonename\n20,use\n10,park\n';
    const project = read(twoZones(3, `ZONESNAME ../${name}`, { [name]: zones }));
    expect(() => writeResults(resultsFor(project, [BEST]))).toThrow(/this input file would be replaced/);
    expect(textOf(project.scenario.cwd, name)).toBe(zones);
  });
});

describe('reading results with zones', () => {
  it.each([1, 2, 3])('gives back what was written in save code %i, with or without the certificate', (code) => {
    const { project } = written(twoZones(code));
    const { outputDir } = project.scenario;
    for (const removed of ['', 'certificate.json', `solutionsmatrix.${['dat', 'txt', 'csv'][code - 1]}`]) {
      rmSync(join(outputDir, `z_${removed}`), { force: true });
      const { best, runs, counts, summaries, features, stale } = tablesIn(project);
      expect([best.values, runs, [...counts], stale]).toEqual([BEST, [BEST, SHORT], [1, 1, 0, 2, 1, 1, 1, 1], []]);
      expect(summaries[1]).toMatchObject({
        Score: 25.5,
        Cost: 13.5,
        Planning_Units: 4,
        Connectivity: 13,
        Penalty: 5.5,
      });
      expect(features.get(1)).toEqual({ target: 4, held: 5 });
    }
  });

  it('takes the runs from the matrix, in their order, where the plans are empty', () => {
    const matrix = 'SolutionsMatrix 5 3 9 7\nZ1S2 1 0 1 0\nZ2S2 0 1 0 1\nZ1S1 0 0 0 1\nZ2S1 1 1 1 0\n';
    const project = withOutputs({ 'best.dat': '', 'r00001.dat': '', 'ssoln.dat': '', 'solutionsmatrix.dat': matrix });
    expect(tablesIn(project)).toMatchObject({ best: undefined, counts: undefined, runs: [BEST, SHORT] });
    rmSync(join(project.scenario.outputDir, 'z_solutionsmatrix.dat'));
    expect(() => tablesIn(project)).toThrow(/gives no zones.*SAVEBEST 3/);
  });

  it.each([['SolutionsMatrix,7,9,3,5\nZ1S1,1,0,0,0\nZ2S1,0,1,1,1\n'], ['1,0,0,0\n0,1,1,1\n']])(
    "follows version 2.01's order of units in %j",
    (matrix) => {
      const summary = 'header\n1,15.000000,11.000000,4,1,3,4,7,4.000000,0.000000,0.000000,0,1.000000\n';
      expect(tablesIn(withOutputs({ 'solutionsmatrix.csv': matrix, 'sum.csv': summary })).runs).toEqual([BEST]);
    },
  );

  it('leaves out a summed solution that does not fit the summary', () => {
    const project = withOutputs({
      'best.csv': 'planning_unit,zone\n5,10\n3,10\n9,10\n7,20\n',
      'sum.csv': 'header\n1,15,11,0,1,3,4,7,4,0,0,0,1\n',
      'ssoln.csv': 'header\n7,1,0,1\n9,1,1,0\n3,1,0,1\n5,1,1,0\n',
    });
    expect(tablesIn(project)).toMatchObject({ counts: undefined, stale: ['z_ssoln.csv'] });
  });

  it('names what does not fit in a plan', () => {
    const project = read(twoZones());
    const { cwd } = project.scenario;
    mkdirSync(join(cwd, 'plans'));
    const planIn = (text) => {
      writeFileSync(join(cwd, 'plans', 'a.csv'), text);
      return readPlan(openSource(join(cwd, 'plans', 'a.csv'), cwd), project);
    };
    expect(planIn('3,10\n8,20\n')).toEqual({ values: Uint8Array.of(0, 1, 0, 0), strangers: [8], absent: 3 });
    expect(() => planIn('PUID,SOLUTION\n5,1\n')).toThrow(
      "a.csv:2: unit 5 is in zone 1, but the project's zones are 20, 10.",
    );
    expect(() => planIn('5,10\n3\n')).toThrow('a.csv:2: a plan with zones has two columns, but this row has 1.');
  });
});
