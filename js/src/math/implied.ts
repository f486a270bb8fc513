// The likeliest counts that would put a point in another place, and the places that the data allow.
// ca_widgets/analysis/implied.py is the authority; this copy answers in every frame of a drag.

import { extent } from "d3-array";
import { encloses, hullOf } from "./hull";
import { applied, invert } from "./matrix";

export interface ImpliedCounts {
  countOf(cell: number): number;
  /** G², of the observed counts against these. */
  statistic: number;
  dof: number;
  pValue: number;
  /** How many of the observed would have to be in another cell. */
  changed: number;
  /** The cell that gains most. */
  chief: number;
}

/** Of chi-square at 95%, on one and on two degrees of freedom. */
export const QUANTILES = [3.841458820694124, 5.991464547107979];
/**
 * Empty cells are given some weight, which is divided by ten in each round until it is this small.
 * In the limit, an empty cell gets a count only if the target cannot be reached without one.
 */
const LEAST_EMPTY_WEIGHT = 1e-8;
/** The number of corners with which a region is drawn. */
const DIRECTIONS = 72;

/** A line of counts as a multinomial sample, whose point is the average of fixed vertices. */
export class Multinomial {
  /** The corners of all that the point can reach; none on more than two dimensions. */
  readonly reach: number[][];
  /** The cells at those corners. */
  readonly hull: number[] | null;
  /** Where the observed counts put the point. */
  readonly centre: number[];
  /** How many cells hold a count. They come first in `cells`. */
  readonly filled: number;
  private readonly total: number;
  /** The cells that can hold a count: those that do, and the empty ones at the corners. */
  private readonly cells: number[];
  private readonly weights: Float64Array;
  /** Always three, with zeros for a dimension that is not asked about. */
  readonly #axes: Float64Array[];
  private readonly divisors: Float64Array;
  /** The places in `cells` of the corners, where any step changes the divisors least and most. */
  private readonly corners: number[];
  /** Written again by each answer. */
  readonly #solved: Float64Array;
  /** The dual's last solution and its target, from which the next frame starts. */
  #tilt = [0, 0, 0];
  #target = [0, 0, 0];

  /** `vertices` is by dimension, and `unit` is the weight of one observation. */
  constructor(
    readonly counts: Float64Array,
    readonly vertices: Float64Array[],
    readonly unit = 1,
  ) {
    const all = Array.from(counts, (_, j) => j);
    const corners = vertices.length > 2 ? null : hullOf(vertices[0], vertices[1]);
    this.hull = corners;
    this.reach = corners?.map((j) => vertices.map((values) => values[j])) ?? [];
    const filled = all.filter((j) => counts[j] > 0);
    this.filled = filled.length;
    this.cells = filled.concat((corners ?? all).filter((j) => !counts[j]));
    this.total = counts.reduce((sum, count) => sum + count, 0);
    const { cells, total } = this;
    const each = (value: (j: number) => number) => new Float64Array(cells.map(value));
    this.weights = each((j) => counts[j] / total);
    this.#axes = [0, 1, 2].map((k) => each((j) => vertices[k]?.[j] ?? 0));
    this.centre = vertices.map((at) => counts.reduce((sum, n, j) => sum + n * at[j], 0) / total);
    this.divisors = new Float64Array(cells.length);
    this.corners = corners?.map((j) => cells.indexOf(j)) ?? all;
    this.#solved = new Float64Array(counts.length);
  }

