import type { Arcs } from '../../problem/problem.js';
import type { Effort } from '../effort.js';
import { load, reserve, TERMS, UNITS } from '../workspace.js';

/** The label of a unit from which no demand can be reached. */
const CUT_OFF = 0x3fffffff;

const space = {
  starts: new Int32Array(UNITS),
  heads: new Int32Array(TERMS),
  reverse: new Int32Array(TERMS),
  room: new Float64Array(TERMS),
  balances: new Float64Array(UNITS),
  /** By unit: at most its distance from a demand. */
  labels: new Int32Array(UNITS),
  /** The units without demand that may still reach one. */
  live: new Int32Array(UNITS),
  order: new Int32Array(UNITS),
  queue: new Int32Array(UNITS),
};

/**
 * Carries surpluses (negative balances) to demands along the arcs, by push-relabel, and takes the flow out of `room`.
 * Returns the units from which no demand can then be reached.
 */
export function pushFlow(arcs: Arcs, room: Float64Array, balances: Float64Array, effort: Effort): Uint8Array {
  const size = balances.length;
  load(space, { starts: arcs.starts, heads: arcs.heads, reverse: arcs.reverse, room, balances });
  reserve(space, size + 1, ['labels', 'live', 'order', 'queue']);
  const flow = new PushRelabel(size);
  for (let moved = true; moved && !effort.stopped; flow.work = 0) {
    moved = flow.discharge(flow.relabelAll());
    effort.add(flow.work);
  }
  room.set(space.room.subarray(0, room.length));
  return flow.cutOff();
}

class PushRelabel {
  work = 0;
  private liveCount = 0;

  constructor(private readonly size: number) {
    const { labels, balances, live } = space;
    for (let unit = 0; unit < size; unit++) {
      labels[unit] = 0;
      if (balances[unit] <= 0) live[this.liveCount++] = unit;
    }
  }

  cutOff(): Uint8Array {
    const cut = new Uint8Array(this.size);
    for (let unit = 0; unit < cut.length; unit++) cut[unit] = space.labels[unit] === CUT_OFF ? 1 : 0;
    return cut;
  }

  /** Labels each live unit with its distance from a demand, lists them nearest first, and returns how many there are. */
  relabelAll(): number {
    const { starts, heads, reverse, room, balances, labels, live, order } = space;
    let end = 0;
    let work = 0;
    let kept = 0;
    for (let at = 0, count = this.liveCount; at < count; at++) {
      const unit = live[at];
      if (labels[unit] === CUT_OFF) continue;
      live[kept++] = unit;
      labels[unit] = CUT_OFF;
      for (let arc = starts[unit], last = starts[unit + 1]; arc < last; arc++) {
        if (labels[heads[arc]] !== 0 || room[arc] <= 0 || balances[heads[arc]] <= 0) continue;
        labels[unit] = 1;
        order[end++] = unit;
        break;
      }
      work += starts[unit + 1] - starts[unit];
    }
    this.liveCount = kept;
    for (let at = 0; at < end; at++) {
      const unit = order[at];
      for (let arc = starts[unit], last = starts[unit + 1]; arc < last; arc++) {
        const head = heads[arc];
        if (labels[head] !== CUT_OFF || room[reverse[arc]] <= 0) continue;
        labels[head] = labels[unit] + 1;
        order[end++] = head;
      }
    }
    this.work += 6 * work;
    return end;
  }

  /** Pushes surpluses towards demands, farthest first, until the labels are stale. False if none could move. */
  discharge(reached: number): boolean {
    const { starts, heads, reverse, room, balances, labels, live, order, queue } = space;
    const wrap = this.size + 1;
    let front = 0;
    let back = 0;
    for (let at = reached - 1; at >= 0; at--) if (balances[order[at]] < 0) queue[back++] = order[at];
    if (back === 0) return false;
    let relabels = 2 * reached + 50;
    let work = 0;
    while (front !== back && relabels > 0) {
      const unit = queue[front];
      if (++front === wrap) front = 0;
      let surplus = -balances[unit];
      let label = labels[unit];
      const last = starts[unit + 1];
      while (surplus > 0) {
        let nearest = CUT_OFF;
        for (let arc = starts[unit]; arc < last && surplus > 0; arc++) {
          const free = room[arc];
          if (free <= 0) continue;
          const head = heads[arc];
          if (labels[head] >= label) {
            if (labels[head] < nearest) nearest = labels[head];
            continue;
          }
          const pushed = surplus < free ? surplus : free;
          const before = balances[head];
          surplus -= pushed;
          room[arc] = free - pushed;
          room[reverse[arc]] += pushed;
          balances[head] = before - pushed;
          if (before > 0 && before <= pushed) live[this.liveCount++] = head;
          if (before < 0 || before >= pushed) continue;
          queue[back] = head;
          if (++back === wrap) back = 0;
        }
        work += 3 + last - starts[unit];
        if (surplus === 0) break;
        relabels--;
        label = nearest === CUT_OFF ? CUT_OFF : nearest + 1;
        if (label === CUT_OFF) break;
      }
      labels[unit] = label;
      balances[unit] = -surplus;
    }
    this.work += 3 * work;
    return true;
  }
}
