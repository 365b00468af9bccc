import { SETTING_NAMES } from '../input-dat/settings.js';
import { PROGRAM, VERSION } from '../../../base/version.js';
import { modelKeysOf } from '../input-dat/keys.js';
import type { Certificate } from '../stored-results/certificate-format.js';
import type { Content } from '../../writing/write-files.js';
import { bestTerms, noticesOnTables, type Results } from './results.js';
import { objectiveFor, senseOf } from '../../../criteria/objectives/choice.js';

export function certificateFile(results: Results, folder: Pick<Certificate, 'outputs' | 'movedTo'>): Content {
  const { project, settings, solution, evaluations } = results;
  const { scenario, zones } = project;
  const { selectedUnits, cost, connectivity, penalty, score, zones: byZone } = evaluations[0];
  const options = SETTING_NAMES.filter((name) => name !== 'seed').map((name) => [name, settings[name] ?? null]);
  const terms = bestTerms(results);
  const certificate: Certificate = {
    formatVersion: 1,
    program: PROGRAM,
    version: VERSION,
    scenario: scenario.name,
    status: solution.status,
    goal: objectiveFor(project).name,
    maximised: senseOf(project) < 0,
    objective: solution.objective,
    bound: finite(solution.bound),
    gap: finite(solution.gap),
    constant: solution.constant,
    netGap: solution.netGap === undefined ? undefined : finite(solution.netGap),
    seconds: Number(solution.seconds.toFixed(3)),
    boundaryWeight: project.boundaryWeight,
    targets: solution.targets,
    bestPlan: { run: 1, selectedUnits, cost, connectivity, penalty, score },
    terms: terms.length > 0 ? terms : undefined,
    zones:
      byZone &&
      zones?.names.map((name, at) => ({
        id: zones.ids[at],
        name,
        units: byZone.unitCounts[at],
        cost: byZone.costs[at],
      })),
    distinctPlans: solution.distinctPlans,
    unreachableTargets: solution.unreachableTargets,
    conflict: solution.conflict,
    seed: settings.seed,
    options: Object.fromEntries(options) as Certificate['options'],
    spreadIsDefault: settings.spreadIsDefault,
    overrides: scenario.overrides,
    model: modelKeysOf(scenario.entries),
    inputs: project.inputs.map(({ role, name, sha256 }) => ({ role, name, sha256 })),
    ...folder,
    notices: [...scenario.notices, ...project.notices, ...solution.notices, ...noticesOnTables(results)],
  };
  return [`${JSON.stringify(certificate, undefined, 2)}\n`];
}

function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
