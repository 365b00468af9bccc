// The figures here are those that Marxan 2.43 gives for the same inputs, or follow from its formulas by hand.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evaluatePlan } from '../../src/project/evaluate.js';
import { basePenalty } from '../../src/project/base-penalty.js';
import { normalBelow, normalQuantile } from '../../src/base/normal.js';
import { filesIn } from '../support/outputs.js';
import { faultOf, projectFolder, read } from '../support/projects.js';
import { command } from '../support/command.js';

const rows = (header, row, count = 6) => [header, ...Array.from({ length: count }, (_, at) => row(at + 1))].join('\n');

/** Six units in a line, each of cost 1 and with 4 of one feature. */
const LINE = {
  'input/pu.dat': rows('id,cost,xloc,yloc', (id) => `${id},1,${id},0`),
  'input/puvspr.dat': rows('species,pu,amount', (id) => `1,${id},4`),
  'input/bound.dat': rows('id1,id2,boundary', (id) => `${id},${id + 1},1`, 5),
  'input/spec.dat': 'id,target,spf\n1,8,10',
};
const line = (keys, files = {}) => ({ ...LINE, 'input.dat': `BOUNDNAME bound.dat\n${keys}`, ...files });
const measure = (files, ...plan) => evaluatePlan(read(files), Uint8Array.from(plan));

function run(files, ...args) {
  const cwd = projectFolder(files);
  const result = command(cwd, ...args);
  return { ...result, files: result.status === 0 ? filesIn(join(cwd, 'output')) : {} };
}

it.each([
  [0, 12, 3],
  [1, 14, 4],
  [2, 13.6, 4],
  [7, 12, 3],
])('CLUMPTYPE %i counts clumps of 12 and 4 as %d in %i units', (type, held, occurrences) => {
  const result = measure(
    line(`CLUMPTYPE ${type}`, { 'input/spec.dat': 'id,target,target2\n1,8,10' }),
    1,
    1,
    1,
    0,
    1,
    0,
  );
  expect([result.held[0], result.occurrences[0]]).toEqual([held, occurrences]);
});

describe('separation', () => {
  const files = line('PENALTYNAME base.dat', {
    'input/spec.dat': 'id,target,spf,sepnum,sepdistance\n1,0,10,2,5',
    'input/base.dat': 'spid,penalty\n1,1',
  });

  it("is charged for by Marxan's curve", () => {
    expect(measure(files, 1, 1, 0, 0, 0, 0).penalty).toBeCloseTo(1.313814, 6);
  });

  it('is met and reported', () => {
    const { files: written } = run(files);
    expect(written['temp_best.csv']).toBe('PUID,SOLUTION\n1,1\n2,0\n3,0\n4,0\n5,0\n6,1\n');
    expect(written['temp_mvbest.csv']).toContain(',2,2,2,yes,');
  });

  it('cannot be exported, and says so', () => {
    expect(command(projectFolder(files), 'export').stderr).toContain('separation (sepnum)');
  });
});

describe('probability', () => {
  it('has the normal distribution of the tables', () => {
    expect(normalBelow(1.96)).toBeCloseTo(0.9750021048517795, 14);
    expect(normalBelow(-5) / 2.866515718791939e-7).toBeCloseTo(1, 12);
    expect(normalQuantile(0.95)).toBeCloseTo(1.6448536269514722, 13);
  });

  it('in 1D takes five units, and adds its columns and its file', () => {
    const { files } = run(
      line('PROBABILITYWEIGHTING 1000', {
        'input/pu.dat': rows('id,cost,prob', (id) => `${id},1,0.2`),
        'input/spec.dat': 'id,target,ptarget1d\n1,8,0.95',
      }),
    );
    expect(files['temp_sum.csv']).toMatch(/"Penalty","Probability1D","Shortfall".*\n1,5.000000,5.000000,5,/);
    expect(files['temp_mvbest.csv']).toContain(
      '"MPM",ptarget1d,EA1D,VIEA1D,Z1D,rawP1D,heavisideSF1D,shortfallP1D,P1D\n',
    );
    expect(files['temp_mvbest.csv']).toContain(
      ',0.950000,16.000000,12.800000,-2.236068,0.987326,0,-0.039291,0.000000\n',
    );
    expect(files['temp_ComputeP_AllPUsSelected_1D.csv']).toMatch(
      /^SPID,amount held,ptarget1d,EA1D.*\n1,24.000000,0.950000,19.200000,15.360000,-2.857738,0.99786/,
    );
  });

  it.each(['\n', '\r\n'])('in 2D is seen with %j, and is scored', (newline) => {
    const files = line('PROBABILITYWEIGHTING 1000', {
      'input/puvspr.dat': rows('species,pu,amount,prob', (id) => `1,${7 - id},4,0.7`).replaceAll('\n', newline),
      'input/spec.dat': 'id,target,ptarget2d\n1,8,0.9',
    });
    expect(run(files).files['temp_mvbest.csv']).toContain(',0.900000,14.000000,16.800000,-1.463850,0.928383,0,');
    const two = measure(files, 1, 1, 0, 0, 0, 0);
    expect(two.score).toBeCloseTo(2 + 1000 * (1 - 0.17727 / 0.9), 1);
  });

  it('counts a certain amount as a success', () => {
    const files = line('', {
      'input/pu.dat': rows('id,prob', (id) => `${id},0`),
      'input/spec.dat': 'id,target,ptarget1d\n1,8,0.95',
    });
    expect(measure(files, 1, 1, 0, 0, 0, 0).prospects[0].byFeature[0]).toMatchObject({ chance: 1, missed: false });
  });
});

