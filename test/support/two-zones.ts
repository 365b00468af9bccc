import type { Files } from './projects.js';

const TABLES =
  'RUN BEST SUMMARY SCEN TARGMET SUMSOLN SOLUTIONSMATRIX PENALTY TOTALAREAS SPECIESDATA ZONECONNECTIVITYSUM';

/**
 * Four units in a row, with every output on. Zone 20 comes before zone 10. The only plan that meets the targets puts the
 * last unit in zone 20, and the others in zone 10.
 */
export function twoZones(code = 3, keys = '', files: Files = {}): Files {
  return {
    'input.dat': [
      'BLM 0.5\nNUMREPS 2\nINPUTDIR input\nOUTPUTDIR output\nSCENNAME z\nPUVSPRNAME puvspr.dat\nBOUNDNAME bound.dat',
      'ZONESNAME zones.dat\nZONECOSTNAME zonecost.dat\nZONEBOUNDCOSTNAME zonebound.dat',
      'ZONECONTRIB2NAME contrib.dat\nZONETARGETNAME zonetarget.dat',
      ...TABLES.split(' ').map((name) => `SAVE${name} ${code}`),
      keys,
    ].join('\n'),
    'input/pu.dat': 'id,cost\n5,2\n3,4\n9,1\n7,8\n',
    'input/spec.dat': 'id,target,targetocc,spf,name\n1,4,0,2,heath\n2,0,2,1,fen\n',
    'input/puvspr.dat': 'species,pu,amount\n1,5,3\n1,3,2\n2,3,1\n2,9,5\n1,7,1\n',
    'input/bound.dat': 'id1,id2,boundary\n5,5,2\n5,3,1\n3,9,1.5\n9,7,3\n',
    'input/zones.dat': 'zoneid,zonename\n20,use\n10,park\n',
    'input/zonecost.dat': 'zoneid,costid,multiplier\n20,1,0.5\n10,1,1\n',
    'input/zonebound.dat': 'zoneid1,zoneid2,cost\n10,20,2\n',
    'input/contrib.dat': 'zoneid,fraction\n20,0\n10,1\n',
    'input/zonetarget.dat': 'zoneid,speciesid,target,targettype\n20,1,1,0\n',
    ...files,
  };
}
