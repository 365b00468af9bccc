import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lpFile } from '../../src/formats/export/lp.js';
import { mpsFile } from '../../src/formats/export/mps.js';
import { namedModel } from '../../src/formats/export/named-model.js';
import { zonedLandscape } from '../../src/generate/zoned-landscape.js';
import { evaluatePlan } from '../../src/project/evaluate.js';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { emptyFolder } from '../support/command.js';
import { allZonePlans, randomZonedProject, shareMissedIn, zonedObjective } from '../support/zones.js';

const WRITERS = { lp: lpFile, mps: mpsFile };

function lpOf(zones: number): string {
  const { project } = zonedLandscape({ units: 40, features: 2, zones, target: 0.3, seed: 1 });
  return [...lpFile(namedModel(project, 'soft', 'A test'))].join('');
}

describe('the exported model of a project with zones', () => {
  it('names its columns and rows by the ids of units, zones and features', () => {
    const text = lpOf(3);
    expect(text).toContain('\\ Zone 3: reserved\n');
    expect(text).toContain(' one_zone_1: + 1 x_1_1 + 1 x_1_2 + 1 x_1_3 = 1\n');
    expect(text).toMatch(/\\ Feature 2: feature_2\n amount_2_in_3:[^>]* short_amount_2_in_3 >= /);
    expect(text).toMatch(/\\ locked to another zone\n x_\d+_3 = 0\n/);
  });

  it('has a column for each pair of zones on a link only where one for each zone would not be exact', () => {
    expect(lpOf(3)).toMatch(/ link_(\d+_3)_(\d+_3): - 1 x_\1 \+ 1 x_\2 \+ 1 y_\1_\2 >= 0\n/);
    expect(lpOf(3)).not.toContain('both_');
    expect(lpOf(4)).toMatch(/ link_(\d+_4)_(\d+): - 1 x_\1 \+ 1 both_\2_1_\1 [^=]* both_\2_4_\1 = 0\n/);
  });
});

/** A limit on the number of units in the second zone, and one that no choice counts towards. */
function withLimits(project, sense: string) {
  const { zones } = project;
  const values = zones.costs.map((_, choice) => Number(choice % zones.count === 1));
  const idle = { name: 'nothing', values: values.map(() => 0), sense: '<=', bound: 1 };
  return { ...project, zones: { ...zones, limits: [idle, { name: 'a count\nEnd', values, sense, bound: 2 }] } };
}

describe.skipIf(!HAS_CBC)('CBC, where it is installed,', () => {
  it.each(['lp', 'mps'] as const)('finds the optimum of exhaustive search over zones in %s files', (format) => {
    const folder = emptyFolder();
    let solved = 0;
    for (const seed of [...Array(48).keys()].filter((seed) => seed % 4 < 2)) {
      const free = randomZonedProject(seed, { mostPlans: 800, leastUnits: 3 });
      free.zones.names[0] = 'open\nEnd\rENDATA';
      free.zones.ids[0] = -1;
      const sense = ['<=', '>=', '='][seed % 7];
      const project = sense ? withLimits(free, sense) : free;
      const shareMissed = shareMissedIn(project);
      const plans = allZonePlans(project).filter((plan) => {
        const count = plan.filter((zone) => zone === 1).length;
        return { '<=': count <= 2, '>=': count >= 2, '=': count === 2 }[sense] ?? true;
      });
      const values = {
        hard: plans.filter((plan) => shareMissed(plan) === 0).map((plan) => zonedObjective(project, plan)),
        soft: plans.map((plan) => evaluatePlan(project, Uint8Array.from(plan)).score),
      };
      for (const targets of ['hard', 'soft'] as const) {
        const name = `${seed}-${targets}.${format}`;
        writeFileSync(join(folder, name), [...WRITERS[format](namedModel(project, targets, 'A test'))].join(''));
        const [found, best] = [cbcOptimum(folder, name), Math.min(...values[targets])];
        if (best === Infinity) expect(found, name).toBeNaN();
        else expect(Math.abs(found - best), name).toBeLessThanOrEqual(1e-7 * Math.max(1, Math.abs(best)));
        solved += Number(best < Infinity);
      }
    }
    expect(solved).toBeGreaterThan(30);
  });
});
