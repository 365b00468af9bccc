/**
 * Counts work, so that every limit falls at the same point on every machine. One unit of work is about one
 * multiply-and-add on a stored term, and a billion take about a second. A shared flag ends the work early.
 */
export class Effort {
  spent = 0;

  constructor(
    readonly limit: number,
    private readonly stopFlag?: Int32Array,
    private readonly parent?: Effort,
  ) {}

  add(work: number): void {
    this.spent += work;
    this.parent?.add(work);
  }

  /** Whether a signal or the time limit has ended the run. */
  get stopped(): boolean {
    return this.stopFlag !== undefined && Atomics.load(this.stopFlag, 0) !== 0;
  }

  get exhausted(): boolean {
    return this.spent >= this.limit || this.stopped;
  }

  get left(): number {
    return Math.max(0, this.limit - this.spent);
  }

  /** A share for one step, whose work also counts here. */
  part(limit: number): Effort {
    return new Effort(limit, this.stopFlag, this);
  }
}
