// Every command, through a pipe, on projects with long names, huge numbers, zones and further terms.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it, vi } from 'vitest';
import { command, emptyFolder } from '../support/command.js';
import { layerFolder } from '../support/layers.js';
import { projectFolder, SMALL_PROJECT, type Files } from '../support/projects.js';
import { twoZones } from '../support/two-zones.js';

beforeEach(() => void vi.stubEnv('MARXAN_EXACT_WRAP', undefined));

const FOLDER = 'the plans of the northern reef, second try';
const LONG = 'Subtropical and temperate coastal saltmarsh of the southern estuaries and their lagoons';
const COLUMN = 'risk_of_flooding_within_the_next_hundred_years';
const RISK = `--penalty ${COLUMN}=123456.789`;

const HUGE: Files = {
  'input.dat': `BLM 1234.5678\nBOUNDNAME bound.dat\nSCENNAME a_rather_long_name_for_one_scenario\nNUMREPS 2\nNUMTEMP 5
SAVEBEST 3\nSAVERUN 3\nSAVESUMMARY 3\nSAVESUMSOLN 3\nSAVETARGMET 3\nVERBOSITY 3\nSOME_KEY_THAT_NOBODY_KNOWS 1\nBLN 2\n`,
  'input/pu.dat': `id,cost,status,${COLUMN}\n${[1, 2, 3, 4].map((id) => `${id},${id}23456789012345,0,${id}987654321\n`).join('')}`,
  'input/spec.dat': `id,target,spf,name\n20000001,2e17,1,${LONG}\n20000002,9e19,1,${LONG.replaceAll(' ', '_')}\n3,1,0,fen\n`,
  'input/puvspr.dat': `species,pu,amount\n${[1, 2, 3, 4].map((id) => `20000001,${id},1.5e17\n`).join('')}20000002,1,1e19\n`,
  'input/bound.dat': 'id1,id2,boundary\n1,2,123456789\n2,3,123456789\n3,4,123456789\n',
};

const ZONED = twoZones(3, '', {
  'input/pu.dat': 'id,cost\n5,2e14\n3,4e14\n9,1e14\n7,8e14\n',
  'input/spec.dat': `id,target,targetocc,spf,name\n1,4e15,0,2,${LONG}\n2,0,2,1,fen\n`,
  'input/puvspr.dat': 'species,pu,amount\n1,5,3e15\n1,3,2e15\n2,3,1\n2,9,5\n1,7,1e15\n',
  'input/zones.dat': `zoneid,zonename\n20,${'sustainable_use_'.repeat(4)}\n10,${'national_park_'.repeat(4)}\n`,
  'input/zonetarget.dat': 'zoneid,speciesid,target,targettype\n20,1,1e15,0\n',
});

/** A folder that holds the project in FOLDER. */
function holding(files: Files): string {
  const none = Object.keys(SMALL_PROJECT).map((name) => [name, undefined]);
  const moved = Object.entries(files).map(([name, content]) => [`${FOLDER}/${name}`, content]);
  return projectFolder(Object.fromEntries([...none, ...moved]));
}

/** Runs a command in which @ stands for FOLDER, and checks its lines. Only a path may be too long, on a line of its own. */
function fitting(cwd: string, args: string, expectedStatus = 0): string {
  const { status, stdout, stderr } = command(cwd, ...args.split(' ').map((arg) => arg.replace('@', FOLDER)));
  const printed = stdout + stderr;
  const isPath = (line: string): boolean => /^ *[^\s/\\]*[/\\]\S*$/.test(line.replace(FOLDER, '@'));
  expect([status, printed !== ''], `${args}\n${printed}`).toEqual([expectedStatus, true]);
  expect(
    printed.split('\n').filter((line) => line.length > 80 && !isPath(line)),
    args,
  ).toEqual([]);
  expect(printed.replaceAll(FOLDER, ''), args).not.toMatch(/northern|second try/);
  return printed;
}

it('with long names, huge numbers and a further term', () => {
  const cwd = holding(HUGE);
  const summary = fitting(cwd, `@ ${RISK}`);
  expect(summary).toMatch(/^1 species cannot meet its target, even with every available unit\.$/m);
  expect(summary).toMatch(/^ {2}3 species read in $[^]*^Run 2 is finished \(out of 2\)\.$[^]*^The End\n$/m);
  expect(fitting(cwd, 'score @')).toContain('90,000,000,000,000,000,000');
  for (const args of [
    `check @ ${RISK} --neighbours 1 --limit ${COLUMN}<=9e15`,
    `@ ${RISK} --targets soft --output-dir @/other`,
    '@ --proportional --output-dir @/shares',
    '@ --objective min-shortfall --budget 50% --output-dir @/budget',
    `diff @ @/output @/other ${RISK}`,
    'importance @ --method rank --steps 2',
    'report @ --against @/other',
    `sweep @ --blm 0,123456.789 ${RISK}`,
    'stress @ --trials 1 --plan @/output',
    'export @ --out @/model.lp',
  ])
    fitting(cwd, args);
});

it('with zones', () => {
  const cwd = holding(ZONED);
  for (const args of [
    'check @',
    '@',
    '@ --set BLM=1e12 --output-dir @/other',
    'score @',
    'diff @ @/output @/other',
    'report @',
    'sweep @ --blm 0,1e12',
  ])
    fitting(cwd, args);
  fitting(cwd, 'importance @', 1);
});

it('with faults, which keep their place and cause together, and stay on one line in the summary of a batch', () => {
  const cwd = holding({ ...HUGE, 'input/pu.dat': `id,cost,status\n1,n/a,0\n2,${LONG},0\n3,1,7\n4,1,0\n` });
  expect(fitting(join(cwd, FOLDER), 'check', 1)).toMatch(
    /^input.pu\.dat:2: cost is "n\/a", but a number is needed\.$/m,
  );
  for (const args of ['@', 'batch @', '@/missing.dat', 'score', 'importance @ --method none', '@ --objective none'])
    fitting(cwd, args, 1);
  expect(readFileSync(join(cwd, 'batch_summary.csv'), 'utf8')).toContain('a number is needed. To exclude');
});

it('for a batch, an invented project and the further help', () => {
  fitting(holding(HUGE), 'batch @ --out @/summary.csv');
  fitting(emptyFolder(), 'generate @ --units 1000 --features 10 --zones 3');
  fitting(emptyFolder(), '--help-more');
});

it('with GIS layers', () => {
  const cwd = layerFolder();
  writeFileSync(join(cwd, 'broken.gpkg'), 'not a layer');
  const prepare = 'prepare --units units.geojson --out @ --features wood.geojson';
  fitting(cwd, `${prepare} broken.gpkg`, 1);
  for (const args of [`${prepare} sp_*`, '@', 'map @ --out @/plan.gpkg']) fitting(cwd, args);
});
