import { Faults } from '../marxan/read/faults.js';
import { IDLE_KEYS, KNOWN_KEYS } from '../marxan/read/keys.js';
import { readData } from '../marxan/read/project.js';
import { readScenario } from '../marxan/read/scenario.js';
import type { MarxanProject } from '../marxan/scenario.js';
import { constraintsOf, listed } from '../model/constraints.js';
import { refuseClashes } from '../model/refusals.js';
import { requirementsOf } from '../model/requirements.js';
import { resolveSettings } from '../settings.js';
import { quantity } from '../figures.js';
import { overridesOf, type ProjectFlags } from './options.js';
import { asNotes, print } from './print.js';
import { describeSize, describeUnreachable } from './summary.js';

/** Reads a project as a run would, and writes no file. */
export function check(path: string | undefined, options: ProjectFlags): void {
  const scenario = readScenario(path, { set: overridesOf(options) });
  const faults = new Faults();
  print(asNotes(scenario.notices));
  const settings = faults.attempt(() => resolveSettings(scenario, { environment: process.env }));
  const project = faults.attempt(() => readData(scenario));
  if (project && settings) faults.attempt(() => refuseClashes(project, settings.targets));
  if (!project || faults.count > 0) throw faults.toError(false);
  print([
    ...asNotes(project.notices),
    describeSize(project),
    ...describeConstraints(project),
    ...describeReach(project),
    ...describeIgnored(project),
    'No faults were found.',
  ]);
}

function describeConstraints(project: MarxanProject): string[] {
  const constraints = constraintsOf(project).map(({ name }) => name);
  return constraints.length > 0
    ? [`Plans must also keep to ${listed(constraints)}. Only a run shows whether they can.`]
    : [];
}

function describeReach(project: MarxanProject): string[] {
  const { unreachable, notices } = requirementsOf(project);
  const switchedOff = project.features.penaltyFactors.filter((factor) => factor === 0).length;
  return [
    ...(switchedOff > 0 ? [`Reported but not required, because spf is 0: ${quantity(switchedOff, 'feature')}.`] : []),
    unreachable.length === 0
      ? 'Every target can be reached.'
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
