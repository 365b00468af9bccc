import { readScenario, type ScenarioOptions } from '../../../src/formats/marxan/input-dat/read-scenario.js';
import { readData } from '../../../src/formats/marxan/inputs/read-project.js';
import type { MarxanProject } from '../../../src/formats/marxan/scenario.js';
import { hasZones, type ZonedProject } from '../../../src/project/project.js';
import { projectFolder, type Files } from '../../support/projects.js';

/** Four units in a row, in a folder where no id is its own position. */
export const ZONED_FILES = {
  'input.dat': `BLM 2
NUMREPS 1
BOUNDNAME bound.dat
ZONESNAME zones.dat
COSTSNAME costs.dat
ZONECOSTNAME zonecost.dat
ZONEBOUNDCOSTNAME zoneboundcost.dat
ZONECONTRIBNAME zonecontrib.dat
ZONETARGETNAME zonetarget.dat
PULOCKNAME pulock.dat
PUZONENAME puzone.dat
`,
  'input/pu.dat': 'id,land,fishing,area,xloc,yloc\n40,4,1,10,0,5\n10,3,0.5,20,1,5\n30,6,2,30,2,5\n20,1,8,40,3,5\n',
  'input/spec.dat': 'id,target,spf,name\n7,5,10,reef\n3,2,10,kelp\n',
  'input/puvspr.dat': 'species,pu,amount\n7,40,5\n7,10,4\n3,10,2\n3,30,6\n7,20,1\n',
  'input/bound.dat': 'id1,id2,boundary\n40,40,2\n40,10,1\n10,30,1.5\n30,20,1\n',
  'input/zones.dat': 'zoneid,zonename\n5,open\n2,partial\n9,reserve\n',
  'input/costs.dat': 'costid,costname\n2,fishing\n1,land\n',
  'input/zonecost.dat': 'zoneid,costid,multiplier\n2,2,0.5\n9,1,1\n9,2,2\n',
  'input/zoneboundcost.dat': 'zoneid1,zoneid2,cost\n5,2,1\n9,5,3\n2,9,0.5\n9,9,-1\n',
  'input/zonecontrib.dat': 'zoneid,speciesid,fraction\n2,7,0.5\n9,7,1\n9,3,0.75\n',
  'input/zonetarget.dat': 'zoneid,speciesid,target,targettype\n9,7,4,0\n5,3,0.25,1\n9,3,1,2\n',
  'input/pulock.dat': 'puid,zoneid\n20,5\n40,9\n',
  'input/puzone.dat': 'puid,zoneid\n10,5\n10,2\n',
};

export type Zoned = MarxanProject & ZonedProject;

/** That folder, with other files and keys. A file's name alone is in the input folder. */
export function readZoned(files: Files = {}, set: Record<string, string> = {}, options: ScenarioOptions = {}): Zoned {
  const placed = Object.entries(files).map(([name, text]) => [name === 'input.dat' ? name : `input/${name}`, text]);
  const cwd = projectFolder({ ...ZONED_FILES, ...(Object.fromEntries(placed) as Files) });
  const project = readData(readScenario(undefined, { cwd, set, ...options }));
  if (!hasZones(project)) throw new Error('The folder was read as a plain project.');
  return project;
}

export function noticesOf({ scenario, notices }: MarxanProject): string {
  return [...scenario.notices, ...notices].join('\n');
}

/** The folder's input.dat with one line replaced. */
export function inputWith(line: string | RegExp, replacement: string): Files {
  return { 'input.dat': ZONED_FILES['input.dat'].replace(line, replacement) };
}
