import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { command } from '../support/command.js';
import { projectFolder } from '../support/projects.js';
import { CONFLICTING, planText, stripFolder } from '../support/strip-of-zones.js';

describe('with zones,', () => {
  it.each([
    [{}, '4 units (0 locked), 3 zones, 1 feature'],
    [{}, 'There is such a plan.'],
    [CONFLICTING, 'The targets conflict: no plan meets them all.'],
    [
      { 'input/zonetarget.dat': 'zone,feature,target,type\n30,1,5,0\n' },
      'reef (id 1) in zone reserve: target 5, available 4',
    ],
  ])('check says whether the targets can be met (%#)', (files, message) => {
    expect(command(stripFolder(files), 'check')).toMatchObject({ status: 0, stdout: expect.stringContaining(message) });
  });

  it('check and export leave out a COSTTHRESH that every plan passes, as a run does', () => {
    const cwd = stripFolder({ 'input/pulock.dat': 'unit,zone\n4,30\n' });
    const flags = ['PULOCKNAME=pulock.dat', 'COSTTHRESH=5', 'THRESHPEN1=1'].flatMap((key) => ['--set', key]);
    for (const name of ['check', 'export'])
      expect(command(cwd, name, ...flags)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining('so that limit is left out'),
      });
  });

  it("score gives MarZone's summary, and the targets by zone", () => {
    const cwd = stripFolder({ 'plan.csv': planText(20, 20, 20, 10) });
    const { summary, targets } = JSON.parse(command(cwd, 'score', '.', 'plan.csv', '--json').stdout);
    expect(summary).toMatchObject({ Cost: 4, 'partial PuCount': 3, 'Connection Strength': 101, Shortfall: 1 });
    expect(targets).toMatchObject([
      { zone: null, absolute_held: 1.5, met: true },
      { zone: 'reserve', zone_id: 30, absolute_held: 0, met: false },
    ]);
    expect(command(cwd, 'score', '.', 'plan.csv').stdout).toMatch(
      /reef +reserve +amount +0 +1 +1 +100%\n\nThe plan meets 1 of 2 targets/,
    );
  });

  it('sweep recommends the same BLM whatever the constant, and writes the ids of zones', () => {
    const [cwd, bare] = [stripFolder(), stripFolder({ 'input/bound.dat': 'id1,id2,boundary\n1,2,1\n2,3,1\n3,4,1\n' })];
    const [first, second] = [cwd, bare].map((folder) =>
      JSON.parse(command(folder, 'sweep', '--json', '--gap', '0').stdout),
    );
    // From a cost of 2.5 with two borders, to 16 with none.
    expect([first.recommended, second.recommended]).toEqual([6.75, 6.75]);
    expect(first.points.at(-1)).toMatchObject({
      blm: 67.5,
      objective: 6766,
      constant: 6750,
      net_gap: 0,
      units_in_30: 4,
    });
    expect(readFileSync(join(cwd, 'output', 'output_sweep_plans.csv'), 'utf8')).toMatch(/\n4,10,.*,30\n$/);
  });

  it('batch reports a conflict without failing, beside a plain project, and skips both the next time', () => {
    const [zoned, plain] = [stripFolder(CONFLICTING), projectFolder()];
    const run = () => command(zoned, 'batch', zoned, plain, '--json', '--gap', '0');
    const first = run();
    expect([first.status, JSON.parse(first.stdout)]).toMatchObject([
      0,
      [
        { result: 'solved', objective: 111, zones: 3, constant: 100, net_gap: 0, missed_targets: 1 },
        { result: 'solved', zones: null, missed_targets: null },
      ],
    ]);
    expect(JSON.parse(run().stdout)).toMatchObject([{ result: 'skipped' }, { result: 'skipped' }]);
  });

  it.each([
    ['importance .', /a project with zones has none.*use report/],
    ['score . --locked-in', /--locked-in makes no plan for a project with zones/],
    ['score . 1,2', /a list of ids cannot give zones/],
    ['sweep --budget 5,10', /only be swept over BLM, and not over --budget/],
    ['sweep --set ZONEBOUNDCOSTNAME=', /BLM has no effect.*ZONEBOUNDCOSTNAME/],
  ])('%s is refused', (args, message) => {
    expect(command(stripFolder(), ...args.split(' '))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});
