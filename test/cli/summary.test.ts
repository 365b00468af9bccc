import { expect, it } from 'vitest';
import { figure, percent } from '../../src/base/figures.js';
import { describeResults } from '../../src/cli/solve/summary.js';
import { plainLine } from '../../src/formats/marxan/outputs/log.js';
import type { Solution } from '../../src/planning/settings-and-solution.js';
import { resultsFor } from '../support/outputs.js';
import { read } from '../support/projects.js';

const PLAN = Uint8Array.of(1, 1, 0);

function summary(outcome: Partial<Solution>, plans = [PLAN]): string {
  return describeResults(resultsFor(read(), plans, outcome))
    .map(plainLine)
    .join('\n');
}

it('writes numbers for people', () => {
  expect([0, -1234.5, 0.123456789, 13819827330.4, 1e-9].map(figure).join(' ')).toBe(
    '0 -1,234.5 0.1234568 13,819,827,330 1e-9',
  );
});

it('rounds a gap up, never down', () => {
  expect([0, 0.001, 0.001001, 0.05, 0.2111, 1.5, 3e-8].map(percent).join(' ')).toBe(
    '0% 0.1% 0.11% 5% 22% 150% 0.000003%',
  );
});

it('says what the plan costs, what it meets and how good it is', () => {
  expect(summary({ status: 'effort-limit', bound: 10, gap: 0.5 / 10.5 }).split('\n')).toEqual([
    'Best plan: 2 of 3 units, at a cost of -0.5, with 5.5 of boundary.',
    'Objective: 10.5 (cost + 2 x boundary).',
    'Targets: met for 0 of 2 features.',
    'Missed because spf is 0: 1 feature.',
    'Proof: within 4.8% of optimal. No plan that meets the targets has an objective below 10.',
    'The search used up its default effort. A longer run would probably narrow the gap: try --gap 0 --time-limit 60.',
  ]);
});

it.each(['effort-limit', 'time-limit'])('advises no longer run when the gap had levelled off at the %s', (status) => {
  const text = summary({ status, bound: 10, gap: 0.5 / 10.5, levelledOff: true });
  expect(text).toContain('a longer run would probably prove little more');
  expect(text).not.toContain('--time-limit');
});

it('claims nothing without a bound', () => {
  expect(summary({ status: 'time-limit', bound: -Infinity, gap: Infinity })).toContain(
    'Proof: none yet.\nThe search stopped at the time limit. To prove more, raise --time-limit.',
  );
});

it.each([
  ['interrupted', 'The search was interrupted.', 'The interruption'],
  ['time-limit', 'The search stopped at the time limit.', 'The time limit'],
])('with the status %s, a closed gap is optimal and repeats are copies', (status, stop, cause) => {
  expect(summary({ status, bound: 10.5, gap: 0, distinctPlans: 1 }, [PLAN, PLAN, PLAN]).split('\n').slice(-4)).toEqual([
    'Proof: this plan is optimal. No plan that meets the targets is better.',
    stop,
    `Runs: 1 plan. ${cause} cut short the search for alternatives, so 2 runs had to repeat.`,
    'The summed solution (_ssoln) counts those copies, so it is not a selection frequency.',
  ]);
});

it('says when runs repeat', () => {
  expect(summary({ distinctPlans: 1 }, [PLAN, PLAN, PLAN])).toContain('No more were found, so 2 runs had to repeat.');
});
