// The axes move under a point whose counts change, so it lands beside the place that was asked of
// the first map. This looks for the place to ask, so that it lands under the pointer.

import { sum } from "d3-array";
import { distance } from "../../math/hull";
import { applied, invert, matrix } from "../../math/matrix";

/** A place on the first map, and where its counts put the point on theirs. Both are in pixels. */
export interface Trial {
  asked: number[];
  landed: number[];
}

export interface Course<T extends Trial> {
  /** The trial at this place, or at the nearest one within reach. It goes on from `last`. */
  attempt(asked: number[], last: T): T | null;
  /** How many pixels the point that moves most goes between two trials. */
  motion(from: T, to: T): number;
  /** A place well within reach. */
  inside: number[];
}

/**
 * What a pixel between the asked place and the pointer costs, against one between the landing and
 * the pointer. Without it, the counts would go to extremes to gain a pixel or two.
 */
const RESTRAINT = 0.1;
/** With longer steps, two axes that turn into each other would seem to have changed places. */
const LONGEST_STEP = 30;
const SHORTEST_STEP = 0.05;
const PROBE = 0.02;

/**
 * Up to so many Gauss–Newton steps towards the pointer, in which no point goes more than
 * `allowance` pixels. It has `arrived` if no further step would help.
 */
export function pursue<T extends Trial>(
  course: Course<T>,
  start: T,
  pointer: number[],
  steps: number,
  allowance = Number.POSITIVE_INFINITY,
): { trial: T; arrived: boolean } {
  const cost = ({ asked, landed }: T) =>
    distance(landed, pointer) ** 2 + (RESTRAINT * distance(asked, pointer)) ** 2;
  let trial = start;
  let left = allowance;
  for (let step = 0; step < steps && left > 1; step++) {
    const way = distance(trial.landed, pointer) > 0.3 && newtonStep(course, trial, pointer);
    if (!way) return { trial, arrived: true };
    const length = Math.hypot(...way);
    let part = Math.min(1, LONGEST_STEP / length);
    let better: T | null = null;
    while (!better && part * length > SHORTEST_STEP) {
      const asked = trial.asked.map((at, k) => at + part * way[k]);
      const next = course.attempt(asked, trial);
      const motion = next ? course.motion(trial, next) : 0;
      if (next && motion <= left && cost(next) < cost(trial) - 0.01) {
        better = next;
        left -= motion;
      }
      part *= Math.min(0.4, (0.9 * left) / motion);
    }
    if (!better) return { trial, arrived: left === allowance };
    trial = better;
  }
  return { trial, arrived: false };
}

/** From the landing's slopes, which are measured inwards, since beyond the edge there are none. */
function newtonStep<T extends Trial>(course: Course<T>, trial: T, pointer: number[]) {
  const { asked, landed } = trial;
  const slopes = asked.map((at, k) => {
    const by = at < course.inside[k] ? PROBE : -PROBE;
    const probe = course.attempt(asked.with(k, at + by), trial);
    return landed.map((place, n) => (probe ? (probe.landed[n] - place) / by : Number(n === k)));
  });
  const curvature = matrix(
    asked.length,
    (a, b) => sum(slopes[a], (slope, n) => slope * slopes[b][n]) + (a === b ? RESTRAINT ** 2 : 0),
  );
  const pull = slopes.map(
    (row, k) =>
      sum(row, (slope, n) => slope * (pointer[n] - landed[n])) +
      RESTRAINT ** 2 * (pointer[k] - asked[k]),
  );
  return applied(pull, invert(curvature).inverse);
}
