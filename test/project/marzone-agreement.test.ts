// Our measures of MarZone's own plans, against the tables that MarZone 4.0.6 wrote for them.
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readScenario } from '../../src/formats/marxan/input-dat/read-scenario.js';
import { readData } from '../../src/formats/marxan/inputs/read-project.js';
import { tablesOf } from '../../src/formats/marxan/output-tables/dialects.js';
import { writeResults } from '../../src/formats/marxan/outputs/outputs.js';
import { findOutputs } from '../../src/formats/marxan/stored-results/output-folder.js';
import { readOutputTables } from '../../src/formats/marxan/stored-results/output-tables.js';
import { evaluatePlan } from '../../src/project/evaluate.js';
import { emptyFolder } from '../support/command.js';
import { cellsOf, filesIn, resultsFor, SHARED, textOf } from '../support/outputs.js';

const EXAMPLE = join(SHARED, 'reference', 'zones-example');
const PROJECTS = join(SHARED, 'zones');

describe.skipIf(!existsSync(EXAMPLE))("MarZone's small example", () => {
  it('gives the same files, byte for byte, apart from Planning Units and the settings of annealing', () => {
    const cwd = emptyFolder();
    for (const name of ['input', 'input.dat']) cpSync(join(EXAMPLE, name), join(cwd, name), { recursive: true });
    const project = readData(readScenario(undefined, { cwd }));
    const folder = join(EXAMPLE, 'v4.0.6-save3');
    const { runs } = readOutputTables(findOutputs(project.scenario, folder), project, cwd, true);
    writeResults(resultsFor(project, runs));
    const ours = { ...filesIn(join(cwd, 'output')), 'MarZoneTotalAreas.csv': textOf(cwd, 'MarZoneTotalAreas.csv') };
    const theirs = filesIn(folder);
    const labels = (text) => text.split('\n').map((line) => line.split(' ', 2).join());
    expect(labels(ours['out_sen.dat'])).toEqual(labels(theirs['out_sen.dat']));
    expect(ours).toEqual({
      ...theirs,
      'out_sum.csv': theirs['out_sum.csv'].replaceAll(',21.5,0,', ',21.5,6,'),
      'out_sen.dat': expect.stringContaining('Number of Zones 3\nNumber of Costs 2\n'),
      'out_certificate.json': expect.any(String),
    });
  });
});

const CASES = (existsSync(PROJECTS) ? readdirSync(PROJECTS) : ['none']).flatMap((name) =>
  name === 'none'
    ? [[name, '']]
    : ['', '-blm'].flatMap((variant) =>
        existsSync(join(PROJECTS, name, `marzone-4.0.6${variant}`)) ? [[name, variant]] : [],
      ),
);

describe.skipIf(!existsSync(PROJECTS))("MarZone's best plans", () => {
  it.each(CASES)('%s%s has the values of its _sum and _mvbest', (name, variant) => {
    const cwd = join(PROJECTS, name);
    const project = readData(readScenario(`input${variant}.dat`, { cwd }));
    const folder = findOutputs(project.scenario, `marzone-4.0.6${variant}`);
    const evaluation = evaluatePlan(project, readOutputTables(folder, project, cwd, false).best.values);
    const tables = tablesOf(project);
    const ours = (content) => cellsOf([...content].join(''));
    const theirs = (kind) => cellsOf(textOf(folder.files.get(kind)));
    // A sum in another order can differ in its sixth digit.
    const near = (row, other) =>
      row.map((cell, at) => (cell !== '' && Math.abs(cell - other[at]) <= 1e-5 * Math.abs(cell) ? other[at] : cell));

    // On rottnest, MarZone's rounding makes a holding of 0.144 miss a target of 0.144, with a Penalty of 8e-13.
    const isRounding = (cells) => cells[7] === 'no' && cells[2] === cells[4] && cells.at(-1) === '1';
    const rounded = theirs('mvbest').filter(isRounding).length;

    const [header, row] = ours(tables.summary([evaluation], 3));
    const [theirHeader, ...runs] = theirs('sum');
    const best = runs.toSorted((one, other) => one[1] - other[1])[0];
    if (rounded > 0)
      best.splice(-4, 3, best.at(-4) < 1e-11 ? '0' : best.at(-4), best.at(-3), `${best.at(-2) - rounded}`);
    expect(header).toEqual(theirHeader);
    expect(near(row, best).slice(1)).toEqual(best.with(3, String(project.units.count)).slice(1));

    const expected = theirs('mvbest').map((cells) => (isRounding(cells) ? cells.with(7, 'yes') : cells));
    // Without zone targets, MarZone's rows lack the zones' columns.
    const found = ours(tables.targets(evaluation, 3)).map((own, at) =>
      near(own.toSpliced(8, own.length - expected[at].length), expected[at]),
    );
    expect(found).toEqual(expected);
  });
});
