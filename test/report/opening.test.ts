import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { outcomesOf, openStudy } from '../../src/cli/common/study.js';
import { readProject, solve, writeOutputs } from '../../src/index.js';
import { methodsOf } from '../../src/report/words/methods.js';
import { numeral, withUnit } from '../../src/report/words/numerals.js';
import { openingOf } from '../../src/report/words/opening.js';
import { constraintName, termName } from '../../src/report/words/plain.js';
import { FIVE_UNITS, fiveUnits } from '../support/small-folder.js';

interface Case {
  readonly keys?: string;
  readonly features?: string;
  readonly certified?: false;
}

async function wordsFor({ keys = '', features, certified }: Case): Promise<{ opening: string[]; methods: string }> {
  const cwd = fiveUnits({
    'input.dat': FIVE_UNITS['input.dat'] + keys,
    ...(features && { 'input/spec.dat': `id,target,spf\n${features}` }),
  });
  const solved = readProject(cwd);
  writeOutputs(solved, await solve(solved, { runs: 1, gap: 0, threads: 1 }));
  if (certified === false) rmSync(join(cwd, 'output', 'out_certificate.json'));
  const study = openStudy(cwd, {}, [undefined]);
  const facts = [study.project, outcomesOf(study)[0], study.settings.targets, {}] as const;
  return { opening: openingOf(...facts), methods: methodsOf(...facts).join(' ') };
}

it.each<[string, Case, [RegExp, RegExp, RegExp], RegExp]>([
  ['least cost', {}, [/2 of .* cost of 21/, /meets the one/, /same targets .* is cheaper\.$/], /minimise cost, while/],
  ['a BLM', { keys: 'BLM 10\n' }, [/cost of 32/, /meets/, /by cost and compactness together/], /plus 10 × boundary/],
  [
    'a target out of reach',
    { features: '1,9,1' },
    [/5 of/, /misses the one .* no plan could meet it/, /comes as close to the targets/],
    /1 exceeded what was available.* as far as it can be met/,
  ],
  [
    'a target that is switched off',
    { features: '1,2,0' },
    [/0 of/, /not every target was required/, /proven/],
    /penalty factor of 0/,
  ],
  [
    'soft targets',
    { keys: 'TARGETS soft\n', features: '1,2,0.01' },
    [/0 of/, /allowed to miss/, /no plan under the same rules .* cost and missed targets/],
    /plus Marxan's penalty for missed targets\./,
  ],
  [
    'a budget',
    { keys: 'OBJECTIVE max-utility\nBUDGET 10\n' },
    [/cost of 10/, /most within a budget/, /same budget .* mainly by the sum of the amounts held/],
    /maximise the sum of the amounts held.* the budget of 10/,
  ],
  [
    'fractions',
    { keys: 'PROPORTIONAL 1\n', features: '1,1.5,1' },
    [/1 of them only in part.* 15\.5/, /meets/, /cheaper/],
    /Any fraction/,
  ],
  [
    'no certificate',
    { certified: false },
    [/cost of 21/, /meets/, /no proof .* a better one may exist/],
    /^The plan was read from .* judged here is cost\..* not proven\.$/,
  ],
])('the three sentences and the methods are true of %s', async (_, given, sentences, method) => {
  const { opening, methods } = await wordsFor(given);
  expect(opening).toEqual(sentences.map((sentence) => expect.stringMatching(sentence)));
  expect(methods).toMatch(method);
});

it('writes numbers briefly, with their units', () => {
  expect([0, 1234.5, 2.1e-8, -3e15].map(numeral)).toEqual(['0', '1,234.5', '2.1×10⁻⁸', '-3×10¹⁵']);
  expect([withUnit(1200, 'ha'), withUnit(1200, '€'), withUnit(-5, 'NZ$')]).toEqual(['1,200 ha', '€1,200', '-NZ$5']);
});

it('names terms and constraints without files or keys', () => {
  expect(['links kept in data/flow.v2.dat', 'the sum of area.km'].map(termName)).toEqual([
    'links kept in flow.v2',
    'the sum of area.km',
  ]);
  expect(constraintName('the cost limit of 2500 (COSTTHRESH)', 'ha')).toBe('the cost limit of 2,500 ha');
});
