import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { printJson } from '../../src/cli/common/print.js';
import { mendWindowsArguments } from '../../src/cli/process/arguments.js';
import { clickedProject, type Start } from '../../src/cli/process/double-click.js';
import { askToStop, STOPS_ON_INPUT } from '../../src/cli/process/signals.js';
import { readProject } from '../../src/index.js';
import { command, emptyFolder } from '../support/command.js';
import { ROOT, textOf } from '../support/outputs.js';
import { projectFolder } from '../support/projects.js';
import { succeed } from '../support/small-folder.js';

function pretendWindows(): void {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  onTestFinished(() => void vi.restoreAllMocks());
}

describe('a double click', () => {
  function inExplorer(cwd: string): Start {
    const parent = { parentProgram: () => 'Explorer.EXE', parentSeconds: () => 1 };
    const executable = join(cwd, 'Marxan_x64.exe');
    return { platform: 'win32', args: [], env: {}, cwd, home: emptyFolder(), executable, inConsole: true, ...parent };
  }

  function inFinder(folder: string): Start {
    const start = inExplorer(folder);
    return { ...start, platform: 'darwin', cwd: start.home, env: { TERM_PROGRAM: 'Apple_Terminal' } };
  }

  it("means the executable's folder, a shortcut's folder, or what was dropped on it", () => {
    const [project, elsewhere] = [projectFolder(), emptyFolder()];
    const starts: Start[] = [
      inExplorer(project),
      inFinder(project),
      { ...inExplorer(project), cwd: elsewhere },
      { ...inExplorer(elsewhere), cwd: project },
      { ...inExplorer(elsewhere), args: [project] },
    ];
    expect(starts.map(clickedProject)).toEqual(starts.map(() => project));
    expect(clickedProject(inExplorer(elsewhere))).toBe(elsewhere);
  });

  it.each<[string, Partial<Start>]>([
    ['CLUZ, through a batch file', { env: { PROMPT: '$P$G' }, parentProgram: () => expect.unreachable() }],
    ['QMarxan, with a pipe', { inConsole: false }],
    ['Zonae Cogito', { args: ['-s'] }],
    ['Marxan Connect, in a new console', { args: ['input.dat'], parentProgram: () => 'MarxanConnectGUI.exe' }],
    ['PowerShell', { parentProgram: () => 'powershell.exe' }],
    ['a parent that cannot be found', { parentProgram: () => undefined }],
    ['Linux', { platform: 'linux' }],
  ])('is not seen in a start by %s', (_, change) => {
    expect(clickedProject({ ...inExplorer(projectFolder()), ...change })).toBeUndefined();
  });

  it.each<[string, Partial<Start>]>([
    ['Marxan Connect', { args: ['input.dat'] }],
    ['a shell that has been open for a while', { parentSeconds: () => 40 }],
    ['a shell of unknown age', { parentSeconds: () => undefined }],
    ['a shell in another folder', { cwd: ROOT }],
    ['a name on the PATH', { executable: 'marxan-exact' }],
    ['another terminal', { env: { TERM_PROGRAM: 'vscode' } }],
    ['Node.js', { executable: undefined }],
  ])('is not seen on macOS in a start by %s', (_, change) => {
    expect(clickedProject({ ...inFinder(projectFolder()), ...change })).toBeUndefined();
  });
});

describe('an input.dat in a code page', () => {
  const bytes = (text: string, hex: string): Buffer =>
    Buffer.concat(text.split('@').flatMap((part, at) => [Buffer.from(at ? hex : '', 'hex'), Buffer.from(part)]));

  it.each([
    ['Données', '446f6e6ee96573'],
    ['Данные', 'c4e0ededfbe5'],
    ['Łódź', 'a3f3649f'],
    // Its second byte is a backslash.
    ['表示', '955c8ea6'],
    ['数据', 'cafdbedd'],
  ])('finds the folder %s, and names the outputs to match', (name, hex) => {
    const cwd = projectFolder();
    mkdirSync(join(cwd, name));
    renameSync(join(cwd, 'input'), join(cwd, name, 'input'));
    const keys = `INPUTDIR ${join(cwd, '@', 'input')}\r\nOUTPUTDIR ${join(cwd, '@', 'out')}\r\nSCENNAME @\r\n`;
    writeFileSync(join(cwd, 'input.dat'), bytes(keys, hex));
    const { inputDir, outputDir, name: scenario, notices } = readProject(cwd).scenario;
    expect([inputDir, outputDir]).toEqual([join(cwd, name, 'input'), join(cwd, name, 'out')]);
    expect([scenario, notices]).toEqual([name, []]);
  });

  it('makes no folder for the log if its data are not found', () => {
    const cwd = emptyFolder();
    const keys = `INPUTDIR ${join(cwd, '@', 'input')}\nOUTPUTDIR ${join(cwd, '@', 'out')}\nSAVELOG 1\n`;
    writeFileSync(join(cwd, 'input.dat'), bytes(keys, 'c4e0'));
    const { status, stderr } = command(cwd);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^input.dat:1: the input folder .* does not exist/)]);
    expect(readdirSync(cwd)).toEqual(['input.dat']);
  });
});

describe('on Windows', () => {
  it('a SCENNAME that cannot start a file name is refused', () => {
    const cwd = projectFolder({ 'input.dat': 'SCENNAME 12:30\n' });
    pretendWindows();
    expect(() => readProject(cwd)).toThrow(/input.dat:1: SCENNAME is "12:30" .* Windows allows no : in a name/);
  });

  it('a quoted folder may end in a backslash', () => {
    const folder = join(projectFolder({ 'my project/input.dat': '' }), 'my project');
    expect(mendWindowsArguments(['check', `${folder}"`, 'a="b c"'])).toEqual(['check', folder, 'a="b c"']);
    expect(() => mendWindowsArguments([`${folder}" --gap 0`])).toThrow('Leave that backslash out');
  });

  it('JSON is printed in ASCII', () => {
    pretendWindows();
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    printJson('é🐟');
    expect(write).toHaveBeenCalledWith('"\\u00e9\\ud83d\\udc1f"\n');
  });
});

it('a run of a batch writes its plans when it is asked to stop without a signal', async () => {
  const cwd = emptyFolder();
  succeed(cwd, 'generate', '.', '--units', '3000');
  const child = spawn(process.execPath, [join(ROOT, 'bin', 'marxan-exact.js'), '--gap', '0', '--quiet'], {
    cwd,
    env: { ...process.env, [STOPS_ON_INPUT]: '1' },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  askToStop(child);
  expect(await once(child, 'exit')).toEqual([143, null]);
  expect(JSON.parse(textOf(cwd, 'output', 'output_certificate.json'))).toMatchObject({ status: 'interrupted' });
  expect(existsSync(join(cwd, 'output', 'output_best.csv'))).toBe(true);
});
