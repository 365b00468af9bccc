// The expected figures are prioritizr's, or follow from its formulas.
import { describe, expect, it } from 'vitest';
import { importanceOf } from '../../src/analysis/importance.js';
import { textOf } from '../support/outputs.js';
import { read } from '../support/projects.js';
import { tameProject } from '../support/advanced.js';
import { allValues, hardObjective } from '../support/exhaustive.js';
import { fiveUnits, json, succeed } from '../support/small-folder.js';

const RAW = { targets: 'hard', gap: 0, seed: 1, threads: 2, rescale: false };

/** `amounts` has a list for each feature. A cost of null locks its unit out. */
function projectOf(costs, amounts, targets) {
  const rows = (header, lines) => [header, ...lines].join('\n');
  return read({
    'input.dat': 'BLM 0',
    'input/pu.dat': rows(
      'id,cost,status',
      costs.map((cost, unit) => `${unit},${cost ?? 0},${cost === null ? 3 : 0}`),
    ),
    'input/spec.dat': rows(
      'id,target',
      targets.map((target, feature) => `${feature},${target}`),
    ),
    'input/puvspr.dat': rows(
      'species,pu,amount',
      amounts.flatMap((line, feature) => line.map((amount, unit) => `${feature},${unit},${amount}`)),
    ),
  });
}

async function expectScores(project, plan, method, expected, options = {}) {
  const found = await importanceOf(project, Uint8Array.from(plan), method, { ...RAW, ...options });
  expect([...found.scores]).toEqual(expected.map((score) => (score === Infinity ? score : expect.closeTo(score, 8))));
  return found;
}

const four = () =>
  projectOf(
    [10, 2, null, 3],
    [
      [0, 0, 0, 1],
      [10, 5, 10, 6],
    ],
    [1, 10],
  );

describe('Ferrier', () => {
  it('on three units', () =>
    expectScores(
      projectOf(
        [10, 2, 3],
        [
          [0, 0, 1],
          [10, 5, 6],
        ],
        [1, 10],
      ),
      [0, 1, 1],
      'ferrier',
      [0, 0.151980968, 1.184265947],
    ));

  it('on six units', () =>
    expectScores(
      projectOf(
        [1, 1, 1, 1, 1, 1],
        [
          [4, 0, 2, 1, 3, 0],
          [1, 5, 0, 2, 2, 6],
        ],
        [5, 8],
      ),
      [1, 1, 0, 1, 0, 0],
      'ferrier',
      [1.032578869, 0.197861439, 0, 0.116115075, 0, 0],
    ));

  it('is a number for one unit, one selected and all selected', async () => {
    for (const plan of [[1], [1, 0, 0], [1, 1, 1], [0, 0, 0]]) {
      const project = projectOf(
        plan.map(() => 1),
        [plan.map((_, unit) => unit + 1), plan.map(() => 0), plan.map(() => 2)],
        [2, 1, 0],
      );
      const { scores } = await importanceOf(project, Uint8Array.from(plan), 'ferrier', RAW);
      expect([...scores].every(Number.isFinite), String(plan)).toBe(true);
    }
  });
});

it('rarity, raw and rescaled', async () => {
  await expectScores(four(), [0, 1, 0, 1], 'rarity', [0, 0.5 / 31, 0, 1 + 0.6 / 31]);
  await expectScores(four(), [0, 1, 0, 1], 'rarity', [0, 0.01, 0, 1], { rescale: true });
});

describe('replacement cost', () => {
  it('raw and rescaled', async () => {
    await expectScores(four(), [0, 1, 0, 1], 'replacement', [0, 8, 0, Infinity]);
    await expectScores(four(), [0, 1, 0, 1], 'replacement', [0, 0.505, 0, Infinity], { rescale: true });
  });

  it('equals exhaustive search, for locked-in units too', async () => {
    for (let seed = 0; seed < 30; seed++) {
      const { project, random } = tameProject(seed);
      const { statuses } = project.units;
      const plan = statuses.map((status) => Number(status === 2 || (status < 2 && random.next() < 0.5)));
      const valueOf = hardObjective(project);
      const kept = statuses.map((status, unit) => (plan[unit] ? 2 : status));
      const best = (locks) => allValues({ units: { statuses: locks } }, valueOf)[0] ?? Infinity;
      await expectScores(
        project,
        plan,
        'replacement',
        [...plan].map((selected, unit) => (selected ? best(kept.with(unit, 3)) - best(kept) : 0)),
      );
    }
  });
});

it.each([{ steps: 2 }, { budgets: [2.5, 5] }])('rank with %j', async (options) => {
  const project = projectOf(
    [10, 2, null, 3],
    [
      [1, 0, 0, 1],
      [10, 5, 10, 6],
    ],
    [2, 10],
  );
  const { steps } = await expectScores(project, [0, 1, 0, 1], 'rank', [0, 1, 0, 0.5], options);
  expect(steps.map(({ objective }) => objective)).toEqual([1.5, 0.5]);
});

it('the command writes a row for each unit, with names that stay text', () => {
  const cwd = fiveUnits({ 'input/spec.dat': 'id,target,name\n1,2,=1+1\n2,0,total' });
  succeed(cwd);
  expect(succeed(cwd, 'importance', '.')).toContain('Ferrier');
  expect(textOf(cwd, 'output/out_importance_ferrier.csv')).toMatch(/^id,'=1\+1,total_2,total\n(\d(,[\d.]+){3}\n){5}$/);
  expect(json(cwd, 'importance', '.', '1,5', '--method', 'replacement', '--no-rescale').units).toEqual([
    { id: 1, rc: 10 },
    { id: 5, rc: 9 },
  ]);
});
