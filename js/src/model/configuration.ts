import { applied, identity, invert, type Matrix, matrix, product, transposed } from "./matrix";
import type { Numbers } from "./messages";
import type { ArrayPool } from "./pool";
import type { MapSet } from "./scene";

type Power = 0 | 1 | 2;

/** A set's unmoved cross-products, which are the only sums over all its points. */
class Unmoved {
  private readonly grams = new Map<Power, Matrix>();

  private sums: number[] | undefined;

  constructor(readonly set: MapSet) {}

  leftoverSums(): number[] {
    const { base, mass, leftover } = this.set;
    this.sums ??= base.map((values) => {
      let sum = 0;
      if (leftover)
        for (let i = 0; i < leftover.length; i++) sum += mass[i] * leftover[i] * values[i];
      return sum;
    });
    return this.sums;
  }

  gram(power: Power): Matrix {
    const known = this.grams.get(power);
    if (known) return known;
    const { base, mass, active } = this.set;
    const weight = Float64Array.from(mass, (value) => value ** power);
    const upper = matrix(base.length, (a, b) => {
      if (b < a) return 0;
      const [x, y] = [base[a], base[b]];
      let sum = 0;
      for (let i = 0; i < active; i++) sum += x[i] * y[i] * weight[i];
      return sum;
    });
    const gram = matrix(base.length, (a, b) => upper[Math.min(a, b)][Math.max(a, b)]);
    this.grams.set(power, gram);
    return gram;
  }
}

/**
 * Where one set's points are, in standard coordinates with the trivial dimension in front:
 * a linear map of the unmoved points, except for the few that were put in place by hand. Solving
 * in this form costs nothing for each point.
 */
export class Configuration {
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
   * Of the cross-products. A subset that keeps all its dimensions has fewer points than
   * coordinates, and then this inverse gives the least change.
   */
  inverse(power: Power): { inverse: Matrix; condition: number } {
    return invert(this.cross(this, power), this.unmoved.set.active);
  }

  /** The sum of the points, each weighted by its mass and its leftover. */
  leftoverSums(): number[] {
    const { mass, leftover } = this.unmoved.set;
    const sums = applied(this.unmoved.leftoverSums(), this.map);
    for (const [i, place] of this.placed) {
      const weight = mass[i] * (leftover?.[i] ?? 0);
      for (const [k, at] of this.mappedPoint(i).entries()) sums[k] += weight * (place[k] - at);
    }
    return sums;
  }

  minus(other: Configuration): Configuration {
    const less = (a: number[], b: number[]) => a.map((value, k) => value - b[k]);
    return new Configuration(
      this.unmoved,
      this.map.map((row, i) => less(row, other.map[i])),
      new Map(this.placedIn(other).map((i) => [i, less(this.point(i), other.point(i))])),
    );
  }

  point(index: number): number[] {
    return this.placed.get(index) ?? this.mappedPoint(index);
  }

  /** this' W other, where W holds a power of the masses. */
  cross(other: Configuration, power: Power): Matrix {
    const sums = product(transposed(this.map), product(this.unmoved.gram(power), other.map));
    for (const i of this.placedIn(other)) {
      const weight = this.unmoved.set.mass[i] ** power;
      const [x, y] = [this.point(i), other.point(i)];
      const [mappedX, mappedY] = [this.mappedPoint(i), other.mappedPoint(i)];
      for (const [a, row] of sums.entries()) {
        for (let b = 0; b < row.length; b++) {
          row[b] += weight * (x[a] * y[b] - mappedX[a] * mappedY[b]);
        }
      }
    }
    return sums;
  }

  /** Every point on up to three dimensions. A supplementary one takes the same map. */
  dimensions(dims: number[], pool?: ArrayPool<Float64Array>): Float64Array[] {
    const { base, count } = this.unmoved.set;
    const sums = dims.map((dim) =>
      (pool?.take(count) ?? new Float64Array(count)).fill(this.map[0][dim]),
    );
    for (let k = 1; k < base.length; k += 5) {
      const terms = [k, k + 1, k + 2, k + 3, k + 4];
      const factors = [0, 1, 2].flatMap((n) => terms.map((term) => this.map[term]?.[dims[n]] ?? 0));
      const columns = terms.map((term) => base[term] ?? base[k]);
      if (factors.some(Boolean)) addTerms(sums, count, columns, new Float64Array(factors));
    }
    for (const [i, place] of this.placed) {
      for (const [n, dim] of dims.entries()) sums[n][i] = place[dim];
    }
    return sums;
  }

  /** Some active points on one dimension. */
  some(points: Numbers, dim: number): Float64Array {
    const values = new Float64Array(points.length);
    for (const [k, column] of this.unmoved.set.base.entries()) {
      const factor = this.map[k][dim];
      if (factor) for (let n = 0; n < points.length; n++) values[n] += factor * column[points[n]];
    }
    if (!this.placed.size) return values;
    return values.map((value, n) => this.placed.get(points[n])?.[dim] ?? value);
  }

  private mappedPoint(index: number): number[] {
    const start = this.unmoved.set.base.map((values) => values[index]);
    return applied(start, this.map);
  }

  private placedIn(other: Configuration): number[] {
    return [...new Set([...this.placed.keys(), ...other.placed.keys()])];
  }
}

/** Five terms of three sums in each pass, because the time goes on walking the arrays. */
function addTerms(sums: Float64Array[], count: number, terms: Numbers[], by: Float64Array): void {
  const [x, y = x, z = x] = sums;
  const [p, q, r, s, t] = terms;
  const [a0, a1, a2, a3, a4, b0, b1, b2, b3, b4, c0, c1, c2, c3, c4] = by;
  for (let i = 0; i < count; i++) {
    const v0 = p[i];
    const v1 = q[i];
    const v2 = r[i];
    const v3 = s[i];
    const v4 = t[i];
    x[i] += a0 * v0 + a1 * v1 + a2 * v2 + a3 * v3 + a4 * v4;
    y[i] += b0 * v0 + b1 * v1 + b2 * v2 + b3 * v3 + b4 * v4;
    z[i] += c0 * v0 + c1 * v1 + c2 * v2 + c3 * v3 + c4 * v4;
  }
}
