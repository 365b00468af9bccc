import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const DIST = fileURLToPath(new URL('../../dist', import.meta.url));

test('the command uses stored bytecode only if it was made from the same source', ({ onTestFinished }) => {
  const folder = mkdtempSync(join(tmpdir(), 'launch-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(join(DIST, 'command.cjs'), join(folder, 'command.cjs'));
  const printed = () => execFileSync(process.execPath, [join(folder, 'command.cjs')], { encoding: 'utf8' }).trim();
  const programOf = (stamp, word) => `// ${stamp}\n(function () { console.log('${word}'); })`;
  const bytecode = execFileSync(process.execPath, [
    '-e',
    "process.stdout.write(new (require('node:vm').Script)(process.argv[1]).createCachedData())",
    programOf('same', 'stored'),
  ]);

  writeFileSync(join(folder, 'program.js'), programOf('same', 'source'));
  expect(printed()).toBe('source');
  writeFileSync(join(folder, 'program.cache'), Buffer.concat([Buffer.from('// same\n'), bytecode]));
  expect(printed()).toBe('stored');
  writeFileSync(join(folder, 'program.cache'), Buffer.concat([Buffer.from('// else\n'), bytecode]));
  expect(printed()).toBe('source');
  writeFileSync(join(folder, 'program.cache'), '// same\nfrom another engine');
  expect(printed()).toBe('source');
});
