import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { achievementOf } from '../../src/criteria/objectives/choice.js';
import { lpFile } from '../../src/formats/export/lp.js';
import { namedModel } from '../../src/formats/export/named-model.js';
import { evaluate, readProject, solve, writeOutputs } from '../../src/index.js';
import { formulate } from '../../src/planning/formulate.js';
import { tameProject } from '../support/advanced.js';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { allValues, keepsLocks } from '../support/exhaustive.js';
import { textOf } from '../support/outputs.js';
import { CONSTRAINTS, minimised, OBJECTIVES } from '../support/planning.js';
import { projectFolder } from '../support/projects.js';

// Unit N holds feature N alone. Unit 4 is a dearer place for feature 3.
const FILES = {
  'input.dat': 'OBJECTIVE max-phylo-diversity\nBUDGET 2.5\nTREE my tree.nwk\nSCENNAME out\n',
  'input/pu.dat': 'id,cost\n1,1\n2,1\n3,1\n4,1.2\n',
  'input/spec.dat': 'id,target,spf,name\n1,1,1,Acacia alba\n2,1,1,Acacia nigra\n3,1,1,Banksia\n',
  'input/puvspr.dat': 'species,pu,amount\n1,1,1\n2,2,8\n3,3,1\n3,4,1\n',
  'input/my tree.nwk': '\uFEFF((Acacia_alba:1,Acacia_nigra:2):9,Banksia:4):100;\n',
};
const read = (files = {}, set = {}) => readProject(projectFolder({ ...FILES, ...files }), { set });
const withTree = (text, set) => read({ 'input/my tree.nwk': text }, set);
const withFeatures = (text) => read({ 'input/spec.dat': text });
const worth = (project, ...plan) => evaluate(project, plan).goalValue;

test('diversity counts each branch once, and the cheaper of two equal plans wins', async () => {
  const project = read();
  expect([worth(project, 1, 1, 0, 0), worth(project, 1, 0, 0, 1), worth(project, 0, 0, 0, 0)]).toEqual([12, 14, 0]);
  const result = await solve(project, { runs: 1 });
  expect([[...result.plans[0]], result.objective, result.bound]).toEqual([[0, 1, 1, 0], 15, 15]);
  expect(achievementOf(project, evaluate(project, result.plans[0]))).toEqual([
    "It keeps 93.8% of the tree's phylogenetic diversity (15 of 16), with 2 of 3 tips.",
  ]);
  writeOutputs(project, result);
  const { goal, inputs } = JSON.parse(textOf(project.scenario.outputDir, 'out_certificate.json'));
  expect([goal, inputs.at(-1)]).toMatchObject(['max-phylo-diversity', { role: 'tree', name: 'my tree.nwk' }]);
});

test.each([1, 1e-12, 1e12])('endemism divides by the amounts below, with lengths of the order of %d', async (size) => {
  const tree = `((Acacia_alba:${size},Acacia_nigra:${2 * size}):${9 * size},Banksia:${4 * size});`;
  const { plans, objective, status } = await solve(withTree(tree, { OBJECTIVE: 'max-phylo-endemism' }), { runs: 1 });
  expect([[...plans[0]], status]).toEqual([[1, 0, 1, 0], 'optimal']);
  expect(objective / size).toBeCloseTo(1 / 1 + 9 / 9 + 4 / 2, 12);
});

test('a larger tree is cut down to the branches that join the features', () => {
  const project = withTree(
    '(Pinus:50,(((ACACIA_ALBA:1,Acacia_nigra:2):5,Inga:-1):4,(Banksia:3,Hakea:3,Hakea:3):1):30);',
  );
  expect(project.tree).toEqual(read().tree);
  expect(project.notices.join()).toMatch(/4 tips with no feature: "Pinus", "Inga", "Hakea"/);
});

test('a tree without lengths counts branches', () => {
  const project = withTree('((Acacia_alba,Acacia_nigra),Banksia);');
  expect([worth(project, 1, 1, 1, 0), project.notices]).toEqual([4, [expect.stringMatching(/counts as 1/)]]);
});

