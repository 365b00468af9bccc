import { join } from 'node:path';
import { expect, it } from 'vitest';
import { evaluate, InputError, readProject, solve, writeOutputs, type Progress } from '../src/index.js';
import { planFrom, ROOT, textOf } from './output-support.js';
import { projectFolder } from './read-support.js';

const EXAMPLE = join(ROOT, 'testdata', 'example');

const CHOICE = {
  'input.dat': 'NUMREPS 2\nSCENNAME plan\n',
  'input/pu.dat': 'id,cost\n1,3\n2,2\n3,2\n',
  'input/spec.dat': 'id,target\n1,2\n',
  'input/puvspr.dat': 'species,pu,amount\n1,1,2\n1,2,1\n1,3,1\n',
};

it('reads, solves, evaluates and writes', async () => {
  const folder = projectFolder(CHOICE);
  const project = readProject(folder);
  const result = await solve(project);
  expect(result).toMatchObject({ status: 'optimal', objective: 3, settings: { runs: 2, scenario: 'plan' } });
  expect(evaluate(project, result.plans[0])).toMatchObject({ cost: 3, shortfall: 0 });
  expect(evaluate(project, [0, 1, 0])).toMatchObject({ cost: 2, shortfall: 1 });

  const best = join(folder, 'output', 'plan_best.csv');
  expect(writeOutputs(project, result).paths).toContain(best);
  expect([...planFrom(project, textOf(best))]).toEqual([1, 0, 0]);
});

it('reports progress, with bounds that never exceed the best plan', async () => {
  const reports: Progress[] = [];
  const result = await solve(readProject(EXAMPLE), {
    runs: 1,
    gap: 0.05,
    onProgress: (report) => reports.push(report),
  });
  expect(result.plans).toHaveLength(1);
  expect(result.gap).toBeLessThanOrEqual(0.05);
  expect(reports.length).toBeGreaterThan(0);
  for (const { bound } of reports) expect(bound).toBeLessThanOrEqual(result.objective);
});

it('resolves with valid plans when it is aborted', async () => {
  const project = readProject(EXAMPLE);
  const controller = new AbortController();
  const result = await solve(project, { gap: 0, signal: controller.signal, onProgress: () => controller.abort() });
  expect(result.status).toBe('interrupted');
  expect(result.plans.map((plan) => evaluate(project, plan).shortfall)).toEqual(Array(10).fill(0));
});

it('refuses bad projects, options and plans', async () => {
  expect(() => readProject(projectFolder({ 'input/pu.dat': undefined }))).toThrow(InputError);
  const project = readProject(projectFolder(CHOICE));
  await expect(solve(project, { gap: -1 })).rejects.toThrow('The option gap is "-1"');
  expect(() => evaluate(project, [1, 0])).toThrow('The plan has 2 entries, but one for each of 3 units is needed.');
  expect(() => evaluate(project, [1, 0, 0.5])).toThrow('The plan has 0.5 for unit 3, but 0 or 1 is needed.');
});
