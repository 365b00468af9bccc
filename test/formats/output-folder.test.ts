import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, readdirSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readOutcome, type Outcome } from '../../src/analysis/outcome.js';
import { readProject } from '../../src/index.js';
import { findOutputs, readCertificate } from '../../src/formats/marxan/stored-results/output-folder.js';
import type { Certificate } from '../../src/formats/marxan/stored-results/certificate-format.js';
import { writePenalties, writeResults, type Written } from '../../src/formats/marxan/outputs/outputs.js';
import { filesIn, resultsFor, ROOT, textOf } from '../support/outputs.js';
import { command } from '../support/command.js';
import { FIVE_UNITS, fiveUnits, json, succeed } from '../support/small-folder.js';

type Files = Record<string, string>;

const SINGLE_FILE = join(ROOT, 'dist', 'marxan-exact.cjs');
const ASIDE = 'output-out-before-exact';
const [BEST, OTHER] = [Uint8Array.of(1, 0, 0, 0, 1), Uint8Array.of(1, 1, 0, 0, 0)];
const BEST_TABLE = 'PUID,SOLUTION\n1,1\n2,0\n3,0\n4,0\n5,1\n';
const OTHER_TABLE = 'PUID,SOLUTION\n1,1\n2,1\n3,0\n4,0\n5,0\n';
const SUMMARY_HEADER = '"Run_Number","Score","Cost","Planning_Units","Connectivity","Penalty"\n';

/** Two runs as Marxan 4 writes them, both of units 1 and 2. */
function marxanFiles(name = 'out', extension = 'csv'): Files {
  return {
    ...Object.fromEntries(['best', 'r00001', 'r00002'].map((kind) => [`${name}_${kind}.${extension}`, OTHER_TABLE])),
    [`${name}_sum.${extension}`]: `${SUMMARY_HEADER}1,30,30,2,5,0\n2,30,30,2,5,0\n`,
    [`${name}_ssoln.${extension}`]: '"planning_unit","number"\n5,0\n4,0\n3,0\n2,2\n1,2\n',
    [`${name}_log.dat`]: '        Marxan v 4.0.6 \n              The End \n',
    [`${name}totalareas.${extension}`]: 'spname,totalarea\n1,5\n',
  };
}

function within(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
}

const legacy = (more: Files = {}): string => fiveUnits({ ...within('output', marxanFiles()), ...more });

/** Writes files into the output folder as if that were done `seconds` from now. */
function writeLater(cwd: string, files: Files, seconds = 60): void {
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(cwd, 'output', name), text);
    utimesSync(join(cwd, 'output', name), new Date(), new Date(Date.now() + 1000 * seconds));
  }
}

/** Writes our results without solving, as the library does. */
function writeOurs(cwd: string, runs = 1, set: Files = {}): Written {
  const plans = Array.from({ length: runs }, (_, run) => (run === 0 ? BEST : OTHER));
  return writeResults(resultsFor(readProject('input.dat', { cwd, set }), plans));
}

function outcomeIn(cwd: string, folder?: string): Outcome {
  const project = readProject('input.dat', { cwd });
  return readOutcome(project, findOutputs(project.scenario, folder), 'hard', true);
}

function editCertificate(cwd: string, edit: (certificate: Certificate) => unknown): void {
  const path = join(cwd, 'output', 'out_certificate.json');
  writeFileSync(path, JSON.stringify(edit(JSON.parse(textOf(path)) as Certificate)));
}

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');
const namesIn = (cwd: string, folder = 'output'): string[] => readdirSync(join(cwd, folder)).sort();
const asideIn = (cwd: string): string[] => namesIn(cwd, '.').filter((name) => name.includes('before-exact'));
const ONE_RUN = ['best.csv', 'certificate.json', 'mv00001.csv', 'mvbest.csv', 'r00001.csv', 'ssoln.csv', 'sum.csv'].map(
  (name) => `out_${name}`,
);