test('weights are added, spf 0 never counts, and a target of 0 always does', () => {
  const header = 'id,target,spf,name,weight\n';
  const weighted = withFeatures(`${header}1,1,1,Acacia alba,0.5\n2,1,0,Acacia nigra,7\n3,1,1,Wetland,3\n`);
  expect([worth(weighted, 1, 1, 0, 0), worth(weighted, 0, 1, 1, 0)]).toEqual([1.5, 3]);
  expect(weighted.notices.join()).toMatch(/no tip for 1 feature, which can keep no branch: "Wetland"/);
  const free = withFeatures(`${header}1,0,1,Acacia alba,-1\n2,9,1,Acacia nigra,-1\n3,1,1,Banksia,1\n`);
  expect([worth(free, 0, 0, 0, 0), worth(free, 1, 1, 1, 1)]).toEqual([10, 15]);
  expect(free.notices.join()).toMatch(/Every plan keeps the branches of 1 feature with a target of 0: "Acacia alba"/);
});

test.each([
  ['(Acacia_alba:1,Acacia_nigar:1,Banksia:1);', /1 feature: "Acacia nigra" \(is it the tip "Acacia_nigar"\?\)/],
  ['(Acacia_alba:1,Acacia_nigra:1,Banksia_KX12:1);', /"Banksia" \(is it the tip "Banksia_KX12"\?\)/],
  ['(t1:1,t2:1);', /no tip of the tree is the name of a feature. The tips are "t1", "t2"/],
  ['(Acacia_alba:1,Acacia_nigra:1,Banksia:1,\nBanksia:2);', /nwk:2:1: a second tip is named "Banksia"/],
  ['(Acacia_alba:1,Acacia_nigra:1,\nBanksia:-2);', /nwk:2:1: the branch to "Banksia" has a length of -2/],
  ['(Acacia_alba:1,Acacia_nigra,Banksia:1);', /nwk:1:16: the branch to "Acacia_nigra" has no length/],
  ['(Acacia_alba:1,5,Acacia_nigra:1,Banksia:1);', /Write decimals with a point/],
  ['(Acacia_alba:0,Acacia_nigra:0,Banksia:0);', /has a length of 0/],
  ['', /input\.dat:3: the tree file "my tree.nwk" is empty/],
  [undefined, /input\.dat:3: the tree file "my tree.nwk" is not in the folder/],
])('the tree %j is refused', (text, message) => {
  expect(() => withTree(text)).toThrow(message);
});

test('the tree and the objective need each other', () => {
  expect(() => read({ 'input.dat': 'OBJECTIVE max-phylo-endemism\nBUDGET 1\n' })).toThrow(/:1: .* needs a tree/);
  expect(read({}, { OBJECTIVE: 'max-features' }).notices).toEqual([expect.stringMatching(/^TREE has no effect/)]);
});

const COUNTING = ['max-phylo-diversity', 'max-phylo-endemism', 'max-features', 'max-cover'];

function* smallCases(goal, count) {
  for (let seed = 0; seed < count; seed++) {
    const { project: plain, ...luck } = tameProject(seed, 10);
    const aimed = OBJECTIVES[goal](plain, luck);
    const project = seed % 3 === 2 ? CONSTRAINTS['a limit'](aimed, luck) : aimed;
    const [optimum] = allValues(project, minimised(project));
    if (optimum !== undefined) yield { project, optimum, label: `seed ${seed}` };
  }
}

test.skipIf(!HAS_CBC).each(COUNTING)('CBC finds the optimum of exhaustive search in the export of %s', (goal) => {
  const folder = projectFolder();
  for (const { project, optimum, label } of smallCases(goal, 12)) {
    const model = namedModel(project, 'hard', 'A test');
    writeFileSync(join(folder, 'model.lp'), [...lpFile(model)].join(''));
    expect(cbcOptimum(folder, 'model.lp') / model.objectiveFactor, label).toBeCloseTo(optimum, 5);
  }
});

test('annealing over targets keeps the limits and locks, and alone finds most optima', () => {
  const found = [...smallCases('max-phylo-diversity', 60)].map(({ project, optimum, label }) => {
    const formulation = formulate(project, 'hard');
    const start = Uint8Array.from(formulation.fixed, (value) => Number(value === 1));
    const random = new Random(1);
    const steps = formulation.rules[0].search(formulation, start, () => random.next(), 1e6);
    let step = steps.next();
    while (!step.done) step = steps.next();
    const value = minimised(project)(step.value);
    expect(keepsLocks(project, step.value), label).toBe(true);
    expect(value, label).toBeLessThanOrEqual(minimised(project)(start) + 1e-9);
    return value <= optimum + 1e-9;
  });
  expect(found.filter(Boolean).length).toBeGreaterThan(0.8 * found.length);
});
