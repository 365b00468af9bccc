import { print } from '../common/print.js';

/** In milliseconds: how long work goes on before anything is shown, and then between lines. */
const QUIET = 3000;
const BETWEEN = { terminal: 100, log: 5000 };

/** Tells of long work on stderr: in one line that changes on a terminal, and in a line now and then elsewhere. */
export class ProgressLine {
  private readonly terminal: boolean;
  private due: number;
  private standing = false;

  constructor(
    private readonly stream: NodeJS.WriteStream = process.stderr,
    private readonly now = (): number => performance.now(),
  ) {
    this.terminal = stream.isTTY && process.env.TERM !== 'dumb';
    this.due = now() + QUIET;
  }

  /** `share` is how much of the task is done, if that is known. */
  show(task: string, share = 0): void {
    const time = this.now();
    if (time < this.due) return;
    this.due = time + (this.terminal ? BETWEEN.terminal : BETWEEN.log);
    const ending = share > 0 ? `: ${Math.min(100, Math.floor(100 * share))}%` : '';
    if (!this.terminal) return print([task + ending], this.stream);
    // A line that wraps cannot be renewed.
    const room = (this.stream.columns || 80) - 1 - ending.length;
    const text = task.length > room ? `...${task.slice(task.length - room + 3)}` : task;
    this.stream.write(`\r\x1b[K${text.replace(/\p{Cc}/gu, '?')}${ending}`);
    this.standing = true;
  }

  /** Makes way for other output. */
  clear(): void {
    if (this.standing) this.stream.write('\r\x1b[K');
    this.standing = false;
  }
}
