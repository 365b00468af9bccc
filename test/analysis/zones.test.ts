import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { comparisonRows, describeLikeness, verdictOf } from '../../src/analysis/comparison-words.js';
import { readOutcome } from '../../src/analysis/outcome.js';
import { objectiveIfCovered } from '../../src/analysis/shortfall.js';
import { findOutputs } from '../../src/formats/marxan/stored-results/output-folder.js';
import { readProject, solve, writeOutputs } from '../../src/index.js';
import { CONFLICTING, planText, stripFolder } from '../support/strip-of-zones.js';
import { allZonePlans, randomZonedProject, shareMissedIn, zonedObjective } from '../support/zones.js';

const NAMES = { a: 'A', b: 'B' };

/** Solves the strip, and gives a function that compares any plan, as A, with the result. */
async function solvedStrip(files = {}) {
  const cwd = stripFolder(files);
  const project = readProject(cwd, { cwd });
  writeOutputs(project, await solve(project, { gap: 0, threads: 1 }));
  mkdirSync(join(cwd, 'other'));
  return (...zones: number[]) => {
    writeFileSync(join(cwd, 'other', 'output_best.csv'), planText(...zones));
    const [a, b] = [join(cwd, 'other'), undefined].map((name) =>
      readOutcome(project, findOutputs(project.scenario, name), 'hard'),
    );
    expect(b.mismatches).toEqual([]);
    return compare(project, a, b, 'hard');
  };
}

describe('a comparison of plans with zones', () => {
  it('lists the moves between zones, and measures the gap net of the constant', async () => {
    const comparison = (await solvedStrip())(30, 30, 30, 30);
    expect(comparison).toMatchObject({ better: 'b', overlap: 0.25, constant: 100, bound: { value: 104.5 } });
    expect(comparison.moves?.map(({ from, to, units }) => [from.id, to.id, units])).toEqual([
      [30, 10, [3, 4]],
      [30, 20, [2]],
    ]);
    expect([comparison.a.aboveBound, comparison.b.aboveBound]).toEqual([11.5 / 16, 0]);
    expect(comparisonRows(comparison)).toContainEqual(['Units in reserve', '4', '1']);
    expect(describeLikeness(comparison, NAMES)).toContain('From reserve in A to open in B: 2 units.');
  });

  it('prefers the plan that misses less of conflicting targets, whose bound covers only plans that miss no more', async () => {
    const against = await solvedStrip(CONFLICTING);
    const cheaper = against(30, 30, 20, 10);
    expect(cheaper).toMatchObject({ better: 'b', a: { objective: 108, aboveBound: null, targetsMissed: 2 } });
    expect(cheaper.b).toMatchObject({ objective: 111, aboveBound: 0, targetsMissed: 1, targetsMet: 2, targets: 3 });
    expect(verdictOf(cheaper, NAMES)[0]).toMatch(/B is better.* add up to 33.3+%, against 83.3+% for A/);
    const dearer = against(20, 20, 30, 30);
    expect(dearer).toMatchObject({ better: 'b', a: { aboveBound: expect.closeTo(4 / 15) } });
    expect(verdictOf(dearer, NAMES)[0]).toMatch(/Both miss the same share/);
  });
});

it('a bound for zones covers just the plans that miss no more than it allows', () => {
  let [covered, uncovered] = [0, 0];
  for (let seed = 0; seed < 30; seed++) {
    const project = randomZonedProject(seed, { mostPlans: 100, leastUnits: 2, tightness: 2 });
    const plans = allZonePlans(project);
    const shareOf = shareMissedIn(project, plans);
    const least = Math.min(...plans.map(shareOf));
    for (const plan of plans) {
      const found = objectiveIfCovered(
        project,
        { plan: Uint8Array.from(plan) },
        {
          targets: 'hard',
          shareMissed: least || undefined,
        },
      );
      if (shareOf(plan) > least + 1e-12) expect([++uncovered, found]).toEqual([uncovered, undefined]);
      else expect([++covered, found]).toEqual([covered, expect.closeTo(zonedObjective(project, plan), 6)]);
    }
  }
  expect(Math.min(covered, uncovered)).toBeGreaterThan(50);
});