describe("another program's results", () => {
  it('move beside the output folder, log and all, and diff then compares them with ours', () => {
    const cwd = legacy(within('output', marxanFiles('out', 'txt')));
    expect(command(cwd, 'diff').stderr).toContain('solve the project first');
    expect(succeed(cwd, '--runs', '1', '--set', 'SAVELOG=1')).toMatch(`Moved 13 earlier result files`);
    expect(filesIn(join(cwd, ASIDE))).toEqual({ ...marxanFiles(), ...marxanFiles('out', 'txt') });
    expect(namesIn(cwd)).toEqual([...ONE_RUN, 'out_log.dat'].sort());
    expect(textOf(cwd, 'output', 'out_log.dat')).toMatch(/^marxan-exact [^]*before-exact[^]*The End\n$/);
    expect(json(cwd, 'diff')).toMatchObject({ a: { folder: ASIDE, cost: 30 }, b: { cost: 21 }, better: 'b' });
  });

  it('are said to have moved with VERBOSITY 0 too', () => {
    expect(command(legacy(), '--set', 'VERBOSITY=0')).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining(ASIDE),
    });
  });

  it('move once, and later ones get a folder of their own', () => {
    const cwd = legacy();
    expect(writeOurs(cwd).notices).toEqual([expect.stringContaining(ASIDE)]);
    expect(writeOurs(cwd).notices).toEqual([]);
    writeLater(cwd, marxanFiles('out', 'dat'));
    writeOurs(cwd);
    expect(asideIn(cwd).map((name) => filesIn(join(cwd, name)))).toEqual([marxanFiles(), marxanFiles('out', 'dat')]);
    expect(JSON.parse(textOf(cwd, 'output', 'out_certificate.json')).movedTo).toBe(`../${ASIDE}-2`);
    expect(json(cwd, 'diff', '.').a.folder).toBe(`${ASIDE}-2`);
  });

  it('keep a file that equals ours, and gain none of our leftovers', () => {
    const cwd = fiveUnits();
    writeOurs(cwd, 4);
    const theirs = { ...marxanFiles(), 'out_best.csv': BEST_TABLE };
    writeLater(cwd, theirs);
    expect(outcomeIn(cwd)).toMatchObject({ proof: undefined, runCount: 2, plan: BEST });
    writeOurs(cwd);
    expect([filesIn(join(cwd, ASIDE)), namesIn(cwd)]).toEqual([theirs, ONE_RUN]);
  });

  it("stay where they belong to another scenario, and so do the user's own files", () => {
    const others = {
      ...marxanFiles('out_b'),
      ...marxanFiles('out1'),
      ...marxanFiles('my_out'),
      'out_notes.txt': 'notes',
      'out_best.csv.bak': 'copy',
    };
    const cwd = legacy(within('output', others));
    writeOurs(cwd);
    expect(filesIn(join(cwd, ASIDE))).toEqual(marxanFiles());
    expect(filesIn(join(cwd, 'output'))).toMatchObject(others);
  });

  it('move apart when several processes share the folder', async () => {
    const names = ['output1', 'output10', 'output1_b'];
    const cwd = fiveUnits(within('output', Object.assign({}, ...names.map((name) => marxanFiles(name))) as Files));
    const runs = names.map((name) => spawn(process.execPath, [SINGLE_FILE, '--set', `SCENNAME=${name}`], { cwd }));
    expect(await Promise.all(runs.map((run) => once(run, 'exit')))).toEqual(names.map(() => [0, null]));
    for (const name of names) expect(filesIn(join(cwd, `output-${name}-before-exact`))).toEqual(marxanFiles(name));
  });

  it.each([
    ['.', 'out-before-exact'],
    ['input', 'input-out-before-exact'],
  ])('leave inputs and likely data behind with OUTPUTDIR %s', (folder, aside) => {
    const data = within(folder, { 'out_pu.csv': 'id\n9\n', 'out_r00009.csv': '1\n' });
    const cwd = fiveUnits({ ...within(folder, marxanFiles()), ...data });
    writeOurs(cwd, 1, { OUTPUTDIR: folder, LOCKIN: join(cwd, folder, 'out_r00009.csv') });
    expect(filesIn(join(cwd, aside))).toEqual(marxanFiles());
    for (const [path, text] of Object.entries({ ...FIVE_UNITS, ...data })) expect(textOf(cwd, path)).toBe(text);
  });

  it.each([
    ['bad data', { 'input/pu.dat': 'id,cost\n1,n/a\n' }, []],
    ['a request that no plan can meet', {}, ['--lock-in', '3', '--budget', '1']],
  ])('stay as they were after %s', (_, files, args) => {
    const cwd = legacy(files);
    expect(command(cwd, '--set', 'SAVELOG=1', ...args).status).toBe(1);
    expect([filesIn(join(cwd, 'output')), asideIn(cwd)]).toEqual([marxanFiles(), []]);
  });

  it.skipIf(process.platform === 'win32')('go to a hidden folder within, where the parent is read-only', () => {
    const cwd = legacy();
    cpSync(SINGLE_FILE, join(cwd, 'marxan.cjs'));
    chmodSync(join(cwd, 'output'), 0o777);
    chmodSync(cwd, 0o555);
    // No folder is read-only to root.
    const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
    const { status, stdout } = spawnSync(process.execPath, ['marxan.cjs'], { cwd, encoding: 'utf8', ...user });
    chmodSync(cwd, 0o755);
    expect([status, stdout]).toEqual([0, expect.stringContaining('output/.before-exact')]);
    expect(filesIn(join(cwd, 'output', '.before-exact'))).toEqual(marxanFiles());
    expect(json(cwd, 'diff').a.cost).toBe(30);
  });

  it('are not replaced by --out', () => {
    const cwd = legacy();
    expect(command(cwd, 'importance', '.', '--out', 'output/out_ssoln.csv').stderr).toContain('would be lost');
    expect(filesIn(join(cwd, 'output'))).toEqual(marxanFiles());
  });

  it('are not seen in the penalties of RUNMODE 7', () => {
    const cwd = fiveUnits();
    const penalties = (): Written => writePenalties(readProject('input.dat', { cwd, set: { RUNMODE: '7' } }));
    penalties();
    penalties();
    writeOurs(cwd, 1, { SAVEPENALTY: '3' });
    penalties();
    expect([asideIn(cwd), outcomeIn(cwd).proof?.objective]).toEqual([[], 21]);
  });
});

