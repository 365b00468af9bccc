import { existsSync, linkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { samenessTest } from '../../src/base/paths.js';
import { matchesOf } from '../../src/base/patterns.js';
import { faultOfName, faultOfPath } from '../../src/base/windows.js';
import { projectFolder } from '../support/projects.js';

describe('names on Windows', () => {
  it.each([
    ['run 12:30', 'no : in'],
    ['"reef"', 'no " in'],
    ['a\tb', 'no tab'],
    ['output.', 'ends in a dot'],
    ['output ', 'ends in a dot or a space'],
    ['nul', 'NUL for a device'],
    ['Con.tar.gz', 'CON for a device'],
    ['COM1 .csv', 'COM1 for a device'],
  ])('refuses %j', (name, fault) => expect(faultOfName(name)).toContain(fault));

  it('allows names that only look like those', () => {
    for (const name of ['con_best.csv', 'connect', 'com10', '.before-exact', 'Данные 🐟', 'a (1) & b%'])
      expect(faultOfName(name)).toBeUndefined();
  });

  it('looks at every name in a path, but not at its drive or share', () => {
    for (const root of ['C:\\', '\\\\server\\c$\\', '\\\\?\\C:\\']) {
      expect(faultOfPath(`${root}a\\b.csv`)).toBeUndefined();
      expect(faultOfPath(`${root}aux\\b.csv`)).toContain('AUX');
    }
  });
});

describe('patterns', () => {
  const folder = (): string =>
    projectFolder({ 'Files (x86)/[a]/one/input.dat': '', 'Files (x86)/[a]/two/input.dat': '', 'Files (x86)/b': '' });

  it.each(['/', '\\'])('take %s between folders, and folders that exist as they stand', (separator) => {
    const start = join(folder(), 'Files (x86)', '[a]');
    expect(matchesOf(join(start, '*', 'input.dat').replaceAll('/', separator))).toEqual([
      join(start, 'one', 'input.dat'),
      join(start, 'two', 'input.dat'),
    ]);
  });

  it('match nothing that is not there', () => {
    for (const pattern of ['', `${folder()}\\none\\*`, `${folder()}/none/`]) expect(matchesOf(pattern)).toEqual([]);
  });
});

it('knows a file through a link to its folder, but takes a hard link for another', () => {
  const folder = projectFolder();
  symlinkSync(join(folder, 'input'), join(folder, 'link'), 'junction');
  linkSync(join(folder, 'input', 'pu.dat'), join(folder, 'pu.dat'));
  const isUnits = samenessTest([join(folder, 'input', 'pu.dat')]);
  const paths = ['link/pu.dat', 'pu.dat', 'input/spec.dat', 'input/PU.dat'].map((path) => join(folder, path));
  expect(paths.map(isUnits)).toEqual([true, false, false, existsSync(paths[3])]);
});
