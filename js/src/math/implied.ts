// The likeliest counts that would put a point in another place, and the places that the data allow.
// ca_widgets/analysis/implied.py is the authority; this copy answers in every frame of a drag.

import { extent, sum } from "d3-array";
import { cornersOf, encloses, hullOf } from "./hull";
import { applied, invert } from "./matrix";

export interface ImpliedCounts {
  countOf(cell: number): number;
  /** G², of the observed counts against these. */
  statistic: number;
  dof: number;
  pValue: number;
  /** The cells' gains or their losses, whichever are more. Without locks the two are equal. */
  changed: number;
  /** The cell that gains most; with locks, the one that changes most. */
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

/**
 * A line of counts as a multinomial sample, whose point is the average of fixed vertices. If some
 * cells are locked, the others are Poisson counts, and the total changes with them.
 */
export class Multinomial {
  /** The corners of all that the point can reach; none on more than two dimensions. */
  readonly reach: number[][];
  /** The cells at the corners of those that may change. */
  readonly hull: number[] | null;
  /** Where the observed counts put the point. */
  readonly centre: number[];
  /** How many cells that may change hold a count. They come first in `cells`. */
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
  /** How many cells are locked, their share of the total, and the average of their vertices on three axes. */
  readonly #locked: { cells: number; share: number; centre: number[] };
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
    locked: number[] = [],
  ) {
    const isLocked = new Set(locked);
    const free = Array.from(counts, (_, j) => j).filter((j) => !isLocked.has(j));
    const placeOf = (j: number) => vertices.map((values) => values[j]);
    const [x, y] = vertices.map((values) => new Float64Array(free.map((j) => values[j])));
    const corners = vertices.length > 2 ? null : hullOf(x, y).map((n) => free[n]);
    this.hull = corners;
    const filled = free.filter((j) => counts[j] > 0);
    this.filled = filled.length;
    this.cells = filled.concat([...new Set(corners ?? free)].filter((j) => !counts[j]));
    this.total = counts.reduce((sum, count) => sum + count, 0);
    const { cells, total } = this;
    const kept = sum(locked, (j) => counts[j]);
    const centre = [0, 1, 2].map(
      (k) => sum(locked, (j) => counts[j] * (vertices[k]?.[j] ?? 0)) / (kept || 1),
    );
    this.#locked = { cells: locked.length, share: kept / total, centre };
    this.reach = corners?.map(placeOf) ?? [];
    // As the other cells dwindle, the point goes to the average of the locked ones.
    if (corners && kept) this.reach = cornersOf([...this.reach, centre.slice(0, vertices.length)]);
    const each = (value: (j: number) => number) => new Float64Array(cells.map(value));
    this.weights = each((j) => counts[j] / total);
    this.#axes = [0, 1, 2].map((k) => each((j) => vertices[k]?.[j] ?? 0));
    this.centre = vertices.map((at) => counts.reduce((sum, n, j) => sum + n * at[j], 0) / total);
    this.divisors = new Float64Array(cells.length);
    this.corners = corners?.map((j) => cells.indexOf(j)) ?? [...cells.keys()];
    this.#solved = Float64Array.from(counts);
  }

  get hasLocks(): boolean {
    return this.#locked.cells > 0;
  }

  /** `null` if no counts can put the point at these principal coordinates. */
  implied(target: number[]): ImpliedCounts | null {
    const { cells, weights, divisors, filled, total } = this;
    const dof = Math.min(target.length, cells.length);
    // A point with few filled cells lies on the very edge of its reach.
    if (target.every((at, k) => Math.abs(at - this.centre[k]) < 1e-12)) {
      return { countOf: (j) => this.counts[j], statistic: 0, dof, pValue: 1, changed: 0, chief: 0 };
    }
    // One cell alone moves the point along a line, which encloses nothing.
    if (this.reach.length > target.length && !encloses(this.reach, target)) return null;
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
    let share = 0;
    for (let n = 0; n < cells.length; n++) share += weights[n] / divisors[n];
    const keepsTotal = !this.#locked.share;
    if (!(keepsTotal ? Math.abs(share - 1) < 1e-5 : this.#reaches(target, share))) return null;
    const scale = keepsTotal ? 1 / share : 1;
    const counts = this.#solved;
    let [logs, gained, lost, most, chief] = [0, 0, 0, 0, 0];
    for (let n = 0; n < cells.length; n++) {
      const implied = n < filled || divisors[n] < 1e-2 ? (scale * weights[n]) / divisors[n] : 0;
      const gain = n < filled ? implied - weights[n] : implied;
      counts[cells[n]] = implied * total;
      if (gain > 0) gained += gain;
      else lost -= gain;
      if (n < filled) logs += weights[n] * Math.log(divisors[n] / scale);
      const size = keepsTotal ? gain : Math.abs(gain);
      if (size > most) {
        most = size;
        chief = cells[n];
      }
    }
    const statistic = Math.max((2 * total * (logs + gained - lost)) / this.unit, 0);
    const [pValue, changed] = [tail(dof, statistic), total * Math.max(gained, lost)];
    return { countOf: (j) => counts[j], statistic, dof, pValue, changed, chief };
  }

  /** Whether the last solution, whose free cells have this share, puts the point at the target. */
  #reaches(target: number[], share: number): boolean {
    const { weights, divisors } = this;
    const locked = this.#locked;
    return target.every((at, k) => {
      let moment = locked.share * locked.centre[k];
      for (const [n, place] of this.#axes[k].entries())
        moment += (weights[n] / divisors[n]) * place;
      return Math.abs(moment / (share + locked.share) - at) < 1e-7;
    });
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
   * 1 + tilt · (vertex − target). Locked cells add a term that is linear in the tilt. The steps
   * start at the tilt `from`, if given. Returns whether they converged.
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
    const { share, centre } = this.#locked;
    let [gx, gy, gz] = [u, v, w].map((at, k) => share * (centre[k] - at));
    let [xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0];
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
    return applied(
      [gx, gy, gz],
      invert(curvature, Math.min(target.length, weights.length)).inverse,
    );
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
