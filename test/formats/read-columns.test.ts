import { expect, it } from 'vitest';
import { readProject } from '../../src/index.js';
import { fiveUnits } from '../support/small-folder.js';

it.each(['pu,species,value\n2,1,1\n', 'X,species,pu,value\n1,1,2,1\n'])(
  'refuses amounts whose names contradict their places: %j',
  (text) => {
    expect(() => readProject(fiveUnits({ 'input/puvspr.dat': text }))).toThrow(
      /puvspr\.dat:1: .* is not in its usual place, and no column is named "amount"/,
    );
  },
);

it('says which columns it takes where there are too many to be sure', () => {
  const { notices } = readProject(fiveUnits({ 'input/bound.dat': 'fid,from,to,length\n1,1,2,1\n' }));
  expect(notices).toEqual([expect.stringContaining('"fid,from,to" are read as id1,id2,boundary')]);
});

it("reads R's wide table of two features", () => {
  const files = { 'input/spec.dat': 'id,target\n1,1\n2,1\n', 'input/puvspr.dat': '"id","X1","X2"\n3,7,8\n' };
  expect([...readProject(fiveUnits(files)).amounts.values]).toEqual([7, 8]);
});
