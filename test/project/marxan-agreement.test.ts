import { cpSync, existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readData } from '../../src/formats/marxan/inputs/read-project.js';
import { readScenario } from '../../src/formats/marxan/input-dat/read-scenario.js';
import { summaryTable, targetTable } from '../../src/formats/marxan/output-tables/evaluation-tables.js';
import { writeResults } from '../../src/formats/marxan/outputs/outputs.js';
import { penaltyTable } from '../../src/formats/marxan/output-tables/project-tables.js';
import { evaluatePlan } from '../../src/project/evaluate.js';
import type { Plan, Project } from '../../src/project/project.js';
import { cellsOf, EVERY_SAVE_KEY, filesIn, planFrom, resultsFor, SHARED, textOf } from '../support/outputs.js';
import { projectFolder } from '../support/projects.js';

const PROJECTS = join(SHARED, 'projects');
const SIX_UNITS = join(SHARED, 'reference', 'six-units');

/** Marxan prints 16 digits and more of running totals, which a million moves have each rounded. */
const RUNNING_TOTAL_DRIFT = 1e-13;
/** Marxan resets a running total to 0 while it is below this, and so loses amounts this small. */
const RUNNING_TOTAL_FLOOR = 1e-4;

/** Whether our six decimals and Marxan's six significant digits can stand for one number. */
function sameSixDigits(ours: string, marxan: string): boolean {
  const lastDigit = 10 ** (Math.floor(Math.log10(Math.abs(Number(marxan)))) - 5);
  return Math.abs(Number(ours) - Number(marxan)) <= (lastDigit + 1e-6) / 2;
}

function sameSixDecimals(ours: string, marxan: string, lost = 0): boolean {
  return Math.abs(Number(ours) - Number(marxan)) <= 0.5e-6 + RUNNING_TOTAL_DRIFT * Number(marxan) + lost;
}

/**
 * By feature, what keeps Marxan's report from following from its plan. It counts rows of amount 0 as occurrences in its
 * random start, but not as it moves, so the count it ends with depends on that start. It may also lose tiny amounts.
 */
function oddAmounts({ amounts, features }: Project, plan: Plan) {
  const odd = Array.from(features.ids, () => ({ zeros: 0, selectedZeros: 0, tiny: 0 }));
  for (const [unit, selected] of plan.entries()) {
    for (let at = amounts.starts[unit]; at < amounts.starts[unit + 1]; at++) {
      const [found, amount] = [odd[amounts.indices[at]], amounts.values[at]];
      if (amount === 0) found.zeros++;
      if (amount === 0) found.selectedZeros += selected;
      if (amount < RUNNING_TOTAL_FLOOR) found.tiny += selected * amount;
    }
  }
  return odd;
}

const tableOf = (content: Iterable<unknown>): string[][] => cellsOf([...content].join(''));

describe.skipIf(!existsSync(PROJECTS))("given Marxan 4.0.6's best plan for a real project", () => {
  const cases = existsSync(PROJECTS) ? cellsOf(textOf(PROJECTS, 'baselines.csv')).slice(1) : [['none']];

  it.each(cases.map(([name]) => name))('%s: the summary, targets and base penalties are the same', (name) => {
    const project = readData(readScenario(name, { cwd: PROJECTS }));
    const marxan = filesIn(
      join(PROJECTS, dirname(name), name.endsWith('-blm.dat') ? 'marxan-4.0.6-blm' : 'marxan-4.0.6'),
    );
    const plan = planFrom(project, marxan['output_best.csv']);
    const evaluation = evaluatePlan(project, plan);

    const [header, ours] = tableOf(summaryTable(project, [evaluation], 3));
    const [theirHeader, ...runs] = cellsOf(marxan['output_sum.csv']);
    expect(header).toEqual(theirHeader);
    const least = Math.min(...runs.map((row) => Number(row[1])));
    const differences = runs
      .filter((row) => Number(row[1]) === least)
      .map((row) =>
        header.flatMap((column, at) =>
          at === 0 || sameSixDigits(ours[at], row[at]) ? [] : `${column} ${ours[at]} ${row[at]}`,
        ),
      );
    expect(differences).toContainEqual([]);

    const theirTargets = cellsOf(marxan['output_mvbest.csv']).slice(1);
    const ourTargets = tableOf(targetTable(project, evaluation, 3)).slice(1);
    expect(ourTargets).toHaveLength(theirTargets.length);
    const odd = oddAmounts(project, plan).reverse();
    for (const [at, row] of ourTargets.entries()) {
      const theirs = theirTargets[at];
      const { zeros, selectedZeros, tiny } = odd[at];
      const rows = `${row} against ${theirs}`;
      for (const column of [0, 1, 4, 6]) expect(row[column], rows).toBe(theirs[column]);
      for (const column of [2, 9]) expect(sameSixDecimals(row[column], theirs[column]), rows).toBe(true);
      expect(sameSixDecimals(row[3], theirs[3], tiny), rows).toBe(true);
      const zerosCounted = Number(theirs[5]) - (Number(row[5]) - selectedZeros);
      expect(zerosCounted >= 0 && zerosCounted <= zeros, rows).toBe(true);
      // With no target, Marxan repeats the row above.
      expect(row[8]).toBe(Number(theirs[2]) > 0 ? theirs[8] : 'yes');
    }

    expect([...penaltyTable(project, 3)].join('')).toBe(marxan['output_penalty.csv']);
  });
});

