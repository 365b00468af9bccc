import type { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../src/cli/examples.js';
import { defineProgram } from '../../src/cli/program.js';

/** A command of a new program, in which nothing is run or printed. */
function idle(name: string) {
  const program = defineProgram(undefined);
  const all = [program, ...program.commands];
  const seen = { ran: '', printed: '' };
  for (const command of all)
    command
      .action(() => void (seen.ran = command.name()))
      .configureOutput({ writeOut: (text) => (seen.printed += text) });
  return { program, command: all.find((command) => command.name() === name) as Command, seen };
}

const wordsOf = (args: string): string[] => (args.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ''));

const root = defineProgram(undefined);

describe.each([root, ...root.commands].map((command) => command.name()))('the help of %s', (name) => {
  it('fits 80 columns, and ends with two or three examples', () => {
    const { command, seen } = idle(name);
    command.outputHelp();
    expect(seen.printed.split('\n').filter((line) => line.length > 80)).toEqual([]);
    expect(seen.printed).toMatch(/\nExamples:\n( {2}\S.*:\n {4}marxan-exact .*\n){2,3}$/);
  });

  it.each(EXAMPLES[name].map(([, args]) => args))('has the example %s, which parses', (args) => {
    const { program, seen } = idle(name);
    program.parse(wordsOf(args), { from: 'user' });
    expect(seen.ran).toBe(name);
  });
});

it('would notice an example with a flag that does not exist', () => {
  expect(() => idle('score').program.parse(['score', '.', '--locked'], { from: 'user' })).toThrow('unknown option');
});
