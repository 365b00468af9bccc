import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { zonedLandscape } from '../../src/generate/zoned-landscape.js';
import { readProject } from '../../src/index.js';
import { command, emptyFolder } from '../support/command.js';
import { zonedTargets } from '../support/zones.js';

describe('a landscape with zones', () => {
  it.each([
    [1, 3, 0.3],
    [30, 2, 0.3],
    [100, 3, 0.3],
    [300, 4, 0.3],
    [300, 7, 0.9],
    [50, 5, 1],
  ])(
    'of %i units and %i zones has a plan that holds %f of each feature, and meets every target',
    (units, zones, target) => {
      const { project, plan } = zonedLandscape({ units, zones, target, features: 8, seed: units });
      expect(plan.every((zone, unit) => project.zones.permitted[unit * zones + zone])).toBe(true);
      const targets = zonedTargets(project);
      expect(targets.length).toBeGreaterThan(8);
      for (const own of targets) expect(own.heldBy(plan)).toBeGreaterThanOrEqual(own.target * (1 - 1e-14));
    },
  );

  it('reads back as it was made, without a notice', () => {
    const folder = emptyFolder();
    command(folder, 'generate', '.', '--units', '200', '--features', '6', '--zones', '4');
    const { zones } = zonedLandscape({ units: 200, features: 6, zones: 4, target: 0.3, seed: 1 }).project;
    const project = readProject(folder);
    expect([...project.scenario.notices, ...project.notices]).toEqual([]);
    expect(project.zones).toMatchObject(zones);
  });

  it('is written with the same bytes for the same seed', () => {
    const [first, again, other] = ['7', '7', '8'].map((seed) => {
      const folder = emptyFolder();
      expect(command(folder, 'generate', '.', '--units', '200', '--zones', '4', '--seed', seed).status).toBe(0);
      return readdirSync(join(folder, 'input')).map((name) => readFileSync(join(folder, 'input', name), 'utf8'));
    });
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it.each([
    ['--zones 1', /--zones is "1", but a whole number from 2 to 20/],
    ['--zones 3 --planted 5', /--planted.*cannot be used with.*--zones/],
  ])('refuses %s', (args, message) => {
    const folder = emptyFolder();
    const { status, stderr } = command(folder, 'generate', 'new', ...args.split(' '));
    expect([status, readdirSync(folder)]).toEqual([1, []]);
    expect(stderr).toMatch(message);
  });
});
