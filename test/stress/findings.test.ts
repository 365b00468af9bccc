import { expect, it } from 'vitest';
import { copyWithErrors } from '../../src/analysis/stress/errors.js';
import { alwaysChosen, findingsOf, isWithinGaps, keptOnCopies } from '../../src/analysis/stress/findings.js';
import { spreadOf } from '../../src/analysis/stress/scores.js';
import { runTrial } from '../../src/analysis/stress/trial.js';
import { summaryOf } from '../../src/cli/stress/summary.js';
import { featureTable, stressRecord } from '../../src/report/stress/records.js';
import { read } from '../support/projects.js';
import { exactly } from '../support/settings.js';

const NONE = { omission: 0, commission: 0, costError: 0 };

/** Heath lies in units 1 and 2, and fen in unit 3. The best plan is 1 and 3, for 40. */
const FILES = {
  'input.dat': 'BLM 0\n',
  'input/pu.dat': 'id,cost\n1,10\n2,20\n3,30\n4,5\n',
  'input/spec.dat': `id,target,name\n1,1,=heath${'x'.repeat(90)}\n2,1,fen\n`,
  'input/puvspr.dat': 'species,pu,amount\n1,1,1\n1,2,1\n2,3,1\n',
};
const experimentWith = (errors, files = {}) => ({
  project: read({ ...FILES, ...files }),
  errors: { ...NONE, ...errors },
  seed: 1,
});
const solved = (plan, cost, bound = cost) => ({
  plan: Uint8Array.from(plan),
  cost,
  objective: cost,
  bound,
  status: bound < cost ? 'effort-limit' : 'optimal',
  targets: 'hard',
});
const numbered = (...all) =>
  all.map((own, at) => ({ number: at + 1, omitted: 0, added: 0, solved: own, failure: own ? undefined : 'Too dear.' }));
const BEST = solved([1, 0, 1, 0], 40);

async function run(experiment, count) {
  const trials = [];
  for (let number = 0; number <= count; number++)
    trials.push(await runTrial(experiment, number, exactly({ threads: 1 })));
  return findingsOf(experiment, trials[0].solved, trials.slice(1));
}

it('finds no extra cost and no miss without errors', async () => {
  const record = stressRecord(await run(experimentWith({}), 3));
  expect(record).toMatchObject({
    extraCost: { least: 0, most: 0 },
    targetsMissed: { most: 0 },
    alwaysChosen: [1, 3],
    withinGaps: false,
  });
});

it('solves each copy to the optimum that is worked out from its own data', async () => {
  const experiment = experimentWith({ omission: 0.4, costError: 0.5 });
  const { outcomes } = await run(experiment, 25);
  for (const { number, extraCost, missed } of outcomes) {
    const { amounts, units } = copyWithErrors(experiment, number).project;
    const isSeen = (unit) => amounts.starts[unit + 1] > amounts.starts[unit];
    const [heath] = [0, 1].filter(isSeen).sort((a, b) => units.costs[a] - units.costs[b]);
    expect(extraCost).toBe(([10, 20][heath] ?? 0) + (isSeen(2) ? 30 : 0) - 40);
    expect([...missed.keys()]).toEqual([...(heath === undefined ? [0] : []), ...(isSeen(2) ? [] : [1])]);
  }
  expect(new Set(outcomes.map(({ extraCost }) => extraCost)).size).toBeGreaterThan(3);
});

it('sums plans up on the true data, and leaves out a copy without one', () => {
  const trials = numbered(solved([0, 1, 1, 0], 1), undefined, solved([0, 0, 1, 1], 1), BEST);
  const findings = findingsOf(experimentWith({}), BEST, trials);
  expect(stressRecord(findings)).toMatchObject({
    extraCost: { least: -5, median: 0, most: 10 },
    trials: [
      { extra_cost_share: 0.25, targets_missed: 0 },
      { status: 'no-plan', cost: null },
      { targets_missed: 1 },
      { cost: 40 },
    ],
    features: [{ times_missed: 1, share_missed: 1 / 3, mean_shortfall: 1 }, { times_missed: 0 }],
  });
  expect(alwaysChosen(findings)).toEqual([2]);
  expect([...featureTable(findings)].join('')).toContain("\n1,'=heath");
  const lines = summaryOf(findings);
  expect(lines.join(' ')).toContain(
    'No plan was found in 1 trial, which the figures leave out. For trial 2: Too dear.',
  );
  expect(lines.filter(({ length }) => length > 80)).toEqual([]);
  expect(() => findingsOf(experimentWith({}), BEST, numbered(undefined))).toThrow(/No copy has a plan[^]*Too dear/);
});

it('counts the plans that break the budget at the true costs, and a fall in a maximised objective as a loss', () => {
  const experiment = experimentWith({}, { 'input.dat': 'BUDGET 40\nOBJECTIVE max-features\n' });
  const findings = findingsOf(experiment, BEST, numbered(solved([0, 1, 1, 0], 40), solved([1, 0, 0, 0], 10)));
  expect(findings.outcomes[1].loss).toBeCloseTo(1, 1);
  expect(summaryOf(findings).join(' ')).toContain('1 of 2 plans would break the budget of 40');
});

it('says when the gaps are as large as the effect', () => {
  const within = (bound) =>
    isWithinGaps(findingsOf(experimentWith({}), BEST, numbered(solved([0, 1, 1, 0], 50, bound))));
  expect([50, 49, 44].map(within)).toEqual([false, false, true]);
});

it('measures from a known optimum, unless the solve contradicts it', () => {
  const referenceFor = (optimum) =>
    findingsOf(experimentWith({}), solved([0, 1, 1, 0], 50, 35), numbered(BEST), optimum).reference.cost;
  expect([40, 30, 60, undefined].map(referenceFor)).toEqual([40, 50, 50, 50]);
});

it('scores a given plan on each copy', async () => {
  const experiment = experimentWith({ omission: 0.5 });
  const findings = findingsOf(experiment, BEST, numbered(...Array(30).fill(BEST)));
  const kept = await keptOnCopies(findings, Uint8Array.of(1, 1, 0, 0));
  findings.trials.forEach(({ number }, at) => {
    const { starts } = copyWithErrors(experiment, number).project.amounts;
    expect(kept.given.onCopies[at].missed.size).toBe(starts[2] === 0 ? 2 : 1);
    expect(kept.solved.onCopies[at].missed.size).toBe(2 - starts[1] - (starts[3] - starts[2]));
  });
});

it('gives the spread of values', () => {
  expect(spreadOf([10, 1, 2, 3, 4, 5, 6, 7, 8, 54])).toEqual({
    least: 1,
    median: 5.5,
    mean: 10,
    nineInTen: 10,
    most: 54,
  });
});
