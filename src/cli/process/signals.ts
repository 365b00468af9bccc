import { constants } from 'node:os';
import type { Writable } from 'node:stream';
import { onWindows } from '../../base/windows.js';

/** Windows also tells of Ctrl+Break, and gives a few seconds after SIGHUP, which means that the window was closed. */
const SIGNALS: readonly NodeJS.Signals[] = onWindows() ? ['SIGINT', 'SIGBREAK', 'SIGHUP'] : ['SIGINT', 'SIGTERM'];
/** `timeout` signals a command and then its whole group, and a batch passes on a signal that its runs also get. */
const SAME_REQUEST_MILLISECONDS = 1500;

/**
 * On Windows, one process can only kill another. So a child that has this variable also takes any input on stdin for
 * SIGTERM, and `askToStop` sends that.
 */
export const STOPS_ON_INPUT = 'MARXAN_EXACT_STOPS_ON_INPUT';

const controller = new AbortController();
const received = new Set<NodeJS.Signals>();

/**
 * Aborts at the first signal, and sets the exit code for it, so that the command can write what it has. Another signal
 * within a moment is the same request. A later one ends the process at once.
 */
export function interruption(): AbortSignal {
  for (const name of SIGNALS) process.on(name, interrupt);
  if (process.env[STOPS_ON_INPUT]) {
    process.stdin.on('data', () => interrupt('SIGTERM')).on('error', () => undefined);
    // A file or a device has no such method, and keeps no process alive.
    (process.stdin as Partial<typeof process.stdin>).unref?.();
  }
  return controller.signal;
}

function interrupt(name: NodeJS.Signals): void {
  received.add(name);
  if (controller.signal.aborted) return;
  process.exitCode = 128 + constants.signals[name];
  setTimeout(endAtSignals, SAME_REQUEST_MILLISECONDS).unref();
  controller.abort();
}

/** Lets the next signal end the process. */
export function endAtSignals(): void {
  for (const name of SIGNALS) process.off(name, interrupt);
}

export function windowClosed(): boolean {
  return received.has('SIGHUP');
}

/** The child may have ended already. */
export function askToStop({ stdin }: { stdin: Writable | null }): void {
  stdin?.on('error', () => undefined).write('\n');
}
