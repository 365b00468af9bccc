import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { landscape } from '../../src/generate/landscape.js';
import { planted } from '../../src/generate/planted.js';
import { readProject } from '../../src/index.js';
import { prepareFolder, writeWhole } from '../../src/formats/writing/write-files.js';
import { projectFiles } from '../../src/formats/marxan/outputs/project-folder.js';
import { command, emptyFolder } from '../support/command.js';
import { allValues, hardObjective, softObjective } from '../support/exhaustive.js';
import { randomProject } from '../support/random-project.js';
import { requirementsOf } from '../../src/criteria/asked.js';

function generated(...args: string[]): string {
  const folder = emptyFolder();
  expect(command(folder, 'generate', '.', ...args)).toMatchObject({ status: 0, stderr: '' });
  return folder;
}

function textsIn(folder: string): string[] {
  const names = ['input.dat', ...readdirSync(join(folder, 'input')).map((name) => join('input', name))];
  return names.map((name) => readFileSync(join(folder, name), 'utf8'));
}

describe('generate', () => {
  it.each([
    ['--units', '300'],
    ['--planted', '5'],
  ])('%s %s gives the same bytes for the same seed, and other amounts for another', (...args) => {
    const [first, again, other] = ['7', '7', '8'].map((seed) => textsIn(generated(...args, '--seed', seed)));
    expect(again).toEqual(first);
    const amounts = (texts: string[]) => texts.find((text) => text.startsWith('species'));
    expect(amounts(other)).not.toEqual(amounts(first));
  });

  it('writes the landscape that was asked for, and it reads back without a notice', () => {
    const project = readProject(generated(...'--units 500 --features 7 --target 20% --blm 3 --runs 4'.split(' ')));
    const made = landscape({ units: 500, features: 7, target: 0.2, boundaryWeight: 3, seed: 1 });
    expect(project.notices).toEqual([]);
    expect(project.scenario.entries.get('NUMREPS')?.value).toBe('4');
    expect(project).toMatchObject({ boundaryWeight: 3, units: made.units, amounts: made.amounts });
    expect(project.features.targets).toEqual(made.features.targets);
  });

  it.each([1, 2, 3, 50, 2000])('gives each of %i square units four sides and a cost', (count) => {
    const { units, links, amounts } = landscape({ units: count, features: 5, target: 0.3, seed: count });
    expect(2 * links.lengths.length + links.outerEdges.reduce((sum, edge) => sum + edge)).toBe(4 * count);
    expect([...units.costs, ...amounts.values].every((value) => value > 0 && value < Infinity)).toBe(true);
  });

  it.each([1, 2, 3, 4])('leaves every target within reach (seed %i)', (seed) => {
    expect(requirementsOf(landscape({ units: 300, features: 50, target: 0.6, seed })).unreachable).toEqual([]);
  });

  it('keeps a project that is there, unless forced', () => {
    const folder = generated('--units', '20');
    const before = textsIn(folder);
    const { status, stderr } = command(folder, 'generate', '.', '--units', '30');
    expect([status, textsIn(folder)]).toEqual([1, before]);
    expect(stderr).toMatch(/input.dat: this file exists already.*--force/);
    expect(command(folder, 'generate', '.', '--units', '30', '--force').status).toBe(0);
    expect(readProject(folder).units.count).toBe(30);
  });

  it.each([
    ['--units many', /--units is "many", but a whole number from 1/],
    ['--target 30', /--target is "30", but a share/],
    ['--planted 10 --units 5', /10 planted groups take 60 units/],
    ['--planted 10 --features 5', /Set --units above 60/],
    ['--planted 10 --blm 1', /cannot be used with/],
    ['--units 10000000 --features 1000', /Lower --units or --features/],
  ])('refuses %s, and writes nothing', (args, message) => {
    const folder = emptyFolder();
    const { status, stderr } = command(folder, 'generate', 'new', ...args.split(' '));
    expect([status, readdirSync(folder)]).toEqual([1, []]);
    expect(stderr).toMatch(message);
  });
});

describe('a planted optimum', () => {
  it.each([1, 2, 3, 4, 5, 6])('is what exhaustive search finds (seed %i)', (seed) => {
    const { project, optimum, plan } = planted({ groups: 2 + (seed % 3), extraUnits: 2, extraFeatures: 3, seed });
    expect(allValues(project, hardObjective(project))[0]).toBe(optimum);
    expect(hardObjective(project)(plan)).toBe(optimum);
  });

  it.each([
    ['--planted 6', 18],
    ['--planted 8 --units 300 --features 20', 32],
  ])('is found and proven for %s', (args, optimum) => {
    const folder = generated(...args.split(' '), '--runs', '1');
    expect(textsIn(folder)[0]).toContain(`\nOPTIMUM ${optimum}\n`);
    expect(command(folder, '--gap', '0').status).toBe(0);
    const certificate = JSON.parse(readFileSync(join(folder, 'output', 'output_certificate.json'), 'utf8'));
    expect(certificate).toMatchObject({ status: 'optimal', objective: optimum });
  });
});

it('a project written as a folder gives every plan the same score when read back', () => {
  for (let seed = 0; seed < 20; seed++) {
    const project = randomProject(seed, 7, 2);
    if (project.amounts.values.length === 0) continue;
    const folder = emptyFolder();
    prepareFolder(join(folder, 'input'));
    writeWhole(projectFiles(project, folder, {}, 'A copy'));
    const copy = readProject(folder);
    const expected = allValues(project, softObjective(project));
    allValues(copy, softObjective(copy)).forEach((score, at) =>
      expect(Math.abs(score - expected[at])).toBeLessThanOrEqual(1e-9 * Math.abs(expected[at])),
    );
  }
});

describe('commands beside the main one', () => {
  it('leave a project folder of the same name to be solved', () => {
    const cwd = emptyFolder();
    command(cwd, 'generate', 'generate', '--planted', '2');
    expect(command(cwd, 'generate', '-s').status).toBe(0);
    expect(readdirSync(join(cwd, 'generate', 'output'))).toContain('output_best.csv');
  });

  it('refuse an option that comes before their name', () => {
    const { status, stderr } = command(emptyFolder(), '--seed', '3', 'generate', 'new');
    expect([status, stderr]).toEqual([1, expect.stringContaining('--seed stands before "generate"')]);
  });
});
