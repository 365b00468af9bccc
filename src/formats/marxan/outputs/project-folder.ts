import { join } from 'node:path';
import type { Features, Links, Project, Units } from '../../../project/project.js';
import { transpose, type Sparse } from '../../../base/sparse.js';
import { DATA_FILES } from '../input-dat/entries.js';
import { textCell } from '../output-tables/cells.js';
import { lines, type Content, type OutputFile } from '../../writing/write-files.js';

/** Values for input.dat, by key. */
export type Keys = Readonly<Record<string, string | number | undefined>>;

const INPUT_FOLDER = 'input';
const BOUNDARY_FILE = 'bound.dat';
const SECOND_AMOUNTS_FILE = 'puvspr_sporder.dat';

/** The keys of a new project: Marxan's usual annealing, and its usual outputs. */
export function usualKeys(runs: number): Keys {
  return {
    PROP: 0.5,
    RANDSEED: 1,
    NUMREPS: runs,
    NUMITNS: 1_000_000,
    STARTTEMP: -1,
    NUMTEMP: 10_000,
    RUNMODE: 1,
    ITIMPTYPE: 0,
    HEURTYPE: -1,
    VERBOSITY: 2,
    SCENNAME: 'output',
    OUTPUTDIR: 'output',
    SAVERUN: 3,
    SAVEBEST: 3,
    SAVESUMMARY: 3,
    SAVETARGMET: 3,
    SAVESUMSOLN: 3,
  };
}

/** input.dat, without the keys that have no value. */
function keysText(keys: Keys): string {
  return Object.entries(keys)
    .map(([key, value]) => (value === undefined ? '' : `${key} ${value}\n`))
    .join('');
}

/**
 * A project as plain files that Marxan reads too, with every number in full. input.dat comes last. It starts with
 * `remark`, and holds `keys` except where the project itself decides them.
 */
export function projectFiles(project: Project, folder: string, keys: Keys, remark: string): OutputFile[] {
  const { units, features, amounts, links } = project;
  const linked = links.lengths.length > 0 || links.outerEdges.some(Boolean);
  const twice = project.basePenaltyStart === 'locked-holders';
  const own: Keys = {
    BLM: project.boundaryWeight,
    MISSLEVEL: project.missLevel,
    ASYMMETRICCONNECTIVITY: links.directed ? 1 : undefined,
    INPUTDIR: INPUT_FOLDER,
    ...Object.fromEntries(Object.values(DATA_FILES).map(({ key, fallback }) => [key, fallback])),
    BOUNDNAME: linked ? BOUNDARY_FILE : undefined,
    MATRIXSPORDERNAME: twice ? SECOND_AMOUNTS_FILE : undefined,
  };
  const data = (name: string, content: () => Content): OutputFile => ({
    path: join(folder, INPUT_FOLDER, name),
    content,
  });
  const byUnit = (): Content => amountRows(amounts, (unit, feature) => `${features.ids[feature]},${units.ids[unit]}`);
  const byFeature = (): Content =>
    amountRows(transpose(amounts, features.count), (feature, unit) => `${features.ids[feature]},${units.ids[unit]}`);
  return [
    data(DATA_FILES.units.fallback, () => unitRows(units)),
    data(DATA_FILES.features.fallback, () => featureRows(features)),
    data(DATA_FILES.amounts.fallback, byUnit),
    ...(twice ? [data(SECOND_AMOUNTS_FILE, byFeature)] : []),
    ...(linked ? [data(BOUNDARY_FILE, () => linkRows(links, units))] : []),
    { path: join(folder, 'input.dat'), content: () => [`${remark}\n\n`, keysText({ ...keys, ...own })] },
  ];
}

function* unitRows({ count, ids, costs, statuses, locations }: Units): Content {
  yield `id,cost,status${locations ? ',xloc,yloc' : ''}\n`;
  yield* lines(count, (unit) => {
    const place = locations ? `,${locations.x[unit]},${locations.y[unit]}` : '';
    return `${ids[unit]},${costs[unit]},${statuses[unit]}${place}`;
  });
}

/** A feature's name as spec.dat has it. Marxan splits cells at spaces too, and refuses an empty one. */
export function writtenName(name: string, id: number): string {
  return textCell(name).replace(/\s/g, '_') || `feature_${id}`;
}

function* featureRows(features: Features): Content {
  yield 'id,prop,target,targetocc,spf,name\n';
  yield* lines(features.count, (feature) => {
    const proportion = Math.max(0, features.proportions[feature]);
    return [
      features.ids[feature],
      proportion,
      proportion > 0 ? 0 : features.targets[feature],
      features.occurrenceTargets[feature],
      features.penaltyFactors[feature],
      writtenName(features.names[feature], features.ids[feature]),
    ].join(',');
  });
}

function* amountRows({ starts, indices, values }: Sparse, idsOf: (line: number, index: number) => string): Content {
  yield 'species,pu,amount\n';
  let line = 0;
  yield* lines(starts[starts.length - 1], (at) => {
    while (starts[line + 1] <= at) line++;
    return `${idsOf(line, indices[at])},${values[at]}`;
  });
}

function* linkRows({ from, to, lengths, outerEdges }: Links, { ids }: Units): Content {
  yield 'id1,id2,boundary\n';
  yield* lines(lengths.length, (link) => `${ids[from[link]]},${ids[to[link]]},${lengths[link]}`);
  const outer: number[] = [];
  outerEdges.forEach((edge, unit) => edge !== 0 && outer.push(unit));
  yield* lines(outer.length, (at) => `${ids[outer[at]]},${ids[outer[at]]},${outerEdges[outer[at]]}`);
}
