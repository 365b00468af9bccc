import Papa from 'papaparse';
import type { Certificate } from '../formats/marxan/stored-results/certificate-format.js';
import { startsWith } from '../formats/marxan/stored-results/result-files.js';

/** What became of one scenario. `skipped` was up to date, and the last three wait in Slurm. */
export interface Report {
  readonly scenario: string;
  readonly result: 'solved' | 'skipped' | 'failed' | 'submitted' | 'resubmitted' | 'queued';
  readonly certificate?: Certificate;
  readonly message?: string;
}

export function recordOf({ scenario, result, certificate, message }: Report): Record<string, string | number | null> {
  const soft = certificate?.targets === 'soft' ? 'Targets are soft, so the objective is the Score.' : null;
  return {
    scenario,
    result,
    status: certificate?.status ?? null,
    objective: certificate?.objective ?? null,
    bound: certificate?.bound ?? null,
    gap: certificate?.gap ?? null,
    score: certificate?.bestPlan.score ?? null,
    cost: certificate?.bestPlan.cost ?? null,
    boundary: certificate?.bestPlan.connectivity ?? null,
    units: certificate?.bestPlan.selectedUnits ?? null,
    unreachable_targets: certificate?.unreachableTargets.length ?? null,
    seconds: certificate?.seconds ?? null,
    message: message?.trim().replace(/\s+/g, ' ').slice(0, 500) ?? soft,
  };
}

/** Whether the file is the summary of an earlier batch, under whatever name. */
export function isSummary(path: string): boolean {
  const columns = Object.keys(recordOf({ scenario: '', result: 'failed' }));
  return startsWith(path, columns.slice(0, 4).join());
}

export function summaryCsv(reports: readonly Report[]): string {
  return `${Papa.unparse(reports.map(recordOf), { newline: '\n', escapeFormulae: true })}\n`;
}
