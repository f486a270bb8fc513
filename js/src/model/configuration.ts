import { applied, identity, type Matrix, matrix, product, transposed } from "./matrix";
import type { PointSet } from "./scene";
import type { Numbers } from "./wire";

type Power = 0 | 1 | 2;

/** A set's unmoved cross-products, which are the only sums over all its points. */
class Unmoved {
  private readonly grams = new Map<Power, Matrix>();

  constructor(readonly set: PointSet) {}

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
 * Where one set's active points are, in standard coordinates with the trivial dimension in front:
 * a linear map of the unmoved points, except for the few that were put in place by hand. Solving
 * in this form costs nothing for each point.
 */
export class Configuration {
  private constructor(
    private readonly unmoved: Unmoved,
    private readonly map: Matrix,
    private readonly placed: ReadonlyMap<number, number[]>,
  ) {}

  static of(set: PointSet): Configuration {
    return new Configuration(new Unmoved(set), identity(set.base.length), new Map());
  }

  /** The unmoved points under another map. */
  mapped(map: Matrix): Configuration {
    return new Configuration(this.unmoved, map, new Map());
  }

  withPoint(point: number, place: number[]): Configuration {
    return new Configuration(this.unmoved, this.map, new Map(this.placed).set(point, place));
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

  /** Every active point on one dimension, with room after them for the supplementary ones. */
  dimension(dim: number): Float64Array {
    const { base, active, count } = this.unmoved.set;
    const values = new Float64Array(count).fill(this.map[0][dim]);
    // Four terms a pass, because the time goes on walking `values`, not on multiplying.
    for (let k = 1; k < base.length; k += 4) {
      const terms = [k, k + 1, k + 2, k + 3];
      const columns = terms.map((term) => base[term] ?? base[0]);
      const factors = terms.map((term) => this.map[term]?.[dim] ?? 0);
      addTerms(values, active, columns, factors);
    }
    for (const [i, place] of this.placed) values[i] = place[dim];
    return values;
  }

  private mappedPoint(index: number): number[] {
    const start = this.unmoved.set.base.map((values) => values[index]);
    return applied(start, this.map);
  }

  private placedIn(other: Configuration): number[] {
    return [...new Set([...this.placed.keys(), ...other.placed.keys()])];
  }
}

function addTerms(sums: Float64Array, count: number, columns: Numbers[], factors: number[]): void {
  const [w, x, y, z] = columns;
  const [a, b, c, d] = factors;
  for (let i = 0; i < count; i++) sums[i] += a * w[i] + b * x[i] + c * y[i] + d * z[i];
}
