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
import { defineSweep } from './sweep/command.js';

/** The commands beside solving, in the order of the help. */
export const COMMANDS = [
  defineCheck,
  defineScore,
  defineDiff,
  defineImportance,
  defineReport,
  defineSweep,
  defineBatch,
  definePrepare,
  defineMap,
  defineExport,
  defineGenerate,
];
