import type { Findings, KeptPlan } from '../../analysis/stress/findings.js';
import { largestShortfall, spreadOf } from '../../analysis/stress/scores.js';
import { figure, share } from '../../base/figures.js';
import type { Histogram } from '../data.js';

/** Something that has a value in each trial. */
export type Measure = Omit<Histogram, 'kind'>;

/** Whether more than the cost is solved for, so that the gaps are not those of the cost. */
export function hasOwnObjective({ outcomes, reference }: Findings): boolean {
  return [reference, ...outcomes].some(({ cost, objective }) => cost !== objective);
}

/** A change is a share of the reference's value, unless that is 0. */
function change(label: string, values: readonly number[], base: number, doubt?: number): Measure {
  const scaled = (value: number): number => value / (Math.abs(base) || 1);
  return {
    label,
    format: base === 0 ? 'number' : 'share',
    values: values.map(scaled),
    ...(doubt && Number.isFinite(doubt) && { doubt: scaled(doubt) }),
  };
}

export function measuresOf(findings: Findings): Record<'cost' | 'missed' | 'shortfall', Measure> & { loss?: Measure } {
  const { outcomes, reference, doubt } = findings;
  const isApart = hasOwnObjective(findings);
  const [costs, losses] = [outcomes.map(({ extraCost }) => extraCost), outcomes.map(({ loss }) => loss)];
  return {
    cost: change('Extra cost', costs, reference.cost, isApart ? undefined : doubt),
    ...(isApart && { loss: change('Objective worse by', losses, reference.objective, doubt) }),
    missed: {
      label: 'Targets missed',
      format: 'count',
      ofMisses: true,
      values: outcomes.map(({ missed }) => missed.size),
    },
    shortfall: { label: 'Largest shortfall', format: 'share', ofMisses: true, values: outcomes.map(largestShortfall) },
  };
}

export function missedByKept({ onCopies }: KeptPlan, label: string): Measure {
  return { label, format: 'count', ofMisses: true, values: onCopies.map(({ missed }) => missed.size) };
}

export function shown({ format }: Pick<Measure, 'format'>, value: number): string {
  return format === 'share' ? share(value) : figure(Number(value.toPrecision(format === 'count' ? 6 : 4)));
}

/** The header, and a row for each measure. */
export function spreadRows(title: string, measures: readonly Measure[]): string[][] {
  const rows = measures.map((measure) => {
    const { least, median, mean, nineInTen, most } = spreadOf(measure.values);
    const rounded = measure.format === 'count' ? Number(mean.toFixed(1)) : mean;
    return [measure.label, ...[least, median, rounded, nineInTen, most].map((value) => shown(measure, value))];
  });
  return [[title, 'Least', 'Median', 'Mean', '9 in 10', 'Most'], ...rows];
}
