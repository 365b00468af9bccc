import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { freeBytes } from '../../solver/threads/memory.js';
import { print } from '../common/print.js';
import { CALLED_AS, calledAs } from './called-as.js';
import { OUT_OF_MEMORY } from './failure.js';
import { ownCommand } from './own-command.js';

/** Holds the supervisor's process id, by which its child knows to do the work itself. */
const SUPERVISOR = 'MARXAN_EXACT_SUPERVISOR';
/** A limit that leaves more than this is no nearer than the engine's own. */
const AMPLE_BYTES = 16 * 2 ** 30;
const ORPHAN_CHECK_MILLISECONDS = 500;

/** How the engine's report of a fatal error starts, and how it names a lack of memory. */
const DUMP_START = /^(#|<--- |FATAL ERROR|terminate called)/m;
const LACK_OF_MEMORY = /out of memory|OOM|alloc|ENOMEM|thread_create/i;

/**
 * The engine ends a process that reaches a memory limit, with a dump that no code inside it can prevent. Under such a
 * limit, the work is therefore done in a child process. A child that learns this here ends if its supervisor is killed.
 */
export function needsSupervision(): boolean {
  const supervisor = process.ppid;
  if (process.env[SUPERVISOR] !== String(supervisor)) return freeBytes() < AMPLE_BYTES;
  setInterval(
    () => process.ppid === supervisor || process.kill(process.pid, 'SIGKILL'),
    ORPHAN_CHECK_MILLISECONDS,
  ).unref();
  return false;
}

/** Runs the same command in a child, and passes on its signals and exit code. A dump becomes one plain sentence. */
export function supervise(): void {
  // The shell turns core files off. The system's allocator would otherwise reserve 64 MB for each thread.
  const child = spawn('/bin/sh', ['-c', 'ulimit -c 0; exec "$@"', 'sh', ...ownCommand(), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'pipe'],
    env: { MALLOC_ARENA_MAX: '1', ...process.env, [SUPERVISOR]: String(process.pid), [CALLED_AS]: calledAs() },
  });
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(name, () => child.kill(name));
  process.stderr.on('error', () => undefined);

  let held = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    if (held || DUMP_START.test(text) || !text.trim()) held += text;
    else process.stderr.write(text);
  });
  child.on('error', () => void import('../main.js'));
  child.on('close', (code, signal) => {
    if (child.pid === undefined) return;
    const ranOut = signal !== null && (LACK_OF_MEMORY.test(held) || signal === 'SIGSEGV');
    if (ranOut) print([OUT_OF_MEMORY], process.stderr);
    else process.stderr.write(held);
    process.exitCode = ranOut ? 1 : signal ? 128 + constants.signals[signal] : (code ?? 1);
  });
}
