/** A rectangle in pixels, by its middle. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** From a point to its label, in the order in which they are tried. y runs down the page. */
const DIRECTIONS = [
  [1, -1],
  [1, 0],
  [1, 1],
  [-1, -1],
  [0, -1],
  [-1, 0],
  [-1, 1],
  [0, 1],
  [-0.2, -1],
  [0.2, -1],
  [1, -0.4],
  [-1, -0.4],
];
const [NEAREST, STEP, FURTHEST] = [9, 8, 240];

function overlap(a: Box, b: Box): boolean {
  return 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
}

function holds(outer: Box, inner: Box): boolean {
  return (
    2 * Math.abs(outer.x - inner.x) <= outer.width - inner.width &&
    2 * Math.abs(outer.y - inner.y) <= outer.height - inner.height
  );
}

/**
 * Moves each label from its point to the nearest place in the frame where it covers no obstacle and no earlier label, and
 * where the line back to its point crosses no label. It is
 * undefined where there is no such place.
 */
export function placeLabels(labels: readonly Box[], obstacles: readonly Box[], frame: Box): (Box | undefined)[] {
  const taken = [...obstacles];
  const placed: Box[] = [];
  return labels.map((label) => {
    for (let distance = NEAREST; distance <= FURTHEST; distance += STEP) {
      for (const [across, down] of DIRECTIONS) {
        const reach = distance / Math.hypot(across, down);
        const corner = { x: label.x + across * reach, y: label.y + down * reach };
        const x = corner.x + (Math.sign(across) * label.width) / 2;
        const box = { ...label, x, y: corner.y + (Math.sign(down) * label.height) / 2 };
        if (!holds(frame, box) || taken.some((other) => overlap(box, other))) continue;
        const leader = along([label, corner]);
        if (leader.some((part) => placed.some((other) => overlap(part, other)))) continue;
        taken.push(box, ...leader);
        placed.push(box);
        return box;
      }
    }
    return undefined;
  });
}

/** Small boxes along a line, to keep labels off it. */
export function along(points: readonly { x: number; y: number }[]): Box[] {
  return points.slice(1).flatMap((to, at) => {
    const from = points[at];
    const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / STEP);
    return Array.from({ length: steps }, (_, step) => ({
      x: from.x + ((to.x - from.x) * step) / steps,
      y: from.y + ((to.y - from.y) * step) / steps,
      width: 2,
      height: 2,
    }));
  });
}
