import { SETTING_NAMES } from '../input-dat/settings.js';
import { PROGRAM, VERSION } from '../../../base/version.js';
import { modelKeysOf } from '../input-dat/keys.js';
import type { Certificate } from '../stored-results/certificate-format.js';
import type { Content } from '../../writing/write-files.js';
import type { Results } from './results.js';
import { objectiveFor, senseOf } from '../../../criteria/objectives/choice.js';

export function certificateFile(
  { project, settings, solution, evaluations }: Results,
  folder: Pick<Certificate, 'outputs' | 'movedTo'>,
): Content {
  const { scenario } = project;
  const { selectedUnits, cost, connectivity, penalty, score } = evaluations[0];
  const options = SETTING_NAMES.filter((name) => name !== 'seed').map((name) => [name, settings[name] ?? null]);
  const certificate: Certificate = {
    formatVersion: 1,
    program: PROGRAM,
    version: VERSION,
    scenario: scenario.name,
    status: solution.status,
    goal: objectiveFor(project).name,
    maximised: senseOf(project) < 0,
    objective: solution.objective,
    bound: Number.isFinite(solution.bound) ? solution.bound : null,
    gap: Number.isFinite(solution.gap) ? solution.gap : null,
    seconds: Number(solution.seconds.toFixed(3)),
    boundaryWeight: project.boundaryWeight,
    targets: solution.targets,
    bestPlan: { run: 1, selectedUnits, cost, connectivity, penalty, score },
    distinctPlans: solution.distinctPlans,
    unreachableTargets: solution.unreachableTargets,
    seed: settings.seed,
    options: Object.fromEntries(options) as Certificate['options'],
    spreadIsDefault: settings.spreadIsDefault,
    overrides: scenario.overrides,
    model: modelKeysOf(scenario.entries),
    inputs: project.inputs.map(({ role, name, sha256 }) => ({ role, name, sha256 })),
    ...folder,
    notices: [...scenario.notices, ...project.notices, ...solution.notices],
  };
  return [`${JSON.stringify(certificate, undefined, 2)}\n`];
}
