// How much a point makes of some dimensions, and how well they show it, before any move.

import type { MapSet, Point } from "./scene";

/** A dimension by its number; or an axis of a tilted plane, by its part in each dimension. */
export type Direction = number | number[];

/** A point's principal coordinate. */
function along({ base, scale }: MapSet, i: number, direction: Direction): number {
  if (typeof direction === "number") return base[direction][i] * scale[direction];
  let sum = 0;
  for (let k = 0; k < direction.length; k++) sum += direction[k] * base[k + 1][i] * scale[k + 1];
  return sum;
}

function inertiaAlong({ scale }: MapSet, direction: Direction): number {
  if (typeof direction === "number") return scale[direction] ** 2;
  let sum = 0;
  for (let k = 0; k < direction.length; k++) sum += (direction[k] * scale[k + 1]) ** 2;
  return sum;
}

export function squaredLength(set: MapSet, i: number, directions: Direction[]): number {
  let sum = 0;
  for (const direction of directions) sum += along(set, i, direction) ** 2;
  return sum;
}

/** A point's share of the inertia in these directions; NaN for a supplementary one. */
export function contribution({ set, index }: Point, directions: Direction[]): number {
  let inertia = 0;
  for (const direction of directions) inertia += inertiaAlong(set, direction);
  const share = (set.weight[index] * squaredLength(set, index, directions)) / inertia;
  return index < set.active ? share : Number.NaN;
}

/** The sum of cos² in these directions; NaN where the method has none. */
export function quality({ set, index }: Point, directions: Direction[]): number {
  const whole = set.squaredDistance?.[index] ?? Number.NaN;
  return whole <= 1e-26 ? 0 : squaredLength(set, index, directions) / whole;
}

/** The `most` accepted positions with the largest values, largest first. */
export function largest(
  values: ArrayLike<number>,
  most: number,
  accept: (i: number) => boolean = () => true,
): number[] {
  let best: number[] = [];
  let floor = Number.NEGATIVE_INFINITY;
  const trim = () => best.sort((a, b) => values[b] - values[a] || a - b).slice(0, most);
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] > floor && accept(i))) continue;
    if (best.push(i) > 2 * most) {
      best = trim();
      floor = values[best[most - 1]];
    }
  }
  return trim();
}
