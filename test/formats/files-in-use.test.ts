import { existsSync, linkSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import type * as Fs from 'node:fs';
import { basename, join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Log } from '../../src/formats/marxan/outputs/log.js';
import { checkOutputs, makeRoom, writeResults } from '../../src/formats/marxan/outputs/outputs.js';
import { SyncFiles } from '../../src/formats/marxan/outputs/sync.js';
import { readCertificate } from '../../src/formats/marxan/stored-results/output-folder.js';
import { writeText } from '../../src/formats/writing/write-files.js';
import type { MarxanProject } from '../../src/formats/marxan/scenario.js';
import { filesIn, resultsFor, textOf } from '../support/outputs.js';
import { projectFolder, read, type Files } from '../support/projects.js';

/** The files that other programs hold, by path, and what happens just before each rename. */
const windows = vi.hoisted(() => ({
  holders: new Map<string, 'reader' | 'spreadsheet'>(),
  beforeRename: undefined as ((from: string, to: string) => void) | undefined,
}));

// Windows' rules: an open file cannot be renamed, replaced or removed, and one in a spreadsheet cannot be written either.
vi.mock('node:fs', async (original) => {
  const fs = await original<typeof Fs>();
  const refuse = (code: string, when: boolean): void => {
    if (when) throw Object.assign(new Error(code), { code, syscall: 'open' });
  };
  const isLocked = (path: string): boolean => windows.holders.get(path) === 'spreadsheet';
  return {
    ...fs,
    renameSync(from: string, to: string): void {
      windows.beforeRename?.(from, to);
      refuse('EBUSY', windows.holders.has(from));
      refuse('EPERM', windows.holders.has(to));
      fs.renameSync(from, to);
    },
    unlinkSync(path: string): void {
      refuse('EBUSY', windows.holders.has(path));
      fs.unlinkSync(path);
    },
    openSync(path: string, flags: string): number {
      refuse('EBUSY', flags !== 'r' && isLocked(path));
      return fs.openSync(path, flags);
    },
    appendFileSync(path: string, text: string): void {
      refuse('EBUSY', isLocked(path));
      fs.appendFileSync(path, text);
    },
  };
});

const [OLD, NEW] = [Uint8Array.of(1, 1, 0), Uint8Array.of(0, 1, 0)];
const KEYS = 'SCENNAME out\nSAVEBEST 3\nSAVERUN 3\nSAVESUMMARY 3\nSAVELOG 1\n';

beforeEach(() => {
  windows.holders.clear();
  windows.beforeRename = undefined;
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
});

function opened(files: Files = {}): { project: MarxanProject; output: string; cwd: string } {
  const project = read({ 'input.dat': KEYS, ...files });
  return { project, output: project.scenario.outputDir, cwd: project.scenario.cwd };
}

function solved(...plans: Uint8Array[]): ReturnType<typeof opened> {
  const place = opened();
  writeResults(resultsFor(place.project, plans));
  return place;
}

describe('a file that a reader holds', () => {
  it('is replaced whole if the reader soon lets go', () => {
    const path = join(projectFolder({ table: 'old' }), 'table');
    const { ino } = statSync(path);
    let tries = 0;
    windows.holders.set(path, 'reader');
    windows.beforeRename = () => ++tries === 3 && windows.holders.clear();
    writeText(path, 'new');
    expect([textOf(path), statSync(path).ino === ino]).toEqual(['new', false]);
  });

  it('is otherwise written in place, and no draft stays', () => {
    const { project, output } = solved(OLD);
    for (const name of readdirSync(output)) windows.holders.set(join(output, name), 'reader');
    writeResults(resultsFor(project, [NEW]));
    expect(filesIn(output)).toEqual(filesIn(solved(NEW).output));
  });

  it('is not written in place if it has a second name', () => {
    const folder = projectFolder({ backup: 'old' });
    linkSync(join(folder, 'backup'), join(folder, 'table'));
    windows.holders.set(join(folder, 'table'), 'reader');
    expect(() => writeText(join(folder, 'table'), 'new')).toThrow('table: this file is open in another program');
    expect(textOf(folder, 'backup')).toBe('old');
  });

  it('is found before solving if it has to be removed or moved', () => {
    const ours = solved(OLD, NEW);
    windows.holders.set(join(ours.output, 'out_r00002.csv'), 'reader');
    expect(() => makeRoom(ours.project, 1)).toThrow('out_r00002.csv: this file is open in another program');
    const { project, output } = opened({ 'output/out_best.csv': 'a', 'output/out_sum.csv': 'b' });
    windows.holders.set(join(output, 'out_sum.csv'), 'reader');
    expect(() => makeRoom(project, 1)).toThrow('out_sum.csv: this file is open in another program');
    expect(filesIn(output)).toEqual({ 'out_best.csv': 'a', 'out_sum.csv': 'b' });
  });
});

describe('a table that is open in a spreadsheet', () => {
  it('is found before solving, as is a folder in its place', () => {
    const { project, output } = solved(OLD);
    windows.holders.set(join(output, 'out_best.csv'), 'spreadsheet');
    expect(() => checkOutputs(project.scenario, 1)).toThrow('out_best.csv: this file is open in another program');
    mkdirSync(join(output, 'out_r00002.csv'));
    expect(() => checkOutputs(project.scenario, 2)).toThrow('out_r00002.csv: this cannot be written (EISDIR)');
  });

  it('sends the results to a new folder if it was opened during the search', () => {
    const { project, output, cwd } = solved(OLD, NEW);
    const before = filesIn(output);
    windows.holders.set(join(output, 'out_best.csv'), 'spreadsheet');
    for (const folder of ['output-out-new', 'output-out-new-2']) {
      expect(() => writeResults(resultsFor(project, [NEW]))).toThrow(`were written to ${folder} instead`);
      expect(filesIn(join(cwd, folder))).toEqual(filesIn(solved(NEW).output));
      expect(readCertificate(join(folder, 'out_certificate.json'), cwd)?.outputs).toHaveLength(3);
    }
    expect(filesIn(output)).toEqual(before);
  });

  it('leaves no new table beside it if it was opened at the last moment', () => {
    const { project, output, cwd } = solved(OLD);
    const best = join(output, 'out_best.csv');
    const before = textOf(best);
    windows.holders.set(join(output, 'out_sum.csv'), 'reader');
    windows.beforeRename = (_, to) => basename(to) === 'out_r00001.csv' && windows.holders.set(best, 'spreadsheet');
    expect(() => writeResults(resultsFor(project, [NEW]))).toThrow('were written to output-out-new instead');
    expect(filesIn(output)).toEqual({ 'out_best.csv': before, 'out_sum.csv': '' });
    expect(filesIn(join(cwd, 'output-out-new'))).toEqual(filesIn(solved(NEW).output));
  });
});

describe('the log', () => {
  it('grows under its reader, and catches up after a lock', () => {
    const log = new Log(opened({ 'output/out_log.dat': 'marxan-exact 0.0.1\nThe End\n' }).project.scenario);
    windows.holders.set(log.path, 'reader');
    log.add(['marxan-exact 1']);
    log.add(['a']);
    windows.holders.set(log.path, 'spreadsheet');
    log.add(['b']);
    expect([textOf(log.path), log.isComplete]).toEqual(['marxan-exact 1\na\n', false]);
    windows.holders.set(log.path, 'reader');
    log.add(['c']);
    expect([textOf(log.path), log.isComplete]).toEqual(['marxan-exact 1\na\nb\nc\n', true]);
  });

  it("adds nothing to another program's log that has taken its place", () => {
    const log = new Log(opened().project.scenario);
    log.add(['marxan-exact 1']);
    writeFileSync(log.path, 'Marxan v 4.0.6\n');
    log.add(['a']);
    expect(textOf(log.path)).toBe('Marxan v 4.0.6\n');
  });

  it('of another program stays where it is while it is open', () => {
    const { project, output } = opened({ 'output/out_log.dat': 'Marxan', 'output/out_best.csv': 'a' });
    windows.holders.set(join(output, 'out_log.dat'), 'reader');
    writeResults(resultsFor(project, [NEW]), makeRoom(project, 1));
    expect(filesIn(output)).toMatchObject({ 'out_log.dat': 'Marxan', 'out_best.csv': expect.stringMatching(/^PUID/) });
  });
});

it('goes on past a sync file that is locked', () => {
  const folder = projectFolder({ sync1: 'sync1' });
  windows.holders.set(join(folder, 'sync1'), 'spreadsheet');
  const sync = new SyncFiles(folder);
  sync.runFinished(1);
  sync.done();
  expect(existsSync(join(folder, 'sync'))).toBe(true);
});
