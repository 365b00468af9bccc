import type { Evaluation } from '../../../project/evaluate.js';
import { hasZones, type Plan, type ZonedProject } from '../../../project/project.js';
import type { ZonedEvaluation } from '../../../project/zones/evaluate.js';
import type { Content } from '../../writing/write-files.js';
import type { MarxanProject, SaveCode } from '../scenario.js';
import { summaryTable, targetTable } from './evaluation-tables.js';
import { frequencyTable, matrixTable, planTable } from './plan-tables.js';
import { featureTable, penaltyTable, totalAreasTable } from './project-tables.js';
import { zoneSummaryTable, zoneTargetTable } from './zone-evaluation-tables.js';
import { zoneFrequencyTable, zoneMatrixTable, zonePlanTable } from './zone-plan-tables.js';
import { zoneFeatureTable, zonePenaltyTable, zoneTotalAreasTable } from './zone-project-tables.js';

/** The tables that Marxan and MarZone both write, each in its own way. */
export interface Tables {
  readonly penalty: (code: SaveCode) => Content;
  readonly totalAreas: (code: SaveCode) => Content;
  readonly features: () => Content;
  readonly plan: (plan: Plan, code: SaveCode) => Content;
  readonly frequency: (plans: readonly Plan[], code: SaveCode) => Content;
  readonly matrix: (plans: readonly Plan[], code: SaveCode) => Content;
  readonly summary: (evaluations: readonly Evaluation[], code: SaveCode) => Content;
  readonly targets: (evaluation: Evaluation, code: SaveCode) => Content;
}

export function tablesOf(project: MarxanProject): Tables {
  return hasZones(project) ? marZoneTables(project) : marxanTables(project);
}

function marxanTables(project: MarxanProject): Tables {
  const { units, scenario } = project;
  return {
    penalty: (code) => penaltyTable(project, code),
    totalAreas: (code) => totalAreasTable(project, code),
    features: () => featureTable(project),
    plan: (plan, code) => planTable(units, plan, code, scenario),
    frequency: (plans, code) => frequencyTable(units, plans, code),
    matrix: (plans, code) => matrixTable(units, plans, code, scenario),
    summary: (evaluations, code) => summaryTable(project, evaluations, code),
    targets: (evaluation, code) => targetTable(project, evaluation, code),
  };
}

function marZoneTables(project: MarxanProject & ZonedProject): Tables {
  return {
    penalty: (code) => zonePenaltyTable(project, code),
    totalAreas: () => zoneTotalAreasTable(project),
    features: () => zoneFeatureTable(project),
    plan: (plan, code) => zonePlanTable(project, plan, code),
    frequency: (plans, code) => zoneFrequencyTable(project, plans, code),
    matrix: (plans, code) => zoneMatrixTable(project, plans, code),
    summary: (evaluations, code) => zoneSummaryTable(project, evaluations as ZonedEvaluation[], code),
    targets: (evaluation, code) => zoneTargetTable(project, evaluation as ZonedEvaluation, code),
  };
}
