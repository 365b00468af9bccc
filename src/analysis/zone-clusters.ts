import type { Plan, ZonedProject } from '../project/project.js';
import { UNLOCKED } from '../project/zones/zones.js';
import { clusterRuns, type Cluster } from './clusters.js';

/** Groups runs as selections of choices. The distance in a radius is the share of the unlocked units in another zone. */
export function clusterZonedRuns({ units, zones }: ZonedProject, plans: readonly Plan[]): Cluster[] {
  const unlocked = [...zones.locks.keys()].filter((unit) => zones.locks[unit] === UNLOCKED);
  const size = unlocked.length * zones.count;
  const selections = plans.map((plan) => {
    const selected = new Uint8Array(size);
    unlocked.forEach((unit, at) => (selected[at * zones.count + plan[unit]] = 1));
    return selected;
  });
  const distance = (one: Plan, other: Plan): number =>
    unlocked.filter((unit) => one[unit] !== other[unit]).length / Math.max(1, unlocked.length);
  return clusterRuns({ ...units, statuses: new Uint8Array(size) }, selections).map(({ runs, typical }) => ({
    runs,
    typical,
    radius: runs.reduce((sum, run) => sum + distance(plans[run], plans[typical]), 0) / Math.max(1, runs.length - 1),
  }));
}
