import type { Command } from 'commander';
import { PROGRAM } from '../base/version.js';

/** What it does, and the arguments after the program's name. They are quoted so as to work in any shell. */
type Example = readonly [purpose: string, args: string];

/** The examples that end each command's help, by the command's name. */
export const EXAMPLES: Readonly<Record<string, readonly Example[]>> = {
  [PROGRAM]: [
    ['Solve the project in this folder', 'input.dat'],
    ['Prove the optimum, but stop after ten minutes', 'input.dat --gap 0 --time-limit 600'],
    ['Try another BLM, and keep its results apart', 'input.dat --set BLM=0.5 --output-dir compact'],
  ],
  check: [
    ['Check the project in this folder', 'check'],
    ['See whether a target of 30% can be reached', 'check input.dat --target 30%'],
  ],
  score: [
    ["Measure the project's best plan", 'score input.dat'],
    ['Measure a plan of three units', 'score input.dat 4,7,12'],
    ['See what the locked-in units hold already', 'score input.dat --locked-in'],
  ],
  diff: [
    ['Compare the new results with those that the run moved aside', 'diff'],
    ['Compare two output folders', 'diff input.dat output compact'],
  ],
  importance: [
    ['Score the units of the best plan', 'importance input.dat'],
    ['Find what it would cost to replace each unit', 'importance input.dat --method replacement'],
    ['Rank the units over five growing budgets', 'importance input.dat --method rank --steps 5'],
  ],
  report: [
    ['Write a page about the results, with a title', 'report input.dat --title "Reserves for the bay"'],
    ['Compare them with another output folder', 'report input.dat --against compact --out comparison.html'],
    ['Draw the units in their true shapes', 'report input.dat --map units.shp'],
  ],
  sweep: [
    ['Find a range of BLM, and have one recommended', 'sweep input.dat'],
    ['Try these values of BLM', 'sweep input.dat --blm "0,0.1,1,10"'],
    ['See what higher targets would cost', 'sweep input.dat --target "10%,17%,30%"'],
  ],
  stress: [
    ['Try the usual errors', 'stress input.dat'],
    ['Try only errors in the costs, 50 times', 'stress input.dat --cost-error 30% --trials 50'],
    ['See how the plan that you have would fare', 'stress input.dat --plan output'],
  ],
  batch: [
    ['Solve every scenario that is not up to date', 'batch "scenarios/*/input.dat"'],
    ['Submit them to Slurm, with 30 minutes each', 'batch "scenarios/*/input.dat" --slurm --sbatch=--time=30'],
  ],
  prepare: [
    ['Take units and features from rasters', 'prepare --units cost.tif --features owl.tif fen.tif --out bay'],
    ["Take features from the units' fields", 'prepare --units units.shp --features "sp_*" --out bay'],
    ['Divide a study area into hexagons', 'prepare --area a.shp --unit-area 5ha --classes c.tif --out bay'],
  ],
  map: [
    ['Map the results of a prepared project', 'map input.dat --out plan.gpkg'],
    ['Map them on your own layer of units', 'map input.dat --map units.shp --id PUID --out plan.geojson'],
  ],
  export: [
    ['Write the model as an LP file', 'export input.dat --out model.lp'],
    ["Write the model of Marxan's own Score as MPS", 'export input.dat --targets soft --out model.mps'],
  ],
  generate: [
    ['Invent a small project to try things on', 'generate practice --units 1000 --features 20'],
    ['Invent one with three zones', 'generate zoned --units 1000 --zones 3'],
  ],
};

/** Call this last, so that the examples end the help. */
export function addExamples(program: Command): void {
  for (const command of [program, ...program.commands])
    command.addHelpText('after', () => {
      const examples = EXAMPLES[command.name()].map(([purpose, args]) => `  ${purpose}:\n    ${PROGRAM} ${args}`);
      return `\nExamples:\n${examples.join('\n')}`;
    });
}
