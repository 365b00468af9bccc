import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

export interface Timed {
  readonly seconds: number;
  /** Peak resident memory. It needs GNU time. */
  readonly megabytes?: number;
  /** The last thing that the process said, if it ended with an error. */
  readonly failure?: string;
}

const HAS_GNU_TIME = spawnSync('time', ['-f', '%M', 'true']).status === 0;

/** NODE_EXTRA_CA_CERTS slows the start of Node.js. The others would change the settings under test. */
const CHILD_ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_EXTRA_CA_CERTS$|NODE_OPTIONS$|MARXAN_EXACT_)/.test(name)),
);

/** Runs a command in `cwd`, which must be a temporary folder, and measures the whole process. */
export async function timed(command: readonly string[], cwd: string): Promise<Timed> {
  const memoryFile = join(cwd, '.peak-memory');
  const [program, ...args] = HAS_GNU_TIME ? ['time', '-f', '%M', '-o', memoryFile, ...command] : command;
  const start = performance.now();
  const child = spawn(program, args, { cwd, env: CHILD_ENVIRONMENT, stdio: ['ignore', 'pipe', 'pipe'] });
  const tails = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].on('data', (piece: Buffer) => (tails[name] = `${tails[name]}${piece}`.slice(-300)));
  }
  const [code, signal] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  if (code !== 0) return { seconds, failure: `exit ${code ?? signal}: ${`${tails.stdout}${tails.stderr}`.trim()}` };
  return { seconds, megabytes: HAS_GNU_TIME ? Number(readFileSync(memoryFile, 'utf8')) / 1024 : undefined };
}

/** Runs a command that reports in lines, and ends it `cap` seconds after its first line. */
export async function capped(command: readonly string[], cap: number, onLine: (line: string) => void): Promise<Timed> {
  const start = performance.now();
  const child = spawn(command[0], command.slice(1), { env: CHILD_ENVIRONMENT, stdio: ['ignore', 'pipe', 'pipe'] });
  const end = (): boolean => child.kill('SIGKILL');
  process.once('exit', end);
  let timer: NodeJS.Timeout | undefined;
  let errors = '';
  child.stderr.on('data', (piece: Buffer) => (errors = `${errors}${piece}`.slice(-300)));
  createInterface({ input: child.stdout }).on('line', (line) => {
    timer ??= setTimeout(end, 1000 * cap);
    // The line that was being written when the process was ended may be cut short.
    if (!child.killed) onLine(line);
  });
  const [code, signal] = await once(child, 'close');
  clearTimeout(timer);
  process.off('exit', end);
  const seconds = (performance.now() - start) / 1000;
  return code === 0 || child.killed ? { seconds } : { seconds, failure: `exit ${code ?? signal}: ${errors.trim()}` };
}
