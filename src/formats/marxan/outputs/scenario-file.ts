import { PROGRAM, VERSION } from '../../../base/version.js';
import type { Content } from '../../writing/write-files.js';
import { sixDigits } from '../output-tables/zone-cells.js';
import type { Results } from './results.js';

const CLUMPING = {
  nothing: 'default step function',
  half: 'two level step function.',
  'in-proportion': 'rising benefit function',
};

/** `_sen.dat`: the lines of Marxan or MarZone in their order, with N/A for what belongs to annealing. */
export function scenarioFile({ project, settings }: Results): Content {
  const { zones } = project;
  const limit = zones ? zones.limits.find(({ softensTargets }) => softensTargets)?.bound : project.costLimit;
  const model = zones
    ? `Number of Zones ${zones.count}\nNumber of Costs ${zones.costCount ?? 1}\nStarting proportion N/A`
    : `Starting proportion N/A\nConnection modifier ${project.boundaryWeight.toFixed(2)}\n`;
  const algorithm = zones ? ' :Linear Programming, Annealing and Branching' : ': Minimum Cuts and Integer Programming';
  return [
    `Number of Planning Units ${project.units.count}
Number of Conservation Values ${project.features.count}
${model}
Clumping - ${CLUMPING[project.clumping?.smallClumps ?? 'nothing']}
Algorithm Used${algorithm} (${PROGRAM} ${VERSION})
No Heuristic used${' '}
Number of iterations N/A
Initial temperature N/A
Cooling factor N/A
Number of temperature decreases N/A

${limit === undefined ? 'Cost Threshold Disabled' : `Cost Threshold Enabled: ${zones ? sixDigits(limit) : limit.toFixed(6)}`}
Threshold penalty factor A N/A
Threshold penalty factor B N/A

Random Seed ${settings.seed}
Number of runs ${settings.runs}
`,
  ];
}
