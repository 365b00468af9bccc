import { projectFolder } from './projects.js';

/** Targets that cannot all be met: the least that is missed is a third of the reserve's. */
export const CONFLICTING = { 'input/zonetarget.dat': 'zone,feature,target,type\n30,1,3,0\n20,1,2,0\n' };

/**
 * Four units in a row, which cost 1, 3, 4 and 8 and hold 1 each. Zones 10, 20 and 30 pay none, half and all of the cost, and
 * protect as much. Every plan pays 100 for an outer edge. The best is 30, 20, 10, 10, at 104.5.
 */
export function stripFolder(files: Record<string, string> = {}): string {
  const tables = {
    PUNAME: ['pu', 'id,cost\n1,1\n2,3\n3,4\n4,8'],
    SPECNAME: ['spec', 'id,target,spf,name\n1,1.5,10,reef'],
    PUVSPRNAME: ['puvspr', 'species,pu,amount\n1,1,1\n1,2,1\n1,3,1\n1,4,1'],
    BOUNDNAME: ['bound', 'id1,id2,boundary\n1,1,100\n1,2,1\n2,3,1\n3,4,1'],
    ZONESNAME: ['zones', 'id,name\n10,open\n20,partial\n30,reserve'],
    ZONECOSTNAME: ['zonecost', 'zone,cost,multiplier\n10,1,0\n20,1,0.5\n30,1,1'],
    ZONEBOUNDCOSTNAME: ['zoneboundcost', 'zone1,zone2,cost\n10,20,1\n10,30,1\n20,30,1'],
    ZONECONTRIB2NAME: ['zonecontrib2', 'zone,fraction\n10,0\n20,0.5\n30,1'],
    ZONETARGETNAME: ['zonetarget', 'zone,feature,target,type\n30,1,1,0'],
  };
  const keys = Object.entries(tables).map(([key, [name]]) => `${key} ${name}.dat\n`);
  return projectFolder({
    'input.dat': `BLM 1\nNUMREPS 2\nINPUTDIR input\nOUTPUTDIR output\nSCENNAME output\nSAVEBEST 3\nSAVESUMMARY 3\nSAVETARGMET 3\nSAVESUMSOLN 3\n${keys.join('')}`,
    ...Object.fromEntries(Object.values(tables).map(([name, rows]) => [`input/${name}.dat`, `${rows}\n`])),
    ...files,
  });
}

/** A `_best` file with these zone ids. */
export function planText(...zones: number[]): string {
  return `planning_unit,zone\n${zones.map((zone, unit) => `${unit + 1},${zone}\n`).join('')}`;
}
