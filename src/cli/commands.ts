import type { Command } from 'commander';
import { defineBatch } from './batch/command.js';
import { defineCheck } from './check/command.js';
import { defineDiff } from './diff/command.js';
import { defineExport } from './export/command.js';
import { defineGenerate } from './generate/command.js';
import { defineImportance } from './importance/command.js';
import { defineMap } from './map/command.js';
import { definePrepare } from './prepare/command.js';
import { defineReport } from './report/command.js';
import { defineScore } from './score/command.js';
import { defineStress } from './stress/command.js';
import { defineSweep } from './sweep/command.js';

/** Takes a command's arguments, and then its options. */
type Action<Args extends unknown[]> = (...args: Args) => void | Promise<void>;

/** The commands beside solving, in the order of the help. An action is loaded only when run, so that it slows no other. */
export function defineCommands(program: Command): void {
  const add = <Args extends unknown[]>(
    name: string,
    define: (command: Command) => void,
    load: () => Promise<Action<Args>>,
  ): void => define(program.command(name).action(async (...args) => (await load())(...(args as Args))));

  add('check', defineCheck, async () => (await import('./check/action.js')).check);
  add('score', defineScore, async () => (await import('./score/action.js')).score);
  add('diff', defineDiff, async () => (await import('./diff/action.js')).diff);
  add('importance', defineImportance, async () => (await import('./importance/action.js')).importance);
  add('report', defineReport, async () => (await import('./report/action.js')).report);
  add('sweep', defineSweep, async () => (await import('./sweep/action.js')).runSweep);
  add('stress', defineStress, async () => (await import('./stress/action.js')).stress);
  add('batch', defineBatch, async () => (await import('./batch/action.js')).batch);
  add('prepare', definePrepare, async () => (await import('./prepare/action.js')).prepare);
  add('map', defineMap, async () => (await import('./map/action.js')).map);
  add('export', defineExport, async () => (await import('./export/action.js')).exportModel);
  add('generate', defineGenerate, async () => (await import('./generate/action.js')).generate);
}
