// The axes move under a point whose counts change, so it lands beside the place that was asked of
// the first map. This looks for the place to ask, so that it lands under the pointer.

import { sum } from "d3-array";
import { dot } from "../../math/eigen";
import { distance } from "../../math/hull";
import { applied, invert, matrix } from "../../math/matrix";

/** A place on the first map, and where its counts put the point on theirs. Both are in pixels. */
export interface Trial {
  asked: number[];
  landed: number[];
  /** Where all the points are on that map: each one's place across and then down. */
  everyone: Float64Array;
}

export interface Course<T extends Trial> {
  /** The trial at this place, or at the nearest one within reach. It goes on from `last`. */
  attempt(asked: number[], last: T): T | null;
  /** A place well within reach. */
  inside: number[];
  /** For how many further steps slopes may serve, where to measure them takes long. */
  reuses: number;
  known?: { slopes: Slopes; uses: number };
}

/** For a pixel along each axis of the asked place, how the landing and all the points move. */
interface Slopes {
  landing: Float64Array[];
  motions: Float64Array[];
  resistance: number;
}

/**
 * The asked place strays about so many pixels from the pointer at most. Otherwise the counts would
 * go to extremes, and the map would turn right round, to gain a few pixels.
 */
const STRAY = 200;
/** Each step is slowed by the motion that it gives the map. Otherwise it overshoots as the map turns. */
const VISCOSITY = 12;
/** A miss of about this many pixels costs next to nothing. */
const SLACK = 0.3;
/** With longer steps, two axes that turn into each other would seem to have changed places. */
const LONGEST_STEP = 40;
const SHORTEST_STEP = 0.1;
/** For each pixel that the map moves, the point must come so much nearer, or the map would tremble. */
const LEAST_GAIN = 0.03;
const MOST_TRIES = 20;
const PROBE = 0.02;

/**
 * Up to so many Levenberg–Marquardt steps towards the pointer, in which no point goes more than
 * `allowance` pixels. It has `arrived` if no further step would help.
 */
export function pursue<T extends Trial>(
  course: Course<T>,
  start: T,
  pointer: number[],
  steps: number,
  allowance = Number.POSITIVE_INFINITY,
): { trial: T; arrived: boolean } {
  let trial = start;
  let left = allowance;
  for (let step = 0; step < steps && left > 1; step++) {
    const isThere = distance(trial.landed, pointer) < SLACK;
    const next = isThere ? null : nextTrial(course, trial, pointer, left);
    if (!next) return { trial, arrived: true };
    left -= next.motion;
    trial = next.trial;
  }
  return { trial, arrived: distance(trial.landed, pointer) < SLACK };
}

/** The cost of a miss grows only as its length, and that of straying as its square. */
function costOf({ asked, landed }: Trial, pointer: number[]): number {
  return 2 * STRAY * Math.hypot(distance(landed, pointer), SLACK) + distance(asked, pointer) ** 2;
}

function nextTrial<T extends Trial>(course: Course<T>, from: T, pointer: number[], most: number) {
  const { known } = course;
  if (known && known.uses++ < course.reuses) {
    const next = stepAlong(course, known.slopes, from, pointer, most, 1);
    if (next) return next;
  }
  const slopes = slopesAt(course, from);
  if (!slopes) return null;
  course.known = { slopes, uses: 0 };
  return stepAlong(course, slopes, from, pointer, most, MOST_TRIES);
}

/** Each try is damped more than the last. `null` if none is worth taking. */
function stepAlong<T extends Trial>(
  course: Course<T>,
  { landing: slopes, motions, resistance }: Slopes,
  from: T,
  pointer: number[],
  most: number,
  tries: number,
) {
  const { asked, landed } = from;
  const weight = STRAY / Math.hypot(distance(landed, pointer), SLACK);
  const miss = Float64Array.from(landed, (at, n) => pointer[n] - at);
  const pull = slopes.map((row, k) => weight * dot(row, miss) + pointer[k] - asked[k]);
  const cost = costOf(from, pointer);
  let longest = LONGEST_STEP;
  for (let tried = 0; tried < tries; tried++) {
    const damping = 6 ** tried;
    const curvature = matrix(
      asked.length,
      (a, b) =>
        weight * dot(slopes[a], slopes[b]) +
        resistance * dot(motions[a], motions[b]) +
        (a === b ? damping : 0),
    );
    const way = applied(pull, invert(curvature).inverse);
    const length = Math.min(Math.hypot(...way), longest);
    if (!(length > SHORTEST_STEP)) return null;
    const part = length / Math.hypot(...way);
    const trial = course.attempt(
      asked.map((at, k) => at + part * way[k]),
      from,
    );
    if (!trial) continue;
    const motion = farthest(motionOf(from, trial));
    // A step that gains far less than its slope promised has overshot, and would have to come back.
    const promised = 2 * sum(pull, (each, k) => each * (trial.asked[k] - asked[k]));
    const gained = cost - costOf(trial, pointer);
    if (motion > most) longest = (0.9 * length * most) / motion;
    else if (gained > 0.4 * promised) {
      const isWorthIt = gained > 2 * STRAY * LEAST_GAIN * Math.max(motion, 1);
      return isWorthIt ? { trial, motion } : null;
    }
  }
  return null;
}

/** From a tiny step along each axis. They go inwards, since beyond the edge nothing changes. */
function slopesAt<T extends Trial>(course: Course<T>, from: T): Slopes | null {
  const [landing, motions]: Float64Array[][] = [[], []];
  for (const [k, at] of from.asked.entries()) {
    const by = at < course.inside[k] ? PROBE : -PROBE;
    const trial = course.attempt(from.asked.with(k, at + by), from);
    if (!trial) return null;
    landing.push(Float64Array.from(trial.landed, (place, n) => (place - from.landed[n]) / by));
    motions.push(motionOf(from, trial).map((way) => way / by));
  }
  // Scaled so that it resists the point that moves most, however many others move.
  const resistance =
    (VISCOSITY * sum(motions, (each) => farthest(each) ** 2)) /
    (sum(motions, (each) => dot(each, each)) || 1);
  return { landing, motions, resistance };
}

const motionOf = (from: Trial, to: Trial) => to.everyone.map((at, n) => at - from.everyone[n]);

function farthest(motion: Float64Array): number {
  let most = 0;
  for (let n = 0; n < motion.length; n += 2)
    most = Math.max(most, motion[n] ** 2 + motion[n + 1] ** 2);
  return Math.sqrt(most);
}
