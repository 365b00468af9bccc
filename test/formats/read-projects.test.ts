import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { readData } from '../../src/formats/marxan/inputs/read-project.js';
import { readScenario } from '../../src/formats/marxan/input-dat/read-scenario.js';
import { sumLines } from '../../src/base/sparse.js';

const EXAMPLE = fileURLToPath(new URL('../../testdata/example', import.meta.url));
const REAL_PROJECTS = fileURLToPath(new URL('../../../shared/projects', import.meta.url));

function rowsOf(path: string): string[][] {
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  return lines.slice(1).map((line) => line.split(/[,\t]/));
}

it('reads the example without a notice, and every target can be reached', () => {
  const { units, features, amounts, scenario, notices } = readData(readScenario(EXAMPLE));
  expect([units.count, units.locations?.x.length, features.count]).toEqual([989, 989, 15]);
  expect([...scenario.notices, ...notices]).toEqual([]);
  const available = units.statuses.map((status) => Number(status !== 3));
  const totals = sumLines(amounts, features.count, available);
  expect(features.names.filter((_, feature) => totals[feature] < features.targets[feature])).toEqual([]);
});

it.skipIf(!existsSync(REAL_PROJECTS))('reads real projects unedited, with the targets that Marxan reports', () => {
  const cases = rowsOf(join(REAL_PROJECTS, 'baselines.csv'));
  expect(cases.length).toBeGreaterThan(0);
  for (const [name, unitCount] of cases) {
    const { units, features } = readData(readScenario(name, { cwd: REAL_PROJECTS }));
    expect(units.count, name).toBe(Number(unitCount));

    const results = join(REAL_PROJECTS, dirname(name), 'marxan-4.0.6');
    const [report] = readdirSync(results).filter((file) => file.includes('mvbest'));
    const reported = rowsOf(join(results, report)).reverse();
    expect([...features.ids], name).toEqual(reported.map(([id]) => Number(id)));
    for (const [feature, target] of features.targets.entries()) {
      expect(Math.abs(target - Number(reported[feature][2])), name).toBeLessThan(1e-6 + 1e-12 * target);
    }
  }
});
