import { createHash, type Hash } from 'node:crypto';
import type { MarxanProject } from '../formats/marxan/scenario.js';
import type { Solution } from '../planning/settings-and-solution.js';

/** The parts of a project that say where it came from, and not what is to be solved. */
const ORIGIN = ['scenario', 'notices', 'inputs'];

/** Equal for two projects only if they ask the same question of the same numbers. */
export function projectDigest(project: MarxanProject): string {
  return digestOf(Object.fromEntries(Object.entries(project).filter(([key]) => !ORIGIN.includes(key))));
}

/** Covers the best plan and all that a certificate claims about it. */
export function proofDigest(solution: Solution): string {
  const { plans, fractions, status, objective, bound, gap, targets, unreachableTargets } = solution;
  const claims = [status, objective, bound, gap, targets, unreachableTargets];
  return digestOf([
    Uint8Array.from(plans[0]),
    fractions,
    ...claims,
    solution.constant,
    solution.netGap,
    solution.conflict,
  ]);
}

function digestOf(value: unknown): string {
  const hash = createHash('sha256');
  addTo(hash, value);
  return hash.digest('hex');
}

function addTo(hash: Hash, value: unknown): void {
  if (ArrayBuffer.isView(value)) {
    hash.update(`${value.byteLength}:`).update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).filter(([, part]) => part !== undefined);
    hash.update(`{${entries.length}`);
    for (const [key, part] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) addTo(hash.update(`,${key}=`), part);
  } else {
    hash.update(JSON.stringify(String(value)));
  }
}
