import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { evaluate, InputError, readProject, solve, writeOutputs, type Progress } from '../../src/index.js';
import { planFrom, ROOT, textOf } from '../support/outputs.js';
import { projectFolder } from '../support/projects.js';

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

it('writes only a result that is whole, and for the project as it now is', async () => {
  const folder = projectFolder(CHOICE);
  const project = readProject(folder);
  const result = await solve(project);
  const dearer = readProject(folder);
  dearer.units.costs[1] = 2.5;
  for (const other of [
    readProject(folder, { set: { BLM: '50' } }),
    readProject(folder, { set: { BUDGET: '9' } }),
    dearer,
  ])
    expect(() => writeOutputs(other, result)).toThrow(/^The result is for another project/);
  for (const change of [{ objective: 1 }, { bound: 2 }, { plans: [[0, 1, 1]] }])
    expect(() => writeOutputs(project, { ...result, ...change })).toThrow(/has been changed/);
  for (const other of [undefined, {}, Promise.resolve(result), { ...result, plans: [] }])
    expect(() => writeOutputs(project, other)).toThrow(InputError);
  expect(existsSync(join(folder, 'output'))).toBe(false);

  const elsewhere = readProject(folder, { outputDir: join(folder, 'other') });
  expect(writeOutputs(elsewhere, structuredClone(result)).paths).toContain(join(folder, 'other', 'plan_best.csv'));
  expect(result.notices).toEqual([]);
  expect((await solve(dearer)).notices).toEqual([expect.stringContaining('changed after it was read')]);
});

it('gives an InputError for arguments of the wrong kind', async () => {
  const folder = projectFolder(CHOICE);
  const project = readProject(folder);
  for (const options of [null, 'x', { set: { BLM: 2 } }, { set: 'BLM=2' }, { set: new Map() }, { cwd: 1 }, { gap: 0 }])
    expect(() => readProject(folder, options)).toThrow(InputError);
  expect(() => readProject(7)).toThrow("The project's path is 7, but a path as a string is needed.");
  for (const options of [null, { timelimit: 1 }, { runs: [2] }, { signal: new AbortController() }, { onProgress: 1 }])
    await expect(solve(project, options)).rejects.toThrow(InputError);
  const withCosts = (costs) => ({ ...project, units: { ...project.units, costs } });
  for (const other of [folder, undefined, {}, withCosts(Float64Array.of(1)), withCosts(Float64Array.of(1, NaN, 1))])
    await expect(solve(other)).rejects.toThrow(InputError);
  for (const plan of [undefined, '100', [1], [1, 0, '0']])
    for (const kind of [InputError, RangeError]) expect(() => evaluate(project, plan)).toThrow(kind);
  expect(new RangeError('another')).not.toBeInstanceOf(InputError);
  expect((await solve(project, (await solve(project)).settings)).objective).toBe(3);
});

it('rejects with what onProgress throws', async () => {
  const onProgress = () => {
    throw new Error('mine');
  };
  await expect(solve(readProject(EXAMPLE), { gap: 0, onProgress })).rejects.toThrow('mine');
});

it('packs the examples without anything that a run of them leaves', () => {
  const { files } = JSON.parse(textOf(ROOT, 'package.json'));
  const inputs = [EXAMPLE, join(ROOT, 'testdata', 'zones')].flatMap((folder) => readProject(folder).inputs);
  const packed = files.filter((name) => name.startsWith('testdata')).map((name) => join(ROOT, name));
  expect(packed.sort()).toEqual(inputs.map(({ path }) => path).sort());
});
