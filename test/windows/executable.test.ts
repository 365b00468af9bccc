// The released Windows executable, under Wine. CONTRIBUTING.md says how to run these.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { NtExecutable } from 'pe-library';
import { describe, expect, it } from 'vitest';
import { nodeFor } from '../../bin/packaging/node-binaries.js';
import { emptyFolder } from '../support/command.js';
import { layerFolder } from '../support/layers.js';
import { filesIn, ROOT, textOf } from '../support/outputs.js';
import { bestIn, FIVE_UNITS, fiveUnits, succeed } from '../support/small-folder.js';
import { hasWine, installedAs, startInWine, WINDOWS_EXECUTABLE, windowsCommand, windowsPath } from '../support/wine.js';

/** libuv's flag for opening a file that no other program may then open. */
const EXCLUSIVE = 0x10000000;

function copyOf(example: string): string {
  const folder = emptyFolder();
  for (const part of ['input.dat', 'input'])
    cpSync(join(ROOT, 'testdata', example, part), join(folder, part), { recursive: true });
  return folder;
}

/** The other files say how long the run took. */
function tablesIn(cwd: string): Record<string, string> {
  return Object.fromEntries(Object.entries(filesIn(join(cwd, 'output'))).filter(([name]) => name.endsWith('.csv')));
}

/** Does `work` while another Windows program has `file` open. */
async function whileOpen<Result>(cwd: string, file: string, flags: number, work: () => Promise<Result>) {
  const signals = emptyFolder();
  const script = `const fs = require('fs');
    fs.openSync(${JSON.stringify(join(cwd, file))}, ${flags});
    console.log('open');
    setInterval(() => fs.existsSync('close') && process.exit(), 20);`;
  writeFileSync(join(signals, 'hold.cjs'), script);
  const holder = startInWine(signals, nodeFor('win-x64'), ['hold.cjs']);
  try {
    while (holder.child.exitCode === null && !holder.printed().includes('open')) await setTimeout(20);
    expect(holder.printed()).toContain('open');
    return await work();
  } finally {
    writeFileSync(join(signals, 'close'), '');
    await holder.ended;
  }
}

describe.skipIf(!hasWine)('the Windows executable', () => {
  it("keeps no trace of Node's signature", () => {
    const CERTIFICATES = 4;
    const { newHeader } = NtExecutable.from(readFileSync(WINDOWS_EXECUTABLE), { ignoreCert: true });
    expect(newHeader.optionalHeaderDataDirectory.get(CERTIFICATES)).toEqual({ virtualAddress: 0, size: 0 });
  });

  it.each([
    ['example', 'Marxan_x64.exe', 'output_mvbest.csv'],
    ['zones', 'MarZone_x64.exe', 'output_zoneconnectivitysumbest.csv'],
  ])('solves testdata/%s alone as %s, with the same tables as Linux', async (example, name, table) => {
    const [onWindows, onLinux] = [copyOf(example), copyOf(example)];
    const { ended } = startInWine(onWindows, installedAs(onWindows, name), ['-s']);
    succeed(onLinux, '-s');
    expect(await ended).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('The End') });
    expect(Object.keys(tablesIn(onLinux))).toContain(table);
    expect(tablesIn(onWindows)).toEqual(tablesIn(onLinux));
    expect(existsSync(join(onWindows, 'sync'))).toBe(true);
  });

  it('writes its log and its results while a reader holds the log open', async () => {
    const cwd = fiveUnits({ 'input.dat': `${FIVE_UNITS['input.dat']}SAVELOG 3\n` });
    succeed(cwd, '--set', 'BLM=100');
    expect(bestIn(cwd)).not.toEqual([1, 5]);
    const earlierLog = textOf(cwd, 'output/out_log.dat');
    const result = await whileOpen(cwd, 'output/out_log.dat', 0, () => windowsCommand(cwd, '-s'));
    expect(result).toMatchObject({ status: 0, stderr: '' });
    expect(bestIn(cwd)).toEqual([1, 5]);
    expect(textOf(cwd, 'output/out_log.dat')).not.toBe(earlierLog);
    expect(textOf(cwd, 'output/out_log.dat').match(/The End/g)).toHaveLength(1);
  });

  it('names a locked output before it solves, and leaves the earlier results whole', async () => {
    const cwd = fiveUnits();
    succeed(cwd, '--set', 'BLM=100');
    const before = filesIn(join(cwd, 'output'));
    const result = await whileOpen(cwd, 'output/out_best.csv', EXCLUSIVE, () => windowsCommand(cwd, '-s'));
    expect(result.status).toBe(1);
    expect(result.stderr).toMatch(/output\\out_best\.csv: .*open in another program/);
    expect(result.stdout).not.toContain('is finished');
    expect(filesIn(join(cwd, 'output'))).toEqual(before);
  });

  it('gives the file and line of an error, and tells Zonae Cogito', async () => {
    const cwd = fiveUnits({ 'input/pu.dat': FIVE_UNITS['input/pu.dat'].replace('2,20', '2,n/a') });
    const { status, stderr } = await startInWine(cwd, installedAs(cwd, 'Marxan.exe'), ['-s']).ended;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^input\\pu\.dat:3: cost is "n\/a"/)]);
    expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['stop_error.txt', 'sync']));
  });

  it('prepares, maps and reports once the GIS files are beside it, and names each until then', async () => {
    const home = layerFolder();
    const [tools, cwd] = ['my tööls', 'récif 海'].map((name) => join(home, name));
    mkdirSync(cwd);
    const program = installedAs(tools, 'Marxan.exe');
    const run = (...args: string[]) => startInWine(cwd, program, args).ended;
    const prepare = String.raw`prepare --units ..\units.geojson --id code --features ..\wood.geojson --out a\b`.split(
      ' ',
    );
    for (const [part, message] of [
      ['marxan-exact-spatial.cjs', /marxan-exact-spatial\.cjs.*my t/],
      ['gdal', /gdal.*my t|my t.*gdal/s],
    ] as const) {
      expect(await run(...prepare)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
      cpSync(join(dirname(WINDOWS_EXECUTABLE), part), join(tools, part), { recursive: true });
    }
    expect(await run(...prepare)).toMatchObject({ status: 0 });
    expect(textOf(cwd, 'a/b/input/spec.dat')).toContain('wood');

    succeed(cwd, 'a/b');
    expect(await run('map', 'a\\b', '--out', windowsPath(join(cwd, 'the plän.gpkg')))).toMatchObject({ status: 0 });
    const longForm = `\\\\?\\${windowsPath(join(cwd, 'the plän.gpkg'))}`;
    expect(await run('report', 'a\\b', '--map', longForm, '--out', 'page.html')).toMatchObject({ status: 0 });
    expect(textOf(cwd, 'page.html')).toMatch(/"ids":\[10,20,30\].*"rings":\[\[\[500/);
  });
});
