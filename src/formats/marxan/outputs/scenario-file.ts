import { PROGRAM, VERSION } from '../../../base/version.js';
import type { Content } from '../../writing/write-files.js';
import type { Results } from './results.js';

const CLUMPING = {
  nothing: 'default step function',
  half: 'two level step function.',
  'in-proportion': 'rising benefit function',
};

/** `_sen.dat`: Marxan's lines in Marxan's order, with N/A for what belongs to annealing. */
export function scenarioFile({ project, settings }: Results): Content {
  return [
    `Number of Planning Units ${project.units.count}
Number of Conservation Values ${project.features.count}
Starting proportion N/A
Connection modifier ${project.boundaryWeight.toFixed(2)}

Clumping - ${CLUMPING[project.clumping?.smallClumps ?? 'nothing']}
Algorithm Used: Minimum Cuts and Integer Programming (${PROGRAM} ${VERSION})
No Heuristic used${' '}
Number of iterations N/A
Initial temperature N/A
Cooling factor N/A
Number of temperature decreases N/A

${project.costLimit === undefined ? 'Cost Threshold Disabled' : `Cost Threshold Enabled: ${project.costLimit.toFixed(6)}`}
Threshold penalty factor A N/A
Threshold penalty factor B N/A

Random Seed ${settings.seed}
Number of runs ${settings.runs}
`,
  ];
}
