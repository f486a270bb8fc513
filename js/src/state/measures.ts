// How much a point makes of some dimensions, and how well they show it, before any move.

import type { MapSet, Point } from "./scene";

export function squaredLength(set: MapSet, i: number, dims: number[]): number {
  let sum = 0;
  for (const dim of dims) sum += (set.base[dim][i] * set.scale[dim]) ** 2;
  return sum;
}

/** A point's share of these dimensions' inertia; NaN for a supplementary one. */
export function contribution({ set, index }: Point, dims: number[]): number {
  let inertia = 0;
  for (const dim of dims) inertia += set.scale[dim] ** 2;
  const share = (set.weight[index] * squaredLength(set, index, dims)) / inertia;
  return index < set.active ? share : Number.NaN;
}

/** The sum of cos² on these dimensions; NaN where the method has none. */
export function quality({ set, index }: Point, dims: number[]): number {
  const whole = set.squaredDistance?.[index] ?? Number.NaN;
  return whole <= 1e-26 ? 0 : squaredLength(set, index, dims) / whole;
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
