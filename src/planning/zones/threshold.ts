import { constraintsOf } from '../../criteria/asked.js';
import type { ZonedProject } from '../../project/project.js';

/** Marxan with Zones only charges for passing COSTTHRESH, so its folders run even where every plan passes it. */
export function withoutHopelessThreshold(project: ZonedProject, notices: string[]): ZonedProject {
  const cap = constraintsOf(project).find(({ softensTargets, outOfReach }) => softensTargets && outOfReach?.());
  if (!cap) return project;
  notices.push(`Every plan costs more than COSTTHRESH ${cap.softensTargets?.value}, so that limit is left out.`);
  return cap.without(project) as ZonedProject;
}
