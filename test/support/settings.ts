/** Solver settings for one plan, proven optimal. */
export function exactly(changes = {}) {
  return {
    gap: 0,
    timeLimit: undefined,
    targets: 'hard',
    portfolio: 'diverse',
    runs: 1,
    seed: 1,
    scenario: 'test',
    threads: 2,
    spread: 0.05,
    patience: 0,
    ...changes,
  };
}
