import { expect, test, vi } from 'vitest';
import { objectiveInWords } from '../../src/criteria/asked.js';
import { isModelKey } from '../../src/formats/marxan/input-dat/keys.js';
import { readScenario } from '../../src/formats/marxan/input-dat/read-scenario.js';
import { resolveSettings } from '../../src/formats/marxan/input-dat/settings.js';
import { readData } from '../../src/formats/marxan/inputs/read-project.js';
import { solveProject } from '../../src/planning/solve.js';
import { projectFolder } from '../support/projects.js';

// A criterion that the product lacks, joined to the list: it charges for each listed flow that leaves the plan.
vi.mock('../../src/criteria/list.js', async (original) => {
  const list = await original();
  const { linkTerms } = await import('../../src/criteria/penalties/link-terms.js');
  const flows = {
    options: [{ name: 'lostFlows', key: 'LOSTFLOWS', placeholder: 'file', help: 'charge for flows', form: /\.dat$/ }],
    read(_, input) {
      const name = input.entry('LOSTFLOWS').value;
      return { flows: input.links('LOSTFLOWS', name, true), legend: input.lines('LOSTFLOWS', 'legend.txt', 'units') };
    },
    penalties: ({ flows: links }) => [
      {
        name: 'lost flow',
        weight: 3,
        measure: (plan) =>
          links.lengths.reduce((sum, flow, at) => sum + flow * plan[links.from[at]] * (1 - plan[links.to[at]]), 0),
        terms: (costIn) => linkTerms({ links, weight: 3 }, costIn, 'flow'),
      },
    ],
  };
  const longer = ['CRITERIA', 'IN_MODEL_ORDER', 'IN_HELP_ORDER'].map((name) => [name, [...list[name], flows]]);
  return { ...list, ...Object.fromEntries(longer), OPTIONS: [...list.OPTIONS, ...flows.options] };
});

const FILES = {
  'input.dat': 'BLM 2\nBOUNDNAME bound.dat\nLOSTFLOWS flows.dat\n',
  'input/pu.dat': 'id,cost\n1,1\n2,4\n3,20\n',
  'input/spec.dat': 'id,target\n1,1\n',
  'input/puvspr.dat': 'species,pu,amount\n1,1,1\n',
  'input/bound.dat': 'id1,id2,boundary\n1,2,1\n',
  'input/flows.dat': 'id1,id2,boundary\n1,2,1\n1,3,0.5\n3,2,9\n',
  'input/legend.txt': '(larvae, a year);\n',
};

test('a new criterion reads its own files, and its penalty joins the objective and the proof', async () => {
  const project = readData(readScenario(projectFolder(FILES)));
  expect(project.scenario.notices).toEqual([]);
  expect(isModelKey('LOSTFLOWS')).toBe(true);
  expect(project.legend[0]).toEqual({ text: '(larvae, a year);', place: expect.stringMatching(/legend\.txt:1$/) });
  expect(project.inputs.map(({ name }) => name).slice(-2)).toEqual(['flows.dat', 'legend.txt']);
  expect(objectiveInWords(project, 'hard')).toBe('cost plus 2 x boundary plus 3 x lost flow');

  // Unit 1 alone gives 1 + 2 + 3 × 1.5. With unit 2 it is 5 + 3 × 0.5, and any plan with unit 3 costs over 20.
  for (const targets of ['hard', 'soft']) {
    const demanding = { ...project, features: { ...project.features, penaltyFactors: Float64Array.of(100) } };
    const settings = resolveSettings(project.scenario, { options: { targets, gap: 0 } });
    const { plans, objective, status } = await solveProject(demanding, settings);
    expect([[...plans[0]], objective, status]).toEqual([[1, 1, 0], 6.5, 'optimal']);
  }
});

test("a new criterion's missing file is told with its key", () => {
  const scenario = readScenario(projectFolder({ ...FILES, 'input/legend.txt': undefined }));
  expect(() => readData(scenario)).toThrow(/input\.dat:3: .*"legend\.txt" is not in the folder .* correct LOSTFLOWS/);
});
