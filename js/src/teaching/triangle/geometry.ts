// Profiles of three parts as points of a plane.
// ca_widgets/widgets/teaching/geometry.py is its twin.

import { sum } from "d3-array";
import type { At } from "../../math/frame";
import type { TriangleSubject } from "../../wire/messages";

type Profiles = Pick<TriangleSubject, "profiles" | "mass">;

const DEGREE = Math.PI / 180;

export const direction = (angle: number): At => ({
  x: Math.cos(angle * DEGREE),
  y: Math.sin(angle * DEGREE),
});

/** The angle, from 0 up to 180 degrees, of the axis through the origin and a place. */
export const angleTo = ({ x, y }: At): number => (Math.atan2(y, x) / DEGREE + 180) % 180;

/** The foot of the perpendicular from a place to the axis. */
export function projected(place: At, angle: number): At {
  const { x, y } = direction(angle);
  const along = place.x * x + place.y * y;
  return { x: along * x, y: along * y };
}

const mixture = (shares: number[], places: At[]): At => ({
  x: sum(places, ({ x }, j) => shares[j] * x),
  y: sum(places, ({ y }, j) => shares[j] * y),
});

/**
 * The plane in which a squared difference in column j counts 1 / c_j ** stretch times, with the
 * average profile at the origin. The first two corners make the base, and the third is above it.
 */
export class Geometry {
  /** The average profile, which is the columns' masses. */
  readonly average: number[];
  readonly weights: number[];
  readonly corners: At[];
  readonly points: At[];
  /** The spread in all directions together; at a stretch of 1, the total inertia. */
  readonly total: number;
  /** The angle of the axis that captures most. */
  readonly best: number;
  readonly #mass: number[];

  constructor({ profiles, mass }: Profiles, stretch: number) {
    this.#mass = mass;
    this.average = [0, 1, 2].map((j) => sum(profiles, (profile, i) => mass[i] * profile[j]));
    this.weights = this.average.map((share) => share ** -stretch);
    const [first, second, third] = this.weights;
    // The side between two corners has a squared length of the sum of their weights.
    const base = Math.sqrt(first + second);
    const corners = [
      { x: 0, y: 0 },
      { x: base, y: 0 },
      { x: first / base, y: Math.sqrt(third + (first * second) / (first + second)) },
    ];
    const centre = mixture(this.average, corners);
    this.corners = corners.map(({ x, y }) => ({ x: x - centre.x, y: y - centre.y }));
    this.points = profiles.map((profile) => this.place(profile));
    const [across, up] = [this.captured(0), this.captured(90)];
    const together = sum(this.points, ({ x, y }, i) => mass[i] * x * y);
    this.total = across + up;
    this.best = (Math.atan2(2 * together, across - up) / 2 / DEGREE + 180) % 180;
  }

  /** A profile lies at the average of the corners, weighted by its shares. */
  place(profile: number[]): At {
    return mixture(profile, this.corners);
  }

  /** The mass-weighted sum of the squared positions along an axis through the origin. */
  captured(angle: number): number {
    const axis = direction(angle);
    return sum(this.points, ({ x, y }, i) => this.#mass[i] * (x * axis.x + y * axis.y) ** 2);
  }

  /** Whether no axis does better, to the nearest degree. */
  isBest(angle: number): boolean {
    return this.captured(angle) >= this.captured(this.best + 0.5) - 1e-12 * this.total;
  }
}