it.each([
  [0.1, 4.4],
  [-0.1, 3.6],
])('CONNECTIVITYIN with BLM %d scores two inner links as %d', (weight, score) => {
  expect(measure(line(`CONNECTIVITYIN 1\nBLM ${weight}`), 1, 1, 0, 1, 1, 0)).toMatchObject({ connectivity: 4, score });
});

describe('COSTTHRESH', () => {
  it('falls back to soft targets, and says so', () => {
    const { stdout, files } = run(line('COSTTHRESH 1.5\nTHRESHPEN1 14'));
    expect(stdout).toContain('No plan meets the targets within COSTTHRESH 1.5, so the targets are soft');
    expect(JSON.parse(files['temp_certificate.json'])).toMatchObject({
      targets: 'soft',
      status: 'optimal',
      objective: 11,
    });
  });

  it('is an error when the locked-in units pass it', () => {
    const { status, stderr } = run(
      line('COSTTHRESH 3\nTHRESHPEN1 14', { 'input/pu.dat': rows('id,status', (id) => `${id},2`) }),
    );
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining('the cost limit of 3 (COSTTHRESH) and the locked units'),
    ]);
  });
});

it('block definitions fill what a feature leaves unset', () => {
  const { features } = read(
    line('BLOCKDEFNAME blocks.dat', {
      'input/spec.dat': 'id,type,target,spf\n1,7,-1,-1\n2,7,5,2\n3,8,-1,-1\n4,9,-1,-1',
      'input/blocks.dat': 'type,target,prop,spf,targetocc\n7,3,0.5,40,-1\n8,3,-1,-1,2',
    }),
  );
  expect([[...features.targets], [...features.penaltyFactors], [...features.occurrenceTargets]]).toEqual([
    [12, 5, 3, 0],
    [40, 2, 1, 1],
    [0, 0, 2, 0],
  ]);
});

it('given penalties replace the computed ones, and are 0 where not listed', () => {
  const project = read({ 'input.dat': 'PENALTYNAME base.dat', 'input/base.dat': '2\t7.5\n99\t1\n' });
  expect([basePenalty(project, 0), basePenalty(project, 1)]).toEqual([0, 7.5]);
});

describe('connection files', () => {
  const files = line('CONNECTIONFILESNAME list.dat', {
    'input/list.dat': 'file,weight,both\nlarvae.dat,2,no\nadults.dat,0.5,yes\n',
    'input/larvae.dat': 'id1,id2,boundary\n1,2,3\n',
    'input/adults.dat': 'id1,id2,boundary\n1,2,1\n',
  });

  it('are weighted and directed, and replace the boundary', () => {
    expect([measure(files, 1, 0, 0, 0, 0, 0).connectivity, measure(files, 0, 1, 0, 0, 0, 0).connectivity]).toEqual([
      6.5, 0.5,
    ]);
  });

  it('must exist', () => {
    expect(faultOf({ ...files, 'input/adults.dat': undefined })).toContain(
      'list.dat:3: the connections file "adults.dat" is not in',
    );
  });
});
