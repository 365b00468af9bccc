import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { emptyFolder } from './command.js';
import { ROOT, textOf } from './outputs.js';

/** `npm run release -- win-x64 --no-archive` builds it. */
export const WINDOWS_EXECUTABLE = join(ROOT, 'release', 'win-x64', 'marxan-exact.exe');

/** `.ci/wine npx vitest run test/windows` gives the tests a Wine that is set up, and keeps them out of the user's own. */
export const hasWine =
  process.env.MARXAN_TEST_WINE === '1' &&
  existsSync(WINDOWS_EXECUTABLE) &&
  spawnSync('wine', ['--version']).status === 0;

export interface WineOptions {
  /** What the program finds on its standard input, which is otherwise empty. */
  readonly input?: string;
  readonly env?: Readonly<Record<string, string>>;
}

export interface WineResult {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface WineProcess {
  readonly child: ChildProcess;
  /** Its standard output so far. */
  printed(): string;
  readonly ended: Promise<WineResult>;
}

/** A path as Windows programs see it. */
export function windowsPath(path: string): string {
  return `Z:${path.replaceAll('/', '\\')}`;
}

/** Puts the executable alone in a folder under a launcher's name for it, and returns its path. */
export function installedAs(folder: string, name: string): string {
  mkdirSync(folder, { recursive: true });
  symlinkSync(WINDOWS_EXECUTABLE, join(folder, name));
  return join(folder, name);
}

/**
 * Starts a Windows program. Node under Wine cannot use a stream that Unix opened, so `cmd` opens three files for it.
 * An argument must therefore hold none of `&|<>^%`.
 */
export function startInWine(cwd: string, program: string, args: string[] = [], options: WineOptions = {}): WineProcess {
  const streams = emptyFolder();
  const stream = (name: string, text = '') => {
    writeFileSync(join(streams, name), text);
    return windowsPath(join(streams, name));
  };
  const redirections = ['<', stream('in', options.input), '>', stream('out'), '2>', stream('err')];
  const words = ['cmd', '/c', 'call', isAbsolute(program) ? windowsPath(program) : program, ...args, ...redirections];
  const child = spawn('wine', words, { cwd, stdio: 'ignore', env: { ...process.env, ...options.env } });
  const printed = () => textOf(streams, 'out');
  const ended = once(child, 'exit').then(() => ({
    status: child.exitCode,
    stdout: printed(),
    stderr: textOf(streams, 'err'),
  }));
  return { child, printed, ended };
}

/** Runs the built executable to its end. */
export function windowsCommand(cwd: string, ...args: string[]): Promise<WineResult> {
  return startInWine(cwd, WINDOWS_EXECUTABLE, args).ended;
}