  /** `null` if no counts can put the point at these principal coordinates. */
  implied(target: number[]): ImpliedCounts | null {
    const { cells, weights, divisors, filled, total } = this;
    const dof = target.length;
    // A point with few filled cells lies on the very edge of its reach.
    if (target.every((at, k) => Math.abs(at - this.centre[k]) < 1e-12)) {
      return { countOf: (j) => this.counts[j], statistic: 0, dof, pValue: 1, changed: 0, chief: 0 };
    }
    if (this.reach.length && !encloses(this.reach, target)) return null;
    const empty = cells.length - filled;
    const settle = (share: number, steps: number, from?: number[]) => {
      weights.fill(share / empty, filled);
      return this.#maximise(target, steps, from);
    };
    // Start from the last frame's tilt, rescaled to give the same profile about the new target.
    // Without the rescaling, a divisor could start out negative.
    const shift = target.reduce((sum, at, k) => sum + this.#tilt[k] * (at - this.#target[k]), 1);
    const start = this.#tilt.map((value) => value / shift);
    this.#target = target;
    if (!(shift > 0 && settle(LEAST_EMPTY_WEIGHT, 30, start))) {
      settle(1, 200, [0, 0, 0]);
      for (let share = 0.1; empty && share > LEAST_EMPTY_WEIGHT / 2; share /= 10)
        settle(share, 200);
    }
    let sum = 0;
    for (let n = 0; n < cells.length; n++) sum += weights[n] / divisors[n];
    if (!(Math.abs(sum - 1) < 1e-5)) return null;
    const counts = this.#solved;
    let logs = 0;
    let changed = 0;
    let most = 0;
    let chief = 0;
    for (let n = 0; n < cells.length; n++) {
      const share = n < filled || divisors[n] < 1e-2 ? weights[n] / (divisors[n] * sum) : 0;
      const gain = n < filled ? share - weights[n] : share;
      counts[cells[n]] = share * total;
      changed += Math.abs(gain);
      if (n < filled) logs += weights[n] * Math.log(divisors[n]);
      if (gain > most) {
        most = gain;
        chief = cells[n];
      }
    }
    const statistic = Math.max((2 * total * logs) / this.unit, 0);
    const pValue = tail(dof, statistic);
    return {
      countOf: (j) => counts[j],
      statistic,
      dof,
      pValue,
      changed: (total * changed) / 2,
      chief,
    };
  }

  /**
   * The outline of the 95% region: two ends, or a convex polygon. The place farthest along a
   * direction has the profile counts / (gap + depth below the top corner), so the gap is bisected.
   */
  region(): number[][] {
    const { weights, filled, vertices, reach } = this;
    const [x, y] = this.#axes;
    const budget = (QUANTILES[vertices.length - 1] * this.unit) / (2 * this.total);
    const count = vertices.length > 1 ? DIRECTIONS : 2;
    return Array.from({ length: count }, (_, turn) => {
      const angle = Math.PI * (1 + (2 * turn) / count);
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const height = ([across, up = 0]: number[]) => cos * across + sin * up;
      const top = reach.reduce((a, b) => (height(b) > height(a) ? b : a));
      const tilted = (logGap: number) => {
        const [steepness, summit] = [Math.exp(-logGap), height(top)];
        let [sum, logs, across, up] = [0, 0, 0, 0];
        for (let n = 0; n < filled; n++) {
          const ratio = 1 + Math.max(summit - cos * x[n] - sin * y[n], 0) * steepness;
          const share = weights[n] / ratio;
          sum += share;
          across += share * x[n];
          up += share * y[n];
          logs += weights[n] * Math.log(ratio);
        }
        return { spent: logs + Math.log(sum), place: [across / sum, up / sum] };
      };
      let [low, high] = [-25, 25];
      for (let step = 0; step < 24; step++) {
        const middle = (low + high) / 2;
        if (tilted(middle).spent > budget) low = middle;
        else high = middle;
      }
      // If some G² is left over, move counts to the top corner. That happens when it is an empty cell.
      const { spent, place } = tilted(high);
      const kept = Math.exp(spent - budget);
      return top.map((corner, k) => kept * place[k] + (1 - kept) * corner);
    });
  }

  /**
   * Damped Newton steps on the sum of the weights times the logarithms of the divisors, which are
   * 1 + tilt · (vertex − target). They start at the tilt `from`, if given.
   * Returns whether they converged.
   */
  #maximise(target: number[], steps: number, from?: number[]): boolean {
    const { divisors, corners } = this;
    const [x, y, z] = this.#axes;
    const [u, v = 0, w = 0] = target;
    if (from) {
      divisors.fill(1);
      this.#tilt = [0, 0, 0];
    }
    let way = from ?? [0, 0, 0];
    for (let step = 0; step < steps && way.every(Number.isFinite); step++) {
      const [a, b, c] = way;
      const growth = (n: number) =>
        (a * (x[n] - u) + b * (y[n] - v) + c * (z[n] - w)) / divisors[n];
      const [least = 0, most = 0] = extent(corners, growth);
      // A Newton step always gains while no divisor loses over two thirds, so no line search is needed.
      const part = step === 0 ? 1 : Math.min(1, 0.65 / Math.max(-least, 0));
      const taken = way.map((value) => part * value);
      this.#tilt = this.#tilt.map((value, k) => value + taken[k]);
      way = this.#advance(taken, target);
      // What error is left is about the square of this step.
      if (step && Math.max(most, -least) < 1e-4) return true;
    }
    return false;
  }

  /** Adds to the tilt, and finds the next Newton step, in one pass over the cells. */
  #advance([a, b, c]: number[], target: number[]): number[] {
    const { weights, divisors } = this;
    const [x, y, z] = this.#axes;
    const [u, v = 0, w = 0] = target;
    let [gx, gy, gz, xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let n = 0; n < weights.length; n++) {
      const dx = x[n] - u;
      const dy = y[n] - v;
      const dz = z[n] - w;
      divisors[n] += a * dx + b * dy + c * dz;
      const over = 1 / divisors[n];
      const first = weights[n] * over;
      const second = first * over;
      gx += first * dx;
      gy += first * dy;
      xx += second * dx * dx;
      xy += second * dx * dy;
      yy += second * dy * dy;
      if (!dz) continue;
      gz += first * dz;
      xz += second * dx * dz;
      yz += second * dy * dz;
      zz += second * dz * dz;
    }
    const curvature = [
      [xx, xy, xz],
      [xy, yy, yz],
      [xz, yz, zz],
    ];
    return applied([gx, gy, gz], invert(curvature, target.length).inverse);
  }
}

/** The chance of a larger χ², by the series of the incomplete gamma function. */
export function tail(dof: number, statistic: number): number {
  const [shape, x] = [dof / 2, statistic / 2];
  if (x > 40) return 0;
  let gamma = dof % 2 ? Math.sqrt(Math.PI) : 1;
  for (let factor = shape; factor > 0; factor--) gamma *= factor;
  let sum = 0;
  for (let term = 1, n = 1; term > 1e-17 * sum; term *= x / (shape + n++)) sum += term;
  return Math.max(1 - (sum * x ** shape * Math.exp(-x)) / gamma, 0);
}
