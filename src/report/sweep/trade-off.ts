import type { Extreme, Point } from '../../analysis/sweep.js';
import { figure, percent } from '../../base/figures.js';
import { penaltiesOf } from '../../criteria/asked.js';
import type { Penalty, Sweepable } from '../../criteria/criterion.js';

/** What a sweep found. */
export interface TradeOff {
  readonly name: string;
  readonly varied: Sweepable;
  readonly points: readonly Point[];
  /** Cohon's BLM, and the two plans that it comes from. */
  readonly recommended: number | undefined;
  readonly extremes: readonly Extreme[] | undefined;
  readonly soft: boolean;
}

export type Result = NonNullable<Point['result']>;

export function stepOf({ format }: Sweepable, value: number, show = figure): string {
  return (format ?? show)(value);
}

export function furtherTermsOf([{ project }]: readonly Point[]): Penalty[] {
  return penaltiesOf(project).filter(({ given }) => given);
}

export function gapOf(result: Result): string {
  const { status, netGap: gap = result.gap } = result;
  return status === 'optimal' ? 'optimal' : Number.isFinite(gap) ? percent(gap) : 'none';
}

/** Why steps have no plan, and the solver's notices, each once with the steps that it concerns. */
export function remarksOn({ varied, points }: TradeOff): string[] {
  const remarks = new Map<string, string[]>();
  for (const { value, failure, result } of points)
    for (const remark of failure ? [failure] : (result?.notices ?? []))
      remarks.set(remark, [...(remarks.get(remark) ?? []), stepOf(varied, value)]);
  return [...remarks].flatMap(([remark, steps]) => `${varied.label} ${steps.join(', ')}: ${remark}`.split('\n'));
}
