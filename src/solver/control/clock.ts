import type { Pool } from '../threads/pool.js';

/** The longest wait that a timer can hold, in milliseconds. */
const LONGEST_WAIT = 2 ** 31 - 1;

/** Stops a pool's tasks at a signal or at the time limit. */
export class Clock {
  /** What cut the run short, if anything did. */
  cause: 'interrupted' | 'time-limit' | undefined;
  private readonly started = performance.now();
  private timer: NodeJS.Timeout | undefined;
  readonly interrupt = (): void => this.stop('interrupted');

  constructor(
    private readonly pool: Pool,
    private readonly limits: { readonly signal?: AbortSignal; readonly timeLimit?: number },
  ) {
    limits.signal?.addEventListener('abort', this.interrupt);
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Lets the pool work until `reserve` seconds before the time limit. */
  allow(reserve: number): void {
    clearTimeout(this.timer);
    const { signal, timeLimit = Infinity } = this.limits;
    if (signal?.aborted || this.cause === 'interrupted') return this.interrupt();
    this.pool.resume();
    const wait = 1000 * (timeLimit - reserve - this.seconds);
    if (wait <= LONGEST_WAIT) this.timer = setTimeout(() => this.stop('time-limit'), Math.max(0, wait));
  }

  release(): void {
    clearTimeout(this.timer);
    this.limits.signal?.removeEventListener('abort', this.interrupt);
    this.pool.stop();
  }

  private stop(cause: NonNullable<Clock['cause']>): void {
    if (this.cause !== 'interrupted') this.cause = cause;
    this.pool.stop();
  }
}
