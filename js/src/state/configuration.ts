import { group, range } from "d3-array";
import {
  applied,
  type Inverse,
  identity,
  invert,
  type Matrix,
  matrix,
  product,
  transposed,
} from "../math/matrix";
import type { ArrayPool } from "../math/pool";
import { remembered } from "../math/remembered";
import type { Numbers } from "../wire/messages";
import type { MapSet } from "./scene";

/** Sums over the points are weighted by this power of their masses. */
type Power = 0 | 1 | 2;

/** A list of points, in which one may occur many times, as in the cells of the residual plot. */
interface Gathered {
  /** Their unmoved coordinates, by dimension. */
  base: Numbers[];
  /** For each point, its positions in the list. */
  places: Map<number, number[]>;
  /** Room for their coordinates on one dimension. Allocating it costs more than filling it. */
  values: Float64Array;
}

/** What is worked out once from a set's unmoved points, so that no frame sums over them all. */
class Unmoved {
  readonly #grams = new Map<Power, Matrix>();
  readonly #parts = new WeakMap<Numbers, Gathered>();
  #sums: number[] | undefined;

  constructor(readonly set: MapSet) {}

  gathered(points: Numbers): Gathered {
    return remembered(this.#parts, points, () => ({
      base: this.set.base.map((values) => new Float64Array(points).map((i) => values[i])),
      places: group(range(points.length), (n) => points[n]),
      values: new Float64Array(points.length),
    }));
  }

  leftoverSums(): number[] {
    const { base, mass, leftover } = this.set;
    this.#sums ??= base.map((values) =>
      leftover ? weightedSum(values, leftover, mass, leftover.length) : 0,
    );
    return this.#sums;
  }

  gram(power: Power): Matrix {
    return remembered(this.#grams, power, () => {
      const { base, mass, active } = this.set;
      const ones = base[0];
      const weight = power === 0 ? ones : power === 1 ? mass : mass.map((value) => value * value);
      const upper = matrix(base.length, (a, b) =>
        b < a ? 0 : weightedSum(base[a], base[b], weight, active),
      );
      return matrix(base.length, (a, b) => upper[Math.min(a, b)][Math.max(a, b)]);
    });
  }
}

function weightedSum(x: Numbers, y: Numbers, weight: Numbers, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += x[i] * y[i] * weight[i];
  return sum;
}

/**
 * Where one set's points are, in standard coordinates with the trivial dimension in front:
 * a linear map of the unmoved points, except for the few that were put in place by hand. Solving
 * in this form costs nothing for each point.
 */
export class Configuration {
  readonly #inverses = new Map<Power, Inverse>();

  private constructor(
    private readonly unmoved: Unmoved,
    private readonly map: Matrix,
    private readonly placed: ReadonlyMap<number, number[]>,
  ) {}

  static of(set: MapSet): Configuration {
    return new Configuration(new Unmoved(set), identity(set.base.length), new Map());
  }

  /** The unmoved points under another map. */
  mapped(map: Matrix): Configuration {
    return new Configuration(this.unmoved, map, new Map());
  }

  withPoints(places: [point: number, place: number[]][]): Configuration {
    return new Configuration(this.unmoved, this.map, new Map([...this.placed, ...places]));
  }

  /** Where the map sends a point that was at the origin. */
  get origin(): number[] {
    return this.map[0];
  }

