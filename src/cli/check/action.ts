import { InputError } from '../../base/input-error.js';
import { namingDoubts } from '../../formats/marxan/input-dat/entries.js';
import { Faults } from '../../formats/tables/faults.js';
import { IDLE_KEYS, KNOWN_KEYS } from '../../formats/marxan/input-dat/keys.js';
import { readData } from '../../formats/marxan/inputs/read-project.js';
import { readScenario } from '../../formats/marxan/input-dat/read-scenario.js';
import type { MarxanProject } from '../../formats/marxan/scenario.js';
import { constraintsOf, refuseClashes, requirementsOf, withDoubts } from '../../criteria/asked.js';
import { absentFeatures } from '../../project/targets.js';
import { resolveSettings, type Settings } from '../../formats/marxan/input-dat/settings.js';
import { describeUnreachableLimits, isProvenConflict } from '../../planning/conflict.js';
import { unreachableTargetsOf } from '../../planning/assess.js';
import { withoutHopelessThreshold } from '../../planning/zones/threshold.js';
import { hasZones, type Project } from '../../project/project.js';
import type { Solution } from '../../planning/settings-and-solution.js';
import { ANY_GAP, solveProject } from '../../planning/solve.js';
import { quantity } from '../../base/figures.js';
import { overridesOf, type ProjectFlags } from '../common/options.js';
import { asNotes, print } from '../common/print.js';
import { describeSize } from '../solve/summary.js';
import { listed } from '../../base/listed.js';
import { describeUnreachable } from '../../criteria/requirements.js';
import { calledDialect } from '../process/called-as.js';

/** How long to search for any one plan that keeps to the constraints, or for a proof that there is none. */
const TRIAL_SECONDS = 3;
/** Any gap below 1 on the share of the targets that is missed proves that some must be. */
const CONFLICT_GAP = 0.9;

/** Reads a project as a run would, and writes no file. */
export async function check(path: string | undefined, options: ProjectFlags): Promise<void> {
  const scenario = readScenario(path, { set: overridesOf(options), dialect: calledDialect() });
  const faults = new Faults();
  print(asNotes(scenario.notices));
  const settings = faults.attempt(() =>
    namingDoubts(scenario.entries, () => resolveSettings(scenario, { environment: process.env })),
  );
  const project = faults.attempt(() => readData(scenario));
  if (project && settings) faults.attempt(() => refuseClashes(project, settings.targets));
  if (!project || !settings || faults.count > 0) throw faults.toError(false);
  print([...asNotes(project.notices), describeSize(project), ...describeReach(project), ...describeIgnored(project)]);
  print([...(await trySolving(project, settings)), 'No faults were found.']);
}

/** @throws InputError if the constraints are quickly proven to leave no plan. */
async function trySolving(given: Project, settings: Settings): Promise<string[]> {
  const notices: string[] = [];
  const project = hasZones(given) ? withoutHopelessThreshold(given, notices) : given;
  const constraints = constraintsOf(project);
  const mayConflict = hasZones(project) && settings.targets === 'hard';
  if (constraints.length === 0 && !mayConflict) return asNotes(notices);
  const outOfReach = describeUnreachableLimits(project);
  if (outOfReach.length > 0) throw new InputError(withDoubts(project, outOfReach.join('\n')));
  const asked =
    constraints.length > 0
      ? `Plans must also keep to ${listed(constraints.map(({ name }) => name))}.`
      : 'Plans must meet the targets of all zones together.';
  return [...asNotes(notices), `${asked} ${await describeTrial(project, settings)}`];
}

async function describeTrial(project: Project, settings: Settings): Promise<string> {
  const unsettled = 'Only a run shows whether they can.';
  const solveTo = (gap: number, timeLimit: number): Promise<Solution> =>
    solveProject(project, { ...settings, runs: 1, gap, timeLimit });
  try {
    const first = await solveTo(ANY_GAP, TRIAL_SECONDS);
    const secondsLeft = TRIAL_SECONDS - first.seconds;
    const isOpen = first.conflict?.leastShareMissed === 0 && secondsLeft > 0;
    const { targets, conflict } = isOpen ? await solveTo(CONFLICT_GAP, secondsLeft) : first;
    if (conflict)
      return conflict.leastShareMissed > 0
        ? 'The targets conflict: no plan meets them all. A run will miss as little as it can, and name what it misses.'
        : unsettled;
    if (targets === settings.targets) return 'There is such a plan.';
    const [{ key }] = constraintsOf(project).flatMap(({ softensTargets }) => softensTargets ?? []);
    return `No plan was found that meets the targets within ${key}, so a run may make them soft.`;
  } catch (error) {
    if (!(error instanceof InputError) || isProvenConflict(error.message)) throw error;
    return unsettled;
  }
}

function describeReach(project: MarxanProject): string[] {
  const { unreachable, notices } = project.zones
    ? { unreachable: unreachableTargetsOf(project), notices: [] }
    : requirementsOf(project);
  const absent = absentFeatures(project).length;
  const switchedOff = project.features.penaltyFactors.filter((factor) => factor === 0).length;
  return [
    ...(switchedOff > 0 ? [`Reported but not required, because spf is 0: ${quantity(switchedOff, 'feature')}.`] : []),
    unreachable.length === 0
      ? absent > 0
        ? `Found in no unit: ${quantity(absent, 'feature')}. The other targets can be reached.`
        : `Every target can be reached${project.zones ? ' by itself' : ''}.`
      : `${quantity(unreachable.length, 'target')} cannot be reached, so plans will hold all that is available:`,
    ...unreachable.map(describeUnreachable),
    ...asNotes(notices),
  ];
}

function describeIgnored({ scenario }: MarxanProject): string[] {
  const keys = [...scenario.entries.keys()];
  const list = (title: string, chosen: string[]): string[] =>
    chosen.length > 0 ? [`${title}: ${chosen.join(', ')}.`] : [];
  return [
    ...list(
      "Ignored, because they only concern Marxan's own search",
      keys.filter((key) => IDLE_KEYS.includes(key)),
    ),
    ...list(
      'Ignored, because they are not known',
      keys.filter((key) => !KNOWN_KEYS.includes(key)),
    ),
  ];
}
