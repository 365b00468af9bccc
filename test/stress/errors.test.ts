import { expect, it } from 'vitest';
import { copyWithErrors } from '../../src/analysis/stress/errors.js';
import { setupOf } from '../../src/cli/stress/setup.js';
import { landscape } from '../../src/generate/landscape.js';
import { read } from '../support/projects.js';
import { exactly } from '../support/settings.js';

const NONE = { omission: 0, commission: 0, costError: 0 };
const LAND = landscape({ units: 900, features: 20, target: 0.3, seed: 3 });

const copyOf = (project, errors, trial = 1, seed = 1) =>
  copyWithErrors(
    setupOf(
      { project: { scenario: { entries: new Map() }, ...project }, settings: exactly({ seed }) },
      { ...NONE, ...errors },
    ),
    trial,
  );

/** A row for each stored amount. */
function rowsOf({ amounts: { starts, indices, values }, units }) {
  return [...units.ids.keys()].flatMap((unit) =>
    Array.from({ length: starts[unit + 1] - starts[unit] }, (_, step) => {
      const at = starts[unit] + step;
      return { unit, at, feature: indices[at], amount: values[at], key: `${unit}:${indices[at]}` };
    }),
  );
}

const TRUTH = new Map(rowsOf(LAND).map((row) => [row.key, row]));
const keysOf = ({ project }) => rowsOf(project).map(({ key }) => key);

it('changes nothing without errors', () => {
  const { project, omitted, added } = copyOf(LAND, {});
  expect([omitted, added]).toEqual([0, 0]);
  expect(project).toMatchObject({ units: LAND.units, amounts: LAND.amounts, features: LAND.features });
});

it('omits true occurrences at the rate that is asked for, and leaves the rest as they are', () => {
  const { project, omitted } = copyOf(LAND, { omission: 0.25 });
  const rows = rowsOf(project);
  expect(rows.every(({ key, amount }) => TRUTH.get(key).amount === amount)).toBe(true);
  expect(omitted).toBe(TRUTH.size - rows.length);
  expect(Math.abs(omitted - 0.25 * TRUTH.size)).toBeLessThan(4 * Math.sqrt(0.25 * 0.75 * TRUTH.size));
  expect(rowsOf(copyOf(LAND, { omission: 1 }).project)).toEqual([]);
});

it("adds each feature's share of false occurrences, with its own amounts", () => {
  const { project, added } = copyOf(LAND, { commission: 0.2 });
  const rows = rowsOf(project);
  expect([new Set(rows.map(({ key }) => key)).size, rows.length]).toEqual([TRUTH.size + added, TRUTH.size + added]);
  for (const feature of LAND.features.ids.keys()) {
    const real = [...TRUTH.values()].filter((row) => row.feature === feature).map(({ amount }) => amount);
    const invented = rows.filter((row) => row.feature === feature && !TRUTH.has(row.key));
    expect(Math.abs(invented.length - Math.min(0.2 * real.length, 900 - real.length))).toBeLessThan(1);
    expect(invented.every(({ amount }) => real.includes(amount))).toBe(true);
  }
});

it('gives a rare feature its share on average, evenly over the units that lack it', () => {
  const project = read({ 'input/puvspr.dat': 'species,pu,amount\n5,0,4\n5,30,0\n' });
  const times = [0, 0, 0];
  for (let trial = 1; trial <= 2000; trial++)
    for (const { unit, amount } of rowsOf(copyOf(project, { commission: 0.3 }, trial).project))
      times[unit] += amount / 4;
  expect(times[1]).toBe(2000);
  for (const unit of [0, 2]) expect(Math.abs(times[unit] - 300)).toBeLessThan(4 * Math.sqrt(2000 * 0.15 * 0.85));
});

it('moves costs evenly within the share, either way', () => {
  const { costs } = copyOf(LAND, { costError: 0.2 }).project.units;
  const changes = costs.map((cost, unit) => cost / LAND.units.costs[unit] - 1).sort();
  expect(Math.max(-changes[0], changes[899])).toBeLessThanOrEqual(0.2);
  for (const part of [0, 0.25, 0.5, 0.75, 1])
    expect(Math.abs(changes[Math.round(899 * part)] - (0.4 * part - 0.2))).toBeLessThan(0.025);
});

it('depends on the seed and the trial, and keeps each error apart from the others', () => {
  const omitting = (...rest) => keysOf(copyOf(LAND, { omission: 0.1 }, ...rest));
  expect(omitting(2, 1)).not.toEqual(omitting(1, 1));
  expect(omitting(1, 2)).not.toEqual(omitting(1, 1));
  const all = copyOf(LAND, { omission: 0.1, commission: 0.3, costError: 0.2 });
  expect(keysOf(all).filter((key) => TRUTH.has(key))).toEqual(omitting(1, 1));
  expect(all.project.units.costs).toEqual(copyOf(LAND, { costError: 0.2 }).project.units.costs);
});

it('takes shares of the totals in the copy, and keeps targets that are amounts', () => {
  const files = {
    'input/spec.dat': 'id,target,prop\n5,3,0\n2,0,0.5\n',
    'input/puvspr.dat': 'species,pu,amount\n5,7,10\n2,7,10\n',
  };
  const targetsWith = (keys) => [
    ...copyOf(read({ ...files, 'input.dat': `BLM 0\n${keys}` }), { commission: 1 }).project.features.targets,
  ];
  expect(targetsWith('')).toEqual([3, 10]);
  expect(targetsWith('ABSTARGET 4')).toEqual([4, 4]);
  expect(targetsWith('RELTARGET 0.25')).toEqual([5, 5]);
  // A total of 20 lies half way along this scale.
  for (const target of targetsWith('LOGTARGETS 10:100%,40:50%')) expect(target).toBeCloseTo(15, 9);
});

it('keeps a chance of loss with its unit, and a chance of presence with its amount', () => {
  const project = read({
    'input/pu.dat': 'id,cost,prob\n7,1,0.5\n0,1,0.25\n30,1,0\n',
    'input/puvspr.dat': 'species,pu,amount,prob\n5,7,1,0.1\n2,0,2,0.2\n2,30,3,0.3\n',
  });
  for (let trial = 1; trial <= 20; trial++) {
    const copy = copyOf(project, { omission: 0.3, commission: 1 }, trial).project;
    const rows = rowsOf(copy);
    expect(copy.chances.map(({ presence }) => [...presence])).toEqual([
      rows.map(({ unit }) => [0.5, 0.75, 1][unit]),
      rows.map(({ amount }) => amount / 10),
    ]);
  }
});
