import { expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../src/base/random.js';
import { landscape } from '../../src/generate/landscape.js';
import { formulate } from '../../src/planning/formulate.js';
import { objectiveOf, type Problem } from '../../src/problem/problem.js';
import { Annealer } from '../../src/solver/plans/annealer.js';
import { PlanState } from '../../src/solver/plans/plan-state.js';
import { UNITS } from '../../src/solver/workspace.js';
import { randomProject } from '../support/random-project.js';

const problemOf = (units: number): Problem =>
  formulate(landscape({ units, features: 4, target: 0.3, seed: 2 }), 'hard').problem;

function cooled(Kind: typeof Annealer, problem: Problem, sweeps: number) {
  const prices = new Float64Array(problem.targets.length);
  const { plan, held, margins } = new PlanState(problem, new Uint8Array(problem.size).fill(1));
  const annealer = new Kind({ rows: problem, arcs: problem.arcs, plan, held, margins }, prices, new Random(7));
  let work = 0;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const temperature = 20 * 0.001 ** (sweep / sweeps);
    work += annealer.sweep(temperature);
    annealer.adapt(temperature, sweep / sweeps, 1 / sweeps);
  }
  return { work, plan: annealer.plan.join(''), best: annealer.best?.join(''), prices: annealer.prices };
}

/** A fresh copy of the annealer, which has not yet chosen how to run. */
async function freshAnnealer(): Promise<typeof Annealer> {
  vi.resetModules();
  onTestFinished(() => void vi.restoreAllMocks());
  return (await import('../../src/solver/plans/annealer.js')).Annealer;
}

test('WebAssembly and JavaScript anneal alike, to the last digit', async () => {
  const small = Array.from({ length: 60 }, (_, seed) =>
    formulate(randomProject(seed, 11, 5), seed % 2 ? 'soft' : 'hard'),
  );
  const problems = [problemOf(900), ...small.map(({ problem }) => problem)];
  const Compiled = await freshAnnealer();
  const { Instance } = WebAssembly;
  const instances: unknown[] = [];
  vi.spyOn(WebAssembly, 'Instance').mockImplementation(function (...args) {
    return instances[instances.push(new Instance(...args)) - 1];
  });
  const compiled = problems.map((problem) => cooled(Compiled, problem, 150));
  expect(instances).toHaveLength(1);

  const Plain = await freshAnnealer();
  const refusal = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function () {
    throw new RangeError('could not allocate memory');
  });
  expect(problems.map((problem) => cooled(Plain, problem, 150))).toEqual(compiled);
  expect(refusal).toHaveBeenCalledOnce();
});

test('a problem too large for the workspace is annealed, and disturbs no later one', () => {
  const [small, large] = [problemOf(400), problemOf(UNITS + 1000)];
  const before = cooled(Annealer, small, 50);
  const best = Uint8Array.from(cooled(Annealer, large, 20).best ?? '', Number);
  expect(best).toHaveLength(large.size);
  expect(objectiveOf(large, best)).toBeLessThan(objectiveOf(large, new Uint8Array(large.size).fill(1)));
  expect(cooled(Annealer, small, 50)).toEqual(before);
});
