import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readOutcome } from '../../src/analysis/outcome.js';
import { readProject } from '../../src/index.js';
import { findOutputs } from '../../src/formats/marxan/stored-results/output-folder.js';
import { SHARED } from '../support/outputs.js';
import { command } from '../support/command.js';
import { FIVE_UNITS, fiveUnits, json, succeed } from '../support/small-folder.js';

describe('score', () => {
  it.each([
    'PUID,SOLUTION\n1,0\n2,1\n3,0\n4,0\n5,0\n',
    '1,0\n2\n3,0\n4,0\n5,0\n',
    '"planning_unit","solution"\r\n2,1\r\n',
    'id\n2\n',
    '2',
  ])('reads the plan %j', (text) => {
    const { summary, features } = json(fiveUnits({ 'plan.txt': text }), 'score', '.', 'plan.txt');
    expect(summary).toMatchObject({
      Score: 30.5,
      Cost: 20,
      Planning_Units: 1,
      Connectivity: 2,
      Penalty: 10.5,
      Shortfall: 1,
      Missing_Values: 1,
      MPM: 0.5,
    });
    expect(features).toEqual([
      {
        id: 1,
        feature: 'heath',
        met: false,
        total_amount: 5,
        absolute_target: 2,
        absolute_held: 1,
        absolute_shortfall: 1,
        relative_target: 0.4,
        relative_held: 0.2,
        relative_shortfall: 0.5,
      },
    ]);
  });

  it('takes ids, or the locked-in units', () => {
    const cwd = fiveUnits({ 'input/pu.dat': FIVE_UNITS['input/pu.dat'].replace('3,30,0', '3,30,2') });
    expect(succeed(cwd, 'score', '.', '1,5')).toMatch(/meets 1 of 1 targets[^]*It breaks the locks/);
    expect(json(cwd, 'score', '.', '--locked-in').summary.Cost).toBe(30);
  });

  it.each([
    ['1,9', 'such as 9'],
    ['counts.csv', 'a plan has 0 or 1'],
    ['none.csv', 'does not exist'],
  ])('explains %s', (plan, message) => {
    expect(command(fiveUnits({ 'counts.csv': '1,7\n2,0\n' }), 'score', '.', plan).stderr).toContain(message);
  });
});

describe('diff', () => {
  function beside(...ids) {
    const cwd = fiveUnits();
    succeed(cwd);
    mkdirSync(join(cwd, 'old'));
    writeFileSync(
      join(cwd, 'old/run7_r00001.dat'),
      [1, 2, 3, 4, 5].map((id) => (ids.includes(id) ? id : `${id},0`)).join('\n'),
    );
    return cwd;
  }

  it('measures both sides against the bound', () => {
    expect(json(beside(1, 2), 'diff', '.', 'old', 'output')).toMatchObject({
      better: 'b',
      a: { scenario: 'run7', cost: 30, aboveBound: 0.3 },
      b: { cost: 21, aboveBound: 0 },
      gained: [5],
      lost: [2],
      overlap: 1 / 3,
      frequency: { meanDifference: 0.4, correlation: expect.closeTo(1 / 6, 9) },
    });
  });

  it('says when a plan is cheaper because it misses targets, and fails only if B is worse', () => {
    const cwd = beside(1);
    expect(succeed(cwd, 'diff', '.', 'old', 'output', '--fail-if-worse')).toMatch(
      /B is better.*\nA is cheaper because it misses.*\n.*--targets soft/,
    );
    expect(command(cwd, 'diff', '.', 'output', 'old', '--fail-if-worse').status).toBe(2);
    expect(json(cwd, 'diff', '.', 'old', 'output', '--targets', 'soft').better).toBe('a');
  });

  it.each([
    ['input/pu.dat', (text) => text.replace('10', '12'), /pu\.dat.*cost/],
    ['input/spec.dat', (text) => text.replace('1,2', '1,1'), /other targets/],
    ['input.dat', (text) => `${text}BLM 3`, /BLM/],
  ])('notices a change to %s, and drops the bound', (name, change, cause) => {
    const cwd = beside(1, 2);
    writeFileSync(join(cwd, name), change(FIVE_UNITS[name]));
    const { bound, verdict } = json(cwd, 'diff', '.', 'old', 'output');
    expect([bound, verdict[0]]).toEqual([null, expect.stringMatching(cause)]);
  });
});

describe.skipIf(!existsSync(SHARED))("Marxan's own folders", () => {
  const projects = existsSync(SHARED)
    ? readdirSync(join(SHARED, 'projects'))
        .filter((name) => !name.includes('.'))
        .map((name) => join('projects', name))
    : [];
  const cases = [...projects, ...(projects.length > 0 ? ['reference/six-units'] : [])].flatMap((project) =>
    readdirSync(join(SHARED, project))
      .filter((name) => name.startsWith('marxan-'))
      .map((folder) => [project, folder]),
  );

  it.each(cases)('%s/%s fits its project, and has the Score of its summary', (name, folder) => {
    const cwd = join(SHARED, name);
    const project = readProject(folder.endsWith('-blm') ? 'input-blm.dat' : 'input.dat', { cwd });
    const { mismatches, notices, plan } = readOutcome(project, findOutputs(project.scenario, folder), 'hard', true);
    expect([mismatches, notices, plan.includes(1)]).toEqual([[], [], true]);
  });

  it('one made with another BLM does not', () => {
    const project = readProject('input.dat', { cwd: join(SHARED, 'projects', 'coral-triangle') });
    expect(readOutcome(project, findOutputs(project.scenario, 'marxan-4.0.6-blm'), 'hard').mismatches).toEqual([
      expect.stringContaining('BLM'),
    ]);
  });
});
