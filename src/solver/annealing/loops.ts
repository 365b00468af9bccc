// What the WebAssembly module exports.
export { begin, countBinding, leastCost, moveCharges, sweep } from './sweeps.js';
export { beginZones, sweepZones } from './zone-sweeps.js';
