import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

// Starts the command from the bytecode that the build stored, which saves parsing it. The engine refuses bytecode from
// another version of itself, and then parses the source as usual.
const filename = join(__dirname, 'program.js');
const source = readFileSync(filename, 'utf8');

/** The engine checks only the source's length. So both files start with the same line, which holds the source's hash. */
function storedBytecode(): Buffer | undefined {
  const stamp = source.slice(0, source.indexOf('\n') + 1);
  try {
    const stored = readFileSync(join(__dirname, 'program.cache'));
    return stored.toString('latin1', 0, stamp.length) === stamp ? stored.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

type Program = (load: NodeJS.Require, folder: string) => void;
const program = new Script(source, { filename, cachedData: storedBytecode() }).runInThisContext() as Program;
program(require, __dirname);