  /**
   * The inverse of the cross-products. A subset that keeps all its dimensions has fewer points
   * than coordinates. This is then the pseudo-inverse, which gives the least change.
   */
  inverse(power: Power): Inverse {
    const { active } = this.unmoved.set;
    return remembered(this.#inverses, power, () => invert(this.cross(this, power), active));
  }

  /** The sum of the points, each weighted by its mass and its leftover. */
  leftoverSums(): number[] {
    const { mass, leftover } = this.unmoved.set;
    const sums = applied(this.unmoved.leftoverSums(), this.map);
    for (const [i, place] of this.placed) {
      const weight = mass[i] * (leftover?.[i] ?? 0);
      for (const [k, at] of this.#mappedPoint(i).entries()) sums[k] += weight * (place[k] - at);
    }
    return sums;
  }

  minus(other: Configuration): Configuration {
    const less = (a: number[], b: number[]) => a.map((value, k) => value - b[k]);
    return new Configuration(
      this.unmoved,
      this.map.map((row, i) => less(row, other.map[i])),
      new Map(this.#placedIn(other).map((i) => [i, less(this.point(i), other.point(i))])),
    );
  }

  point(index: number): number[] {
    return this.placed.get(index) ?? this.#mappedPoint(index);
  }

  /** this' W other, where W holds a power of the masses. */
  cross(other: Configuration, power: Power): Matrix {
    const sums = product(transposed(this.map), product(this.unmoved.gram(power), other.map));
    for (const i of this.#placedIn(other)) {
      const weight = this.unmoved.set.mass[i] ** power;
      const [x, y] = [this.point(i), other.point(i)];
      const [mappedX, mappedY] = [this.#mappedPoint(i), other.#mappedPoint(i)];
      for (const [a, row] of sums.entries()) {
        for (let b = 0; b < row.length; b++) {
          row[b] += weight * (x[a] * y[b] - mappedX[a] * mappedY[b]);
        }
      }
    }
    return sums;
  }

  /** Every point on up to three dimensions. Supplementary points take the same linear map. */
  dimensions(dims: number[], pool?: ArrayPool<Float64Array>): Float64Array[] {
    const { base, count } = this.unmoved.set;
    const sums = dims.map(() => pool?.take(count) ?? new Float64Array(count));
    this.#solve(base, dims, sums);
    for (const [i, place] of this.placed) {
      for (const [n, dim] of dims.entries()) sums[n][i] = place[dim];
    }
    return sums;
  }

  /** Some active points on one dimension. The next call for those points overwrites them. */
  some(points: Numbers, dim: number): Float64Array {
    const { base, places, values } = this.unmoved.gathered(points);
    values.fill(0);
    for (const [k, column] of base.entries()) {
      if (this.map[k][dim]) addTerm(values, column, this.map[k][dim]);
    }
    for (const [i, place] of this.placed) {
      for (const n of places.get(i) ?? []) values[n] = place[dim];
    }
    return values;
  }

  /** A drag in one plane leaves most terms of the map at zero, and those are never read. */
  #solve(base: Numbers[], dims: number[], sums: Float64Array[]): void {
    const { map } = this;
    const used = range(1, base.length).filter((k) => dims.some((dim) => map[k][dim]));
    // Terms and sums are padded to three, with factors of zero.
    for (let done = 0; done < Math.max(used.length, 1); done += 3) {
      const terms = range(done, done + 3).map((n) => used[n]);
      const factors = range(3).flatMap((n) => [0, ...terms].map((k) => map[k]?.[dims[n]] ?? 0));
      const columns = terms.map((k) => base[k ?? used[done] ?? 0]);
      addTerms(sums, columns, new Float64Array(factors), done === 0);
    }
  }

  #mappedPoint(index: number): number[] {
    const start = this.unmoved.set.base.map((values) => values[index]);
    return applied(start, this.map);
  }

  #placedIn(other: Configuration): number[] {
    return [...new Set([...this.placed.keys(), ...other.placed.keys()])];
  }
}

function addTerm(sum: Float64Array, term: Numbers, factor: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * term[i];
}

/**
 * Adds three terms to each of three sums in one pass, because the time goes on walking the arrays.
 * `by` holds, for each sum, a constant and three factors. The first pass starts from the constant.
 */
function addTerms(sums: Float64Array[], terms: Numbers[], by: Float64Array, first: boolean): void {
  // A missing sum is written into `x`, and then overwritten by the value that belongs there.
  const [x, y = x, z = x] = sums;
  const [p, q, r] = terms;
  const [a0, a1, a2, a3, b0, b1, b2, b3, c0, c1, c2, c3] = by;
  for (let i = 0; i < x.length; i++) {
    const u = p[i];
    const v = q[i];
    const w = r[i];
    const start = first ? a0 : x[i];
    z[i] = (first ? c0 : z[i]) + c1 * u + c2 * v + c3 * w;
    y[i] = (first ? b0 : y[i]) + b1 * u + b2 * v + b3 * w;
    x[i] = start + a1 * u + a2 * v + a3 * w;
  }
}
