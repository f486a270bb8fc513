// Planes other than those of two dimensions. ca_widgets/analysis/planes.py is the authority for
// `rotated` and `facing`, and both copies pass tests/reference/planes.json.

import { maxIndex, range, sum } from "d3-array";
import { clamp } from "./frame";
import { eigen, matrix, product } from "./matrix";

/** For each kept dimension, its part in the plane's two axes. The two columns are orthonormal. */
export type Plane = [number, number][];
type Vector = number[];

/** A smaller entry of a plane is rounding error. */
const NEGLIGIBLE = 1e-9;
/** A point lies in a plane if less than this share of its length is hidden. */
const LEAST_HIDDEN = 1e-7;

const dot = (a: Vector, b: Vector) => a.reduce((total, value, k) => total + value * b[k], 0);
const lengthOf = (a: Vector) => Math.sqrt(dot(a, a));
const times = (a: Vector, factor: number) => a.map((value) => value * factor);
const unit = (a: Vector) => times(a, 1 / lengthOf(a));
const without = (a: Vector, direction: Vector) => {
  const along = dot(a, direction);
  return a.map((value, k) => value - along * direction[k]);
};

export const axesOf = (plane: Plane): Vector[] => [0, 1].map((a) => plane.map((row) => row[a]));

/** The axes are made orthonormal again, so that rounding error does not build up over many turns. */
function planeFrom(first: Vector, second: Vector): Plane {
  const x = unit(first);
  const y = unit(without(second, x));
  const tidy = (value: number) => (Math.abs(value) < 1e-14 ? 0 : value);
  return x.map((value, k) => [tidy(value), tidy(y[k])]);
}

/** The plane of two dimensions, which are numbered from 1. */
export function planeOfDimensions([first, second]: number[], kept: number): Plane {
  return range(1, kept + 1).map((dim) => [Number(dim === first), Number(dim === second)]);
}

/** The dimensions that have a part in a plane. A tilted plane has more than two. */
export function dimsIn(plane: Plane): number[] {
  return plane.flatMap((row, k) => (row.some((part) => Math.abs(part) > NEGLIGIBLE) ? k + 1 : []));
}

/** With its points turned anticlockwise. */
export function rotated(plane: Plane, degrees: number): Plane {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
  return planeFrom(
    plane.map(([x, y]) => x * cos - y * sin),
    plane.map(([x, y]) => x * sin + y * cos),
  );
}

/** The first axis runs through the point, and the second holds the most inertia across it. */
export function facing(point: Vector, eigenvalues: Vector, start: Plane): Plane {
  const first = unit(point);
  const second = widestAcross([first], eigenvalues);
  // Of its two directions, take the one that does not mirror the plane that we start from.
  const [x, y] = axesOf(start);
  let handedness = dot(x, first) * dot(y, second) - dot(y, first) * dot(x, second);
  if (Math.abs(handedness) < NEGLIGIBLE) handedness = second[maxIndex(second, Math.abs)];
  return planeFrom(first, times(second, Math.sign(handedness)));
}

/** The direction that holds most inertia, at right angles to some orthonormal ones. */
function widestAcross(taken: Vector[], eigenvalues: Vector): Vector {
  const size = eigenvalues.length;
  const along = matrix(size, (i, j) => sum(taken, (each) => each[i] * each[j]));
  const across = matrix(size, (i, j) => Number(i === j) - along[i][j]);
  const spread = product(
    across.map((row) => row.map((value, k) => (value * eigenvalues[k]) / eigenvalues[0])),
    across,
  );
  // Taking the given directions below zero keeps them last, even if no inertia is left across them.
  const { values, vectors } = eigen(matrix(size, (i, j) => spread[i][j] - along[i][j]));
  return vectors[maxIndex(values)];
}

/**
 * A plane that is being tilted by one point. The rotation stays in the space of three dimensions
 * that holds the plane and the point's hidden part.
 */
export class Tilt {
  /** The point's whole length, beyond which no plane can show it. */
  readonly reach: number;
  /** The plane's two axes and the way towards the viewer, from which the rotation is reckoned. */
  #axes: Vector[];
  /** The point's direction as it was last shown: across, up and towards the viewer. */
  #shown: Vector | null = null;

  constructor(
    plane: Plane,
    private readonly point: Vector,
    eigenvalues: Vector,
  ) {
    const [x, y] = axesOf(plane);
    const hidden = without(without(point, x), y);
    this.reach = lengthOf(point);
    if (point.length === 2) this.#axes = [x, y, [0, 0]];
    else if (lengthOf(hidden) > LEAST_HIDDEN * this.reach) this.#axes = [x, y, unit(hidden)];
    else this.#axes = [x, y, widestAcross([x, y], eigenvalues)];
  }

  /**
   * The plane that shows the point at this place, or as near as it can, by the least rotation.
   * The point turns by at most so many radians from where the last call left it.
   */
  to(place: Vector, mostRadians = Math.PI): { plane: Plane; arrived: boolean } {
    const from = unit(this.#axes.map((axis) => dot(axis, this.point)));
    const last = this.#shown ?? from;
    const wanted = this.#directionFor(place) ?? last;
    const arrived = Math.acos(clamp(dot(last, wanted), -1, 1)) <= mostRadians;
    const to = arrived ? wanted : towards(last, wanted, mostRadians);
    const axes = leastRotation(from, to).map((row) =>
      this.point.map((_, k) => sum(row, (part, n) => part * this.#axes[n][k])),
    );
    this.#shown = to;
    // Near half a turn, the least rotation swings about at a touch. Reckon from here on instead.
    if (dot(from, to) < 0) this.#axes = axes;
    return { plane: planeFrom(axes[0], axes[1]), arrived };
  }

  #directionFor(place: Vector): Vector | null {
    const out = lengthOf(place) / this.reach;
    // With two dimensions nothing is hidden, so the point keeps to its circle.
    if (out >= 1 || this.point.length === 2) return out > 0 ? [...unit(place), 0] : null;
    return [...times(place, 1 / this.reach), Math.sqrt(1 - out ** 2)];
  }
}

/** So many radians along the shortest arc between two unit vectors. Opposite ones go round the plane. */
function towards(from: Vector, to: Vector, radians: number): Vector {
  const aside = without(to, from);
  const way = lengthOf(aside) > NEGLIGIBLE ? unit(aside) : [-from[1], from[0], 0];
  return from.map((value, k) => value * Math.cos(radians) + way[k] * Math.sin(radians));
}

/** The 3 × 3 rotation that carries one unit vector to another, about the axis across both. */
function leastRotation(from: Vector, to: Vector): Vector[] {
  const cos = dot(from, to);
  // Opposite vectors both lie in the plane, which then makes half a turn.
  if (cos < -1 + 1e-12) return matrix(3, (i, j) => (i !== j ? 0 : i < 2 ? -1 : 1));
  const both = from.map((value, k) => value + to[k]);
  return matrix(
    3,
    (i, j) => Number(i === j) + 2 * to[i] * from[j] - (both[i] * both[j]) / (1 + cos),
  );
}