describe.skipIf(!existsSync(SIX_UNITS))("given Marxan's plans for six units", () => {
  function writeLike(reference: Record<string, string>, code: number, extension: string): Record<string, string> {
    const cwd = projectFolder();
    const set = {
      ...Object.fromEntries(EVERY_SAVE_KEY.map((key) => [key, String(code)])),
      INPUTDIR: join(SIX_UNITS, 'input'),
    };
    cpSync(join(SIX_UNITS, 'input.dat'), join(cwd, 'six.dat'));
    const project = readData(readScenario('six.dat', { cwd, set }));
    writeResults(
      resultsFor(
        project,
        [1, 2].map((run) => planFrom(project, reference[`output_r0000${run}${extension}`])),
      ),
    );
    return { ...filesIn(join(cwd, 'output')), 'MarOptTotalAreas.csv': textOf(cwd, 'MarOptTotalAreas.csv') };
  }

  const codes = [
    [1, '.dat'],
    [2, '.txt'],
    [3, '.csv'],
  ] as const;

  it.each(codes)('save code %i gives the files of 4.0.6, apart from its faults', (code, extension) => {
    const marxan = filesIn(join(SIX_UNITS, `marxan-4.0.6-save${code}`));
    const ours = writeLike(marxan, code, extension);
    const names = Object.keys(marxan).map((name) => name.replace('outputtotalareas', 'output_totalareas'));
    expect(Object.keys(ours).sort()).toEqual([...names, 'output_certificate.json'].sort());

    const same = ['r00001', 'r00002', 'ssoln', 'solutionsmatrix', 'penalty', 'richness'].map(
      (name) => name + extension,
    );
    for (const name of [...same, 'spec.csv', 'pu.csv'])
      expect(ours[`output_${name}`], name).toBe(marxan[`output_${name}`]);
    for (const name of [`output_mv00001${extension}`, `output_mv00002${extension}`]) {
      const repaired = marxan[name].replaceAll('3306597', '0').replace(/^(2\W.*)no/m, '$1yes');
      expect(ours[name], name).toBe(repaired);
    }
    const starts = `output_penalty_planning_units${extension}`;
    expect(ours[starts]).toBe(marxan[starts].replace(/1$/gm, '0'));

    const [ourLines, theirLines] = [ours, marxan].map((files) => files['output_sen.dat'].split('\n'));
    const annealing = /^(Starting|Algorithm|Number of (iterations|temperature)|Initial|Cooling)/;
    const firstWords = (line: string): string => annealing.exec(line)?.[0] ?? line;
    expect(ourLines.map(firstWords)).toEqual(theirLines.map(firstWords));
  });

  it.each(codes)('save code %i gives the summary, totals and best plan of 2.43', (code, extension) => {
    const folder = join(SIX_UNITS, `marxan-2.43-save${code}`);
    const marxan = filesIn(folder);
    const ours = writeLike(marxan, code, extension);
    const names = readdirSync(folder).filter((name) => /_(sum|totalareas|best|ssoln|r\d+)\.|MarOpt/.test(name));
    expect(names).toHaveLength(7);
    for (const name of names) expect(ours[name], name).toBe(marxan[name]);
    expect(ours[`output_mvbest${extension}`]).toBe(ours[`output_mv00001${extension}`]);
  });
});
