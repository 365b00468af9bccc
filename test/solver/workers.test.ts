import { expect, test, vi } from 'vitest';
import { beforeFirstTask, releaseWorker, takeWorker, warmUp } from '../../src/solver/threads/workers.js';

test('the first step runs once, before any worker is handed out', async () => {
  const step = vi.fn();
  warmUp(1);
  beforeFirstTask(step);
  const taking = [1, 2, 3].map(async () => ({ worker: await takeWorker(), steps: step.mock.calls.length }));
  expect(step).not.toHaveBeenCalled();
  const taken = await Promise.all(taking);
  expect(taken.map(({ steps }) => steps)).toEqual([1, 1, 1]);
  expect(new Set(taken.map(({ worker }) => worker)).size).toBe(3);
  for (const { worker } of taken) if (worker) releaseWorker(worker);
});
