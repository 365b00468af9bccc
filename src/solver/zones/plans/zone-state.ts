import { heldInZones, zoningObjective, type Zoning } from '../../../problem/zoning.js';
import type { Candidate } from '../../plans/plan-state.js';

/** A zoning's plan under change, with running totals. To flip a choice is to move its unit to its zone. */
export class ZoneState {
  readonly plan: Uint8Array;
  held: Float64Array;
  /** By choice: its cost, with the links to its unit's neighbours as they lie. */
  readonly margins: Float64Array;

  constructor(
    readonly zoning: Zoning,
    start: Uint8Array,
  ) {
    const { size, zones, charges } = zoning;
    const { starts, heads, weights } = zoning.arcs;
    const margins = zoning.costs.slice();
    for (let unit = 0; unit < size; unit++) {
      for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
        for (let zone = 0, line = start[heads[arc]] * zones; zone < zones; zone++)
          margins[unit * zones + zone] += weights[arc] * charges[line + zone];
      }
    }
    this.plan = start.slice();
    this.held = heldInZones(zoning, start);
    this.margins = margins;
  }

  /** The change in costs and links. */
  costOfFlip(choice: number): number {
    return this.margins[choice] - this.margins[this.replacedBy(choice)];
  }

  /** The change in Σ weight·shortfall. */
  shortfallOfFlip(to: number, weights: Float64Array): number {
    const { targets } = this.zoning;
    const { starts, indices, values } = this.zoning.byChoice;
    const from = this.replacedBy(to);
    const { held } = this;
    let change = 0;
    for (let lost = starts[from], gained = starts[to]; lost < starts[from + 1] || gained < starts[to + 1];) {
      const lostRow = lost < starts[from + 1] ? indices[lost] : targets.length;
      const gainedRow = gained < starts[to + 1] ? indices[gained] : targets.length;
      const row = Math.min(lostRow, gainedRow);
      const growth = (lostRow === row ? values[lost++] : 0) - (gainedRow === row ? values[gained++] : 0);
      const before = targets[row] - held[row];
      const after = before + growth;
      if (growth === 0 || (before <= 0 && after <= 0)) continue;
      change += weights[row] * (before > 0 && after > 0 ? growth : Math.max(0, after) - Math.max(0, before));
      if (change === Infinity) break;
    }
    return change;
  }

  flip(to: number): void {
    const { zones, charges } = this.zoning;
    const { starts, heads, weights } = this.zoning.arcs;
    const { starts: lines, indices, values } = this.zoning.byChoice;
    const { held, margins } = this;
    const from = this.replacedBy(to);
    const [unit, zone, before] = [Math.floor(to / zones), to % zones, from % zones];
    this.plan[unit] = zone;
    for (let at = lines[from]; at < lines[from + 1]; at++) held[indices[at]] -= values[at];
    for (let at = lines[to]; at < lines[to + 1]; at++) held[indices[at]] += values[at];
    for (let arc = starts[unit]; arc < starts[unit + 1]; arc++) {
      for (let other = 0; other < zones; other++)
        margins[heads[arc] * zones + other] +=
          weights[arc] * (charges[zone * zones + other] - charges[before * zones + other]);
    }
  }

  /** Visits the choices whose costs this one changes. */
  forNearFlips(choice: number, visit: (near: number) => void): void {
    const { zones, arcs } = this.zoning;
    const unit = Math.floor(choice / zones);
    for (let arc = arcs.starts[unit]; arc < arcs.starts[unit + 1]; arc++)
      for (let zone = 0; zone < zones; zone++) visit(arcs.heads[arc] * zones + zone);
  }

  keepsHardRows(): boolean {
    const { targets, penalties } = this.zoning;
    return targets.every((target, row) => this.held[row] >= target || penalties[row] < Infinity);
  }

  /** The plan as it stands, judged from scratch. Also sheds the rounding errors in `held`. */
  candidate(): Candidate {
    this.held = heldInZones(this.zoning, this.plan);
    return { plan: this.plan.slice(), objective: zoningObjective(this.zoning, this.plan, this.held) };
  }

  /** The choice that the plan now makes for the same unit. */
  private replacedBy(choice: number): number {
    const { zones } = this.zoning;
    const unit = (choice / zones) | 0;
    return unit * zones + this.plan[unit];
  }
}
