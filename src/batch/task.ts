/** A command for a worker on this computer, or for Slurm. */
export interface Task {
  /** Tells it from the others, also in a later call. */
  readonly key: string;
  readonly cwd: string;
  /** The program, and then its arguments. */
  readonly command: readonly string[];
}
