import { join } from 'node:path';
import { expect } from 'vitest';
import { textOf } from './outputs.js';
import { projectFolder } from './projects.js';
import { command } from './command.js';

/** Five units in a line. The two ends are the cheapest pair that meets the target. */
export const FIVE_UNITS = {
  'input.dat':
    'SCENNAME out\nBOUNDNAME bound.dat\nSAVEBEST 3\nSAVERUN 3\nSAVESUMMARY 3\nSAVETARGMET 3\nSAVESUMSOLN 3\n',
  'input/pu.dat':
    'id,cost,status,xloc,yloc,area\n1,10,0,1,0,5\n2,20,0,2,0,1\n3,30,0,3,0,1\n4,21,0,4,0,1\n5,11,0,5,0,5\n',
  'input/spec.dat': 'id,target,spf,name\n1,2,1,heath\n',
  'input/puvspr.dat': 'species,pu,amount\n1,1,1\n1,2,1\n1,3,1\n1,4,1\n1,5,1\n',
  'input/bound.dat': 'id1,id2,boundary\n1,2,1\n2,3,1\n3,4,1\n4,5,1\n1,1,4\n',
};

export const fiveUnits = (files = {}) => projectFolder({ ...FIVE_UNITS, ...files });

/** Runs the command, which must succeed, and gives what it prints. */
export function succeed(cwd, ...args) {
  const { status, stdout, stderr } = command(cwd, ...args);
  expect(status, stderr).toBe(0);
  return stdout;
}

export const json = (cwd, ...args) => JSON.parse(succeed(cwd, ...args, '--json'));
export const certificateIn = (cwd, folder = 'output') => JSON.parse(textOf(join(cwd, folder), 'out_certificate.json'));
export const bestIn = (cwd) =>
  [...textOf(cwd, 'output/out_best.csv').matchAll(/^(\d+),1$/gm)].map(([, id]) => Number(id));
