// For WebAssembly, bin/webassembly.js puts a module of its own in this one's place.
import { ROWS, TERMS, UNITS } from '../workspace.js';

/** Keeps the arrays from starting at like addresses, which would compete for one place in the processor's cache. */
const STAGGER_BYTES = 320;

/** The annealer's workspace. */
export const space = {
  starts: new Int32Array(UNITS),
  indices: new Int32Array(TERMS),
  values: new Float64Array(TERMS),
  arcStarts: new Int32Array(UNITS),
  heads: new Int32Array(TERMS),
  /** By arc: its link's weights in both directions together. */
  ties: new Float64Array(TERMS),
  plan: new Uint8Array(UNITS),
  best: new Uint8Array(UNITS),
  /** By unit: how much dearer the plan is with it than without it, in costs and links. */
  margins: new Float64Array(UNITS),
  /** By 2·unit + value: about the most that the rows could pay for a flip. Dearer ones are refused without a look. */
  offers: new Float64Array(2 * UNITS),
  /** The units that the sweeps visit, and by unit whether it is one of them. */
  active: new Int32Array(UNITS),
  listed: new Uint8Array(UNITS),
  shortfalls: new Float64Array(ROWS),
  prices: new Float64Array(ROWS),
  penalties: new Float64Array(ROWS),
  fines: new Float64Array(ROWS),
  stiffness: new Float64Array(ROWS),
  /** By row: the size of a typical amount, and the range of what the row charges at the margin. */
  grains: new Float64Array(ROWS),
  highest: new Float64Array(ROWS),
  lowest: new Float64Array(ROWS),
  /** For a zoning, by pair of zones. Its arrays by unit are by choice, apart from the plans and the lists. */
  charges: new Float64Array(1024),
  /** Uphill allowances at temperature 1. A flip draws one with ten random bits. */
  allowances: new Float64Array(1024),
};

/** Where each array lies in WebAssembly's memory, and how many bytes they take together. */
export const layout = { addresses: {} as Record<string, number>, bytes: 0 };
for (const [name, array] of Object.entries(space)) {
  layout.addresses[name] = layout.bytes;
  layout.bytes += array.byteLength + STAGGER_BYTES;
}

export function copyPlan(from: Uint8Array, to: Uint8Array, size: number): void {
  to.set(from.subarray(0, size));
}