describe('our earlier run', () => {
  it('lists its files with their hashes', () => {
    const cwd = fiveUnits();
    writeOurs(cwd);
    const { 'out_certificate.json': certificate, ...files } = filesIn(join(cwd, 'output'));
    const listed = (JSON.parse(certificate) as Certificate).outputs?.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    expect(listed).toEqual(Object.entries(files).map(([name, text]) => ({ name, sha256: sha256(text) })));
  });

  it('loses its leftovers, but a file that was changed is kept aside', () => {
    const cwd = fiveUnits();
    writeOurs(cwd, 4, { SAVEBEST: '2', SAVESOLUTIONSMATRIX: '3' });
    writeLater(cwd, { 'out_r00003.csv': 'edited' });
    writeLater(cwd, { 'out_log.dat': 'marxan-exact 0.1.0\nThe End\n' });
    writeOurs(cwd);
    expect([namesIn(cwd), filesIn(join(cwd, ASIDE))]).toEqual([ONE_RUN, { 'out_r00003.csv': 'edited' }]);
  });

  it('cannot have any other file removed by listing it', () => {
    const kept = { 'out_r00005.csv': 'a', 'output/notes.txt': 'b', 'output/other_best.csv': 'c' };
    const cwd = fiveUnits(kept);
    writeOurs(cwd);
    const outputs = Object.entries({ ...FIVE_UNITS, ...kept }).flatMap(([path, text]) =>
      [join(cwd, path), `../${path}`, path.replace('output/', '')].map((name) => ({ name, sha256: sha256(text) })),
    );
    editCertificate(cwd, (certificate) => ({ ...certificate, outputs: [...(certificate.outputs ?? []), ...outputs] }));
    writeOurs(cwd);
    for (const [path, text] of Object.entries({ ...FIVE_UNITS, ...kept })) expect(textOf(cwd, path)).toBe(text);
  });

  it('is kept aside whole if its certificate is damaged', () => {
    const cwd = fiveUnits();
    writeOurs(cwd);
    editCertificate(cwd, (certificate) => ({ ...certificate, outputs: [null] }));
    expect(() => outcomeIn(cwd)).toThrow('this certificate is damaged');
    writeOurs(cwd);
    expect(namesIn(cwd, ASIDE)).toEqual(ONE_RUN);
  });

  it('gives no selection frequency if it was cut short and filled up with copies', () => {
    const cwd = fiveUnits();
    const project = readProject('input.dat', { cwd });
    writeResults(resultsFor(project, [BEST, BEST], { status: 'interrupted', distinctPlans: 1 }));
    expect(outcomeIn(cwd)).toMatchObject({ frequency: undefined, runCount: 2 });
  });

  it('still opens under another name', () => {
    const cwd = fiveUnits();
    writeOurs(cwd);
    for (const name of ONE_RUN) renameSync(join(cwd, 'output', name), join(cwd, 'output', `old${name}`));
    expect(outcomeIn(cwd)).toMatchObject({ proof: { objective: 21 }, notices: [] });
  });
});

