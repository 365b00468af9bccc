import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { defineProgram } from '../../src/cli/program.js';
import { ROOT } from '../support/outputs.js';
import { filesIn, PAGES, proseOf, textOf } from './pages.js';

/** As GitHub makes them: "Console, log and sync files" becomes console-log-and-sync-files. */
const anchorsOf = (page: string): string[] =>
  [...proseOf(textOf(page)).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** Each link within the repository, as a path from the root, with its anchor. */
const linksOf = (page: string): string[] =>
  [...proseOf(textOf(page)).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) =>
    link.startsWith('#') ? page + link : join(dirname(page), link),
  );

function isBroken(link: string): boolean {
  const [path, anchor] = link.split('#');
  return !existsSync(join(ROOT, path)) || (link.includes('#') && !anchorsOf(path).includes(anchor));
}

describe('links', () => {
  it.each(PAGES)('in %s lead to a file and a heading', (page) => {
    expect(linksOf(page).filter(isBroken)).toEqual([]);
  });

  it('in the code lead to a page', () => {
    const code = ['src', 'bin', 'bench'].flatMap((folder) => filesIn(folder, /\.[jt]s$/));
    const named = code.flatMap((file) => textOf(file).match(/\bdocs\/[\w-]+\.md(#[\w-]+)?/g) ?? []);
    expect(named).toContain('docs/tutorial.md');
    expect(named.filter(isBroken)).toEqual([]);
  });

  it('in the README reach every page of the manual', () => {
    expect(linksOf('README.md')).toEqual(expect.arrayContaining(filesIn('docs', /\.md$/)));
  });

  it('are found broken where the file or the heading is missing', () => {
    const links = ['docs/usage.md#settings', 'docs/usage.md#setting', 'docs/nothing.md'];
    expect(links.map(isBroken)).toEqual([false, true, true]);
  });
});

describe('the commands in the manual', () => {
  /** Those on a line of their own. A synopsis has brackets or a placeholder in capitals for a choice, and is left out. */
  const lines = PAGES.flatMap((page) => textOf(page).match(/(?<=^ *marxan-exact )[^#\n]+/gm) ?? []).filter(
    (line) => !/\[|METHOD/.test(line) && line.trim() !== '--version',
  );

  function parse(line: string): void {
    const program = defineProgram(undefined);
    for (const command of [program, ...program.commands] as Command[]) command.action(() => {});
    const words = (line.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ''));
    program.parse(words, { from: 'user' });
  }

  it('have only flags that exist', () => {
    expect(lines.length).toBeGreaterThan(30);
    for (const line of lines) expect(() => parse(line), line).not.toThrow();
    expect(() => parse('score . --locked')).toThrow('unknown option');
  });
});
