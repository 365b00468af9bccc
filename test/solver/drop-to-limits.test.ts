import { expect, it } from 'vitest';
import { readProject } from '../../src/index.js';
import { formulate } from '../../src/planning/formulate.js';
import { dropToLimits } from '../../src/solver/rules/drop-to-limits.js';
import { FIVE_UNITS, fiveUnits } from '../support/small-folder.js';

it('thins a patch from its ends until it fits the budget, and keeps it whole', () => {
  const keys = 'OBJECTIVE min-shortfall\nBUDGET 75\nCONTIGUOUS 1\n';
  const formulation = formulate(readProject(fiveUnits({ 'input.dat': FIVE_UNITS['input.dat'] + keys })), 'hard');
  const plan = dropToLimits(
    formulation,
    new Uint8Array(5).fill(1),
    (thinner) => formulation.rules[0].charge(thinner) === 0,
  );
  // Of costs 10, 20, 30, 21 and 11, the middle one alone would do, but would split the patch.
  expect(['00111', '01110', '11100']).toContain(plan.join(''));
});