describe.each([
  ['with a list of files', (): void => undefined],
  [
    'without one',
    (cwd: string): void => editCertificate(cwd, (certificate) => ({ ...certificate, outputs: undefined })),
  ],
])('a certificate %s', (_, age) => {
  function solved(runs: number, set: Files = {}): string {
    const cwd = fiveUnits();
    writeOurs(cwd, runs, set);
    age(cwd);
    return cwd;
  }

  it('is ours in a copy too, and its leftovers go', () => {
    const cwd = solved(3, { SAVEBEST: '2' });
    renameSync(join(cwd, 'output'), join(cwd, 'first'));
    cpSync(join(cwd, 'first'), join(cwd, 'output'), { recursive: true });
    expect(outcomeIn(cwd)).toMatchObject({ proof: { objective: 21 }, runCount: 3, notices: [] });
    writeOurs(cwd);
    expect([namesIn(cwd), asideIn(cwd)]).toEqual([ONE_RUN, []]);
  });

  it('is ours where input.dat has no SAVE key, or has changed since', () => {
    const cwd = fiveUnits({ 'input.dat': 'SCENNAME out\n' });
    writeOurs(cwd);
    age(cwd);
    expect(outcomeIn(cwd)).toMatchObject({ proof: { objective: 21 }, notices: [] });
    writeFileSync(join(cwd, 'input.dat'), 'SCENNAME out\nSAVEBEST 2\n');
    writeOurs(cwd);
    expect([namesIn(cwd), asideIn(cwd)]).toEqual([['out_best.txt', 'out_certificate.json'], []]);
  });

  it.each(['csv', 'txt'])('is ignored once Marxan has written .%s files after it', (extension) => {
    const cwd = solved(2, { SAVETARGMET: '0' });
    writeLater(cwd, marxanFiles('out', extension));
    expect(outcomeIn(cwd)).toMatchObject({ folder: { certificate: undefined }, plan: OTHER, mismatches: [] });
    expect(readCertificate('output/out_certificate.json', cwd)).toBeUndefined();
    writeOurs(cwd);
    expect([filesIn(join(cwd, ASIDE)), namesIn(cwd)]).toEqual([marxanFiles('out', extension), ONE_RUN]);
  });

  it.each([-60, 60])('does not vouch for runs and counts that it did not write, from %i s after it', (seconds) => {
    const cwd = solved(2, { SAVERUN: '0', SAVESUMSOLN: '0' });
    const stale = Object.fromEntries(Object.entries(marxanFiles()).filter(([name]) => /_r\d|ssoln/.test(name)));
    writeLater(cwd, stale, seconds);
    expect(outcomeIn(cwd)).toMatchObject({
      proof: { objective: 21 },
      frequency: undefined,
      runs: [],
      notices: [expect.stringContaining('3 stale files')],
    });
    writeOurs(cwd);
    expect(filesIn(join(cwd, ASIDE))).toEqual(stale);
  });
});

describe("Marxan's own leftovers", () => {
  it('are ignored where they do not fit its summary', () => {
    const cwd = legacy({ 'output/out_ssoln.csv': '1,9\n2,0\n3,9\n4,0\n5,0\n', 'output/out_r00003.csv': BEST_TABLE });
    expect(outcomeIn(cwd)).toMatchObject({
      frequency: Float64Array.of(1, 1, 0, 0, 0),
      notices: [expect.stringContaining('out_ssoln.csv')],
    });
  });
});

describe("Marxan 2.4x's _mvbest, which is the last run's table", () => {
  function holding(held: number, decimals = '.000000'): string {
    return legacy({
      'output/out_r00002.csv': 'PUID,SOLUTION\n1,1\n2,1\n3,1\n4,0\n5,0\n',
      'output/out_sum.csv': `${SUMMARY_HEADER}1,30${decimals},30,2,5,0\n2,60${decimals},60,3,5,0\n`,
      'output/out_mvbest.csv': `"Conservation Feature","Feature Name","Target","Amount Held"\n1,,2,${held}\n`,
    });
  }

  it('is no sign of other inputs, with the runs or without', () => {
    const cwd = holding(3);
    expect(outcomeIn(cwd).mismatches).toEqual([]);
    for (const run of [1, 2]) rmSync(join(cwd, 'output', `out_r0000${run}.csv`));
    expect([existsSync(join(cwd, 'output', 'out_mvbest.csv')), outcomeIn(cwd).mismatches]).toEqual([true, []]);
  });

  it('still is if it fits neither run, or comes from Marxan 4', () => {
    for (const cwd of [holding(4), holding(3, '')])
      expect(outcomeIn(cwd).mismatches).toEqual(['it has other amounts for 1 feature']);
  });
});
