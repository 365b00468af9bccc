import { describe, expect, it } from 'vitest';
import { textOf } from '../support/outputs.js';
import { faultOf, read } from '../support/projects.js';
import { command } from '../support/command.js';
import { bestIn, certificateIn, FIVE_UNITS, fiveUnits, json, succeed } from '../support/small-folder.js';

it.each([
  [[], [1, 5]],
  [['--contiguous'], [1, 2]],
  [
    ['--neighbours', '1', '--lock-out', '1'],
    [4, 5],
  ],
  [
    ['--limit', 'area<=6', '--limit', 'area>=10%'],
    [1, 2],
  ],
  [
    ['--lock-in', 'more.txt'],
    [1, 3],
  ],
  [
    ['--target', '60%'],
    [1, 2, 5],
  ],
  [['--absolute-target', '1'], [1]],
  [
    ['--set', 'BLM=10'],
    [4, 5],
  ],
  [
    ['--set', 'BLM=10', '--edge-factor', '0'],
    [1, 2],
  ],
  [['--objective', 'min-shortfall', '--budget', '15'], [1]],
  [
    ['--objective', 'max-utility', '--budget', '50%'],
    [1, 2, 5],
  ],
])('%j selects %j', (args, ids) => {
  const cwd = fiveUnits({ 'more.txt': 'id\n3\n' });
  succeed(cwd, ...args);
  expect(bestIn(cwd)).toEqual(ids);
});

it('takes the same from input.dat, and certifies a maximum from above', () => {
  const cwd = fiveUnits({
    'input.dat': `${FIVE_UNITS['input.dat']}OBJECTIVE max-features\nBUDGET 25`,
    'input/spec.dat': 'id,target,weight\n1,2,3',
  });
  expect(succeed(cwd)).toContain('within a budget of 25');
  const objective = expect.closeTo(3 - (0.01 * 21) / 92, 12);
  expect(certificateIn(cwd)).toMatchObject({
    goal: 'max-features',
    maximised: true,
    objective,
    bound: objective,
    status: 'optimal',
  });
});

it('writes fractions to a file of their own', () => {
  const cwd = fiveUnits();
  expect(succeed(cwd, '--proportional', '--absolute-target', '1.5')).toContain('any fraction as selected');
  expect(textOf(cwd, 'output/out_fractions.csv')).toBe('id,fraction\n1,1\n2,0\n3,0\n4,0\n5,0.5\n');
  expect([bestIn(cwd), certificateIn(cwd).objective]).toEqual([[1, 5], expect.closeTo(15.5, 9)]);
});

it.each([
  [
    ['--contiguous', '--lock-in', '1,5', '--lock-out', '3', '--neighbours', '1'],
    'keep to contiguity and the locked units.',
  ],
  [['--budget', '15', '--limit', 'area<=50'], 'keep to the budget of 15 and the targets.'],
  [['--limit', 'area<=2,area>=3'], 'keep to the limit area <= 2 and the limit area >= 3.'],
  [['--lock-in', '2', '--lock-out', '2'], 'locked both in and out'],
  [['--objective', 'max-cover'], 'needs a budget'],
  [['--target', '100'], '--absolute-target'],
  [['--limit', 'depth<=2'], 'has no column "depth"'],
  [['--proportional', '--contiguous'], 'cannot be combined with contiguity'],
  [['--targets', 'soft', '--objective', 'max-cover', '--budget', '9'], 'cannot be combined with max-cover'],
])('%j is explained', (args, message) => {
  const { status, stderr } = command(fiveUnits(), ...args);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});

describe('log-linear targets', () => {
  const files = (scale) => ({
    'input.dat': `LOGTARGETS ${scale}`,
    'input/spec.dat': 'id\n1\n2\n3\n4',
    'input/puvspr.dat': 'species,pu,amount\n1,7,4\n2,7,100\n3,7,5000\n',
  });

  it.each([
    ['10:100%,1000:10%', [4, 55, 500, 0]],
    ['10:0.5,1000:0.1,cap=200,rare>=3', [3, 30, 200, 0]],
    ['10:1,1000:0.1,common<=150', [4, 55, 150, 0]],
  ])('%s gives %j', (scale, targets) => {
    expect([...read(files(scale)).features.targets]).toEqual(targets.map((target) => expect.closeTo(target, 9)));
  });

  it('need rising totals', () => expect(faultOf(files('1000:1,10:0.1'))).toContain('two rising totals'));
});

it('diff and report follow the objective that was solved', () => {
  const cwd = fiveUnits();
  const goal = ['--objective', 'max-utility', '--budget', '50'];
  succeed(cwd, '--output-dir', 'cheap');
  succeed(cwd, ...goal);
  expect(json(cwd, 'diff', '.', 'output', 'cheap')).toMatchObject({
    better: 'a',
    a: { objective: expect.closeTo(3, 1), aboveBound: expect.closeTo(0, 9), mismatches: [] },
  });
  expect(succeed(cwd, 'report', '.')).toContain('the sum of the amounts held');
});

describe('sweep', () => {
  it.each([
    [['--blm', '10,0'], 'blm', [0, 10], [21, 32]],
    [['--target', '20%,0.6'], 'target', [0.2, 0.6], [10, 41]],
    [['--budget', '5,25'], 'budget', [5, 25], [null, 21]],
  ])('%j gives a proven point for each value', (args, name, values, costs) => {
    const cwd = fiveUnits();
    const { points } = json(cwd, 'sweep', ...args);
    expect(points).toMatchObject(
      values.map((value, at) => ({ [name]: value, cost: costs[at], status: costs[at] ? 'optimal' : 'no-plan' })),
    );
    expect(textOf(cwd, 'output/out_sweep.csv').split('\n')).toHaveLength(4);
    expect(textOf(cwd, 'output/out_sweep_plans.csv')).toMatch(new RegExp(`^id,${name}_${values[0]},`));
  });

  it('says which points fell back to soft targets', () => {
    const args = ['sweep', '--target', '20%,100%', '--set', 'COSTTHRESH=25', '--set', 'THRESHPEN1=1'];
    expect(json(fiveUnits(), ...args).points).toMatchObject([{ targets: 'hard' }, { targets: 'soft' }]);
    expect(succeed(fiveUnits(), ...args)).toMatch(/Target 100%: No plan meets the targets within COSTTHRESH 25/);
  });

  it("recommends Cohon's BLM", () => {
    // The cheapest plan costs 21 with a boundary of 6. The least boundary is 1, at a cost of 32 or more.
    const { recommended, points } = json(fiveUnits(), 'sweep');
    expect([recommended, points.length]).toEqual([2.2, 10]);
  });
});

it('names a conflict that is not of the cost limit, and does not soften the targets for it', () => {
  const { status, stderr } = command(
    fiveUnits(),
    '--limit',
    'area<=1',
    '--set',
    'COSTTHRESH=99',
    '--set',
    'THRESHPEN1=1',
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/No plan can keep to .*area.* and the targets/)]);
});

it('refuses in a check what a run would refuse', () => {
  const { status, stderr } = command(fiveUnits(), 'check', '--proportional', '--contiguous');
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot be combined')]);
});

it('keeps the help short, and the rest one step away', () => {
  const cwd = fiveUnits();
  expect(succeed(cwd, '--help').split('\n').length).toBeLessThan(60);
  expect(succeed(cwd, '--help-more')).toMatch(/--contiguous[^]*MARXAN_EXACT_BUDGET +BUDGET/);
});
