import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** `timeout` signals a command and then its whole group, and a batch passes on a signal that its runs also get. */
const SAME_REQUEST_MILLISECONDS = 1500;

/**
 * Aborts at the first SIGINT or SIGTERM, and sets the exit code for it, so that the command can write what it has.
 * Another signal within a moment is the same request. A later one ends the process at once.
 */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const stopListening = (): void => SIGNALS.forEach((name) => process.off(name, interrupt));
  function interrupt(name: (typeof SIGNALS)[number]): void {
    if (controller.signal.aborted) return;
    process.exitCode = 128 + constants.signals[name];
    setTimeout(stopListening, SAME_REQUEST_MILLISECONDS).unref();
    controller.abort();
  }
  for (const name of SIGNALS) process.on(name, interrupt);
  return controller.signal;
}
