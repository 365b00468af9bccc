import Papa from 'papaparse';
import { quantity } from '../base/figures.js';
import type { Certificate } from '../formats/marxan/stored-results/certificate-format.js';
import { startsWith } from '../formats/marxan/stored-results/result-files.js';
import type { Submission } from './slurm.js';

/** What became of one scenario. `skipped` was up to date, and a submitted one waits in Slurm. */
export interface Report {
  readonly scenario: string;
  readonly result: 'solved' | 'skipped' | 'failed' | Submission['result'];
  readonly certificate?: Certificate;
  readonly message?: string;
}

type Row = Record<string, string | number | null>;

/** A row for each scenario. If any has zones, every row has their columns at its end. */
export function recordsOf(reports: readonly Report[]): Row[] {
  const anyZones = reports.some(({ certificate }) => certificate?.zones);
  return reports.map((report) => ({ ...recordOf(report), ...(anyZones && zoneColumnsOf(report)) }));
}

function zoneColumnsOf({ certificate }: Report): Row {
  const isHard = certificate?.zones && certificate.targets === 'hard';
  return {
    zones: certificate?.zones?.length ?? null,
    constant: certificate?.constant ?? null,
    net_gap: certificate?.netGap ?? null,
    missed_targets: isHard ? (certificate.conflict?.missedTargets.length ?? 0) : null,
  };
}

/** Undefined unless the best plan misses targets that can each be met. */
export function conflictIn(certificate: Certificate | undefined): string | undefined {
  const missed = certificate?.conflict?.missedTargets;
  return (
    missed && `The best plan misses ${quantity(missed.length, 'target')}, and the bound is for plans that miss no more.`
  );
}

function recordOf({ scenario, result, certificate, message }: Report): Row {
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
    units: certificate?.zones ? null : (certificate?.bestPlan.selectedUnits ?? null),
    unreachable_targets: certificate?.unreachableTargets.length ?? null,
    seconds: certificate?.seconds ?? null,
    message: message?.trim().replace(/\s+/g, ' ').slice(0, 500) ?? conflictIn(certificate) ?? soft,
  };
}

/** Whether the file is the summary of an earlier batch, under whatever name. */
export function isSummary(path: string): boolean {
  const columns = Object.keys(recordOf({ scenario: '', result: 'failed' }));
  return startsWith(path, columns.slice(0, 4).join());
}

export function summaryCsv(reports: readonly Report[]): string {
  return `${Papa.unparse(recordsOf(reports), { newline: '\n', escapeFormulae: true })}\n`;
}
