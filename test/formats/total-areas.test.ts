import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { makeRoom, writePenalties, writeResults } from '../../src/formats/marxan/outputs/outputs.js';
import { resultsFor, textOf } from '../support/outputs.js';
import { read } from '../support/projects.js';

const NAME = 'MarOptTotalAreas.csv';

it.each([
  ['LOCKIN', 'id\n7\n', { 'input.dat': `LOCKIN ../${NAME}\n` }],
  [
    'a connection list',
    'id1,id2,boundary\n7,0,1\n',
    {
      'input.dat': 'BLM 1\nCONNECTIONFILESNAME list.dat\n',
      'input/list.dat': `file,weight,asymmetric\n../${NAME},1,no\n`,
    },
  ],
])(`refuses to write ${NAME} over an input that is named by %s`, (_, content, files) => {
  const project = read({ ...files, [NAME]: content });
  const refusal = /MarOptTotalAreas\.csv: this input file would be replaced.*rename the input/;
  expect(() => makeRoom(project, 1)).toThrow(refusal);
  expect(() => writePenalties(project)).toThrow(refusal);
  expect(() => writeResults(resultsFor(project, [Uint8Array.of(1, 1, 0)]))).toThrow(refusal);
  expect(textOf(project.scenario.cwd, NAME)).toBe(content);
  expect(existsSync(project.scenario.outputDir)).toBe(false);
});
