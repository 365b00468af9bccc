import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeResults } from '../../src/cli/solve/summary.js';
import { command } from '../support/command.js';
import { resultsFor, ROOT, textOf } from '../support/outputs.js';
import { projectFolder, read } from '../support/projects.js';
import { twoZones } from '../support/two-zones.js';

const certificateIn = (cwd) => JSON.parse(textOf(cwd, 'output', 'z_certificate.json'));

describe('solving a project with zones', () => {
  it('tells of each zone and the constant', () => {
    const cwd = projectFolder(twoZones(3, 'SAVELOG 1'));
    const { status, stdout } = command(cwd);
    const summary = [
      'Best plan: 4 units in 2 zones, at a cost of 11, with 8 of boundary.',
      '  Zone  Units  Cost',
      '  use       1     4',
      '  park      3     7',
      'Objective: 15 (cost + 0.5 x boundary).',
      'Every plan pays 1 of that for outer edges. The net gap leaves it out.',
      'Targets: met for 2 of 2 features.',
      'Proof: this plan is optimal.',
    ].join('\n');
    expect([status, stdout, textOf(cwd, 'output', 'z_log.dat')]).toEqual([0, expect.stringContaining(summary), stdout]);
    const zones = [
      { id: 20, name: 'use', units: 1, cost: 4 },
      { id: 10, name: 'park', units: 3, cost: 7 },
    ];
    expect(certificateIn(cwd)).toMatchObject({ objective: 15, bound: 15, constant: 1, netGap: 0, zones });
    expect(certificateIn(cwd)).not.toHaveProperty('conflict');
  });

  it('names the targets that it misses in a conflict, and succeeds', () => {
    const cwd = projectFolder(twoZones(3, '', { 'input/zonetarget.dat': 'zoneid,speciesid,target,type\n20,2,5,0\n' }));
    const { status, stdout } = command(cwd);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Note: The targets conflict.*\n {2}fen \(id 2\): target 2 occurrences, held 1\n/m);
    expect(stdout).toContain('No plan that misses as little is better.');
    expect(certificateIn(cwd).conflict).toEqual({
      missedTargets: [{ featureId: 2, featureName: 'fen', kind: 'occurrences', target: 2, held: 1 }],
      shareMissed: 0.5,
      leastShareMissed: expect.closeTo(0.5, 10),
    });
  });

  it('prints only the certificate with --json, which names the zone of an unreachable target', () => {
    const cwd = projectFolder(twoZones(3, '', { 'input/zonetarget.dat': 'zoneid,speciesid,target,type\n10,2,9,0\n' }));
    const printed = JSON.parse(command(cwd, '--json').stdout);
    expect(printed).toEqual(certificateIn(cwd));
    expect(printed.unreachableTargets).toMatchObject([{ featureId: 2, zoneId: 10, zoneName: 'park', available: 6 }]);
  });

  it('goes by the net gap, however small the constant makes the other', () => {
    const outcome = { status: 'effort-limit', gap: 1e-10, netGap: 0.05, constant: 1e9 };
    const text = describeResults(resultsFor(read(twoZones()), [Uint8Array.of(1, 1, 1, 0)], outcome)).join('\n');
    expect(text).toMatch(/with a net gap of 5%.*\n.*A longer run would probably narrow the gap/s);
    expect(text).not.toContain('is optimal');
  });

  it('measures the other runs net of the constant', () => {
    const plans = [Uint8Array.of(1, 1, 1, 0), Uint8Array.of(0, 1, 0, 1)];
    // The objectives are 15 and 20, and 5 is 36% of 14.
    expect(describeResults(resultsFor(read(twoZones()), plans, { constant: 1 }))).toContain(
      'Runs: 2 different plans, all within 36% of the best, net of outer edges.',
    );
  });

  it('does not call a plan optimal while another may miss less', () => {
    const conflict = { missedTargets: [], shareMissed: 0.5, leastShareMissed: 0.25 };
    const outcome = { status: 'effort-limit', netGap: 0, conflict };
    const text = describeResults(resultsFor(read(twoZones()), [Uint8Array.of(0, 1, 0, 1)], outcome)).join('\n');
    expect(text).toContain('no plan that misses as little is cheaper, but one may miss less.');
  });
});

describe("under MarZone's names", () => {
  const files = twoZones(3, '', {
    'other.dat': 'INPUTDIR input\nOUTPUTDIR output\nSCENNAME z\nPUVSPRNAME puvspr.dat\nNUMREPS 2\n',
  });

  it.each([
    ['MarZone_x64.exe', ['-c', 'other.dat']],
    ['marzone4', ['other.dat', '-s']],
  ])('%s %j takes a folder without zone keys for one with zones', (name, args) => {
    const cwd = projectFolder(files);
    cpSync(join(ROOT, 'dist', 'marxan-exact.cjs'), join(cwd, name));
    const { status, stdout } = spawnSync(process.execPath, [name, ...args], { cwd, encoding: 'utf8' });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/ 2 species read in .*The End\n$/s)]);
    expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['MarZoneTotalAreas.csv', 'sync', 'sync1', 'sync2']));
    expect(textOf(cwd, 'output', 'z_ssoln.csv')).toContain('"available","reserved"');
  });

  it('the package installs marzone, and marxan-exact still goes by the keys', () => {
    const cwd = projectFolder(files);
    const { bin, files: published } = JSON.parse(textOf(ROOT, 'package.json'));
    expect(published).toContain(bin.marzone);
    const { stdout } = spawnSync(process.execPath, [join(ROOT, bin.marzone), 'other.dat', '--json'], {
      cwd,
      encoding: 'utf8',
    });
    expect(JSON.parse(stdout).zones).toHaveLength(2);
    const plain = JSON.parse(command(cwd, 'other.dat', '--json').stdout);
    expect(['zones', 'constant', 'netGap', 'conflict'].filter((key) => key in plain)).toEqual([]);
  });
});
