import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { emptyFolder } from '../support/command.js';
import { filesIn } from '../support/outputs.js';
import { bestIn, FIVE_UNITS, fiveUnits } from '../support/small-folder.js';
import { hasWine, windowsCommand, windowsPath } from '../support/wine.js';

it.skipIf(!hasWine)('follows backslashes, a code page and letter case through a batch', async () => {
  const cwd = emptyFolder();
  const project = join(cwd, 'runs (2)', 'Данные');
  cpSync(fiveUnits({ 'output/OUT_BEST.CSV': 'from Marxan' }), project, { recursive: true });
  const inCodePage1251 = `${windowsPath(cwd)}\\runs (2)\\\xc4\xe0\xed\xed\xfb\xe5`;
  const keys = `${FIVE_UNITS['input.dat']}INPUTDIR ${inCodePage1251}\\input\nOUTPUTDIR ${inCodePage1251}\\output\n`;
  writeFileSync(join(project, 'input.dat'), keys, 'latin1');

  const { status, stdout, stderr } = await windowsCommand(cwd, 'batch', 'runs (2)\\*\\Input.dat');
  expect(status, stdout + stderr).toBe(0);
  expect(bestIn(project)).toEqual([1, 5]);
  expect(Object.values(filesIn(join(project, 'output-out-before-exact')))).toEqual(['from Marxan']);
  expect(readdirSync(join(cwd, 'runs (2)'))).toEqual(['Данные']);
});
