import { clamp } from "./frame";

/** The positions of the corners of the convex hull, in order around it. Without `y`, the two ends. */
export function hullOf(x: Float64Array, y?: Float64Array): number[] {
  let [first, last] = [0, 0];
  for (let i = 1; i < x.length; i++) {
    if (x[i] < x[first] || (y && x[i] === x[first] && y[i] < y[first])) first = i;
    if (x[i] > x[last] || (y && x[i] === x[last] && y[i] > y[last])) last = i;
  }
  if (!y) return [first, last];
  // Quickhull: the point farthest beyond an edge is a corner, and splits the edge in two.
  const beyond = (a: number, b: number, among: number[]): number[] => {
    const outside: number[] = [];
    let [corner, most] = [-1, 0];
    for (const i of among) {
      const height = (x[b] - x[a]) * (y[i] - y[a]) - (y[b] - y[a]) * (x[i] - x[a]);
      if (!(height > 1e-12)) continue;
      outside.push(i);
      if (height > most) [corner, most] = [i, height];
    }
    return corner < 0 ? [a] : [...beyond(a, corner, outside), ...beyond(corner, b, outside)];
  };
  const all = Array.from(x, (_, i) => i);
  return [...beyond(first, last, all), ...beyond(last, first, all)];
}

/** Whether a place lies strictly inside corners that are in the order of `hullOf`. */
export function encloses(corners: number[][], [x, y]: number[]): boolean {
  if (y === undefined) return corners[0][0] < x && x < corners[1][0];
  return corners.every(([ax, ay], n) => {
    const [bx, by] = corners[(n + 1) % corners.length];
    return (bx - ax) * (y - ay) - (by - ay) * (x - ax) < 0;
  });
}

/** Those of some places, on one dimension or two, that are the corners of their hull. */
export function cornersOf(places: number[][]): number[][] {
  const [x, y] = places[0].map((_, k) => Float64Array.from(places, (place) => place[k]));
  return hullOf(x, y).map((n) => places[n]);
}

/** The nearest place on the outline through some corners; on one dimension, the nearer end. */
export function nearestOnOutline(corners: number[][], place: number[]): number[] {
  const [x, y] = place;
  const feet = corners.map(([ax, ay], n) => {
    if (y === undefined) return [ax];
    const [bx, by] = corners[(n + 1) % corners.length];
    const [dx, dy] = [bx - ax, by - ay];
    const part = clamp(((x - ax) * dx + (y - ay) * dy) / (dx ** 2 + dy ** 2) || 0, 0, 1);
    return [ax + part * dx, ay + part * dy];
  });
  return feet.reduce((a, b) => (distance(b, place) < distance(a, place) ? b : a));
}

export const distance = (a: number[], b: number[]): number =>
  Math.hypot(...a.map((at, k) => at - b[k]));
