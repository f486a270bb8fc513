import { type Matrix, matrix, product } from "./matrix";

/** In degrees. */
export type Angles = [yaw: number, pitch: number, roll: number];

const DEGREE = Math.PI / 180;

/** A turn that carries axis `from` towards axis `to`. */
function turn(from: number, to: number, degrees: number): Matrix {
  const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  return matrix(3, (i, j) => {
    if (i === j) return i === from || i === to ? cos : 1;
    if (i === to && j === from) return sin;
    return i === from && j === to ? -sin : 0;
  });
}

/** Yaw, then pitch, then roll. The rows give a point's place across, up and towards the viewer. */
export function rotation([yaw, pitch, roll]: Angles): Matrix {
  return product(turn(0, 1, roll), product(turn(1, 2, pitch), turn(2, 0, yaw)));
}

/** The angles after a further turn about the screen's own axes. */
export function turned(angles: Angles, by: Angles): Angles {
  const m = product(rotation(by), rotation(angles));
  const level = Math.hypot(m[2][0], m[2][2]);
  const pitch = Math.atan2(m[2][1], level);
  // Seen from straight above, yaw and roll are the same turn.
  const [yaw, roll] =
    level < 1e-9
      ? [0, Math.atan2(m[1][0], m[0][0])]
      : [Math.atan2(-m[2][0], m[2][2]), Math.atan2(-m[0][1], m[1][1])];
  return [yaw / DEGREE, pitch / DEGREE, roll / DEGREE];
}
