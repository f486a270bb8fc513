// 95% sampling regions, centred on the unmoved points.

import type { Revision } from "./revision";
import type { Point } from "./scene";

/** Of chi-square, on one and on two degrees of freedom. */
const QUANTILES = [3.841458820694124, 5.991464547107979];

function covariance({ set, index }: Point, plane: number[]): [number, number, number] | null {
  const values = set.covariances.get(index);
  if (!values) return null;
  const size = set.base.length - 1;
  const [a, b = a] = plane.map((dim) => dim - 1);
  return [values[a * size + a], values[a * size + b], values[b * size + b]];
}

/** The region's edge as steps from its centre in principal units; on one dimension, its two ends. */
export function outline(point: Point, plane: number[]): number[][] | null {
  const spread = covariance(point, plane);
  if (!spread) return null;
  const [xx, xy, yy] = spread.map((value) => value * QUANTILES[plane.length - 1]);
  const across = Math.sqrt(Math.max(xx, 0));
  if (plane.length === 1) return [[-across], [across]];
  const lean = across && xy / across;
  const up = Math.sqrt(Math.max(yy - lean ** 2, 0));
  return Array.from({ length: 48 }, (_, n) => {
    const turn = (n * Math.PI) / 24;
    return [across * Math.cos(turn), lean * Math.cos(turn) + up * Math.sin(turn)];
  });
}

/** Whether a point now lies outside its own region. False if it has none. */
export function hasLeftRegion(revision: Revision, point: Point, plane: number[]): boolean {
  const spread = covariance(point, plane);
  if (!spread) return false;
  const { set, index } = point;
  const [x, y] = plane.map(
    (dim) => (revision.standard(set.side, dim)[index] - set.base[dim][index]) * set.scale[dim],
  );
  // A profile in one or two cells has a flat region; the floor keeps rounding from leaving it.
  const floor = 1e-6 * Math.max(spread[0], spread[2]) + 1e-24;
  const [xx, xy, yy] = [spread[0] + floor, spread[1], spread[2] + floor];
  if (plane.length === 1) return x ** 2 / xx > QUANTILES[0];
  return (yy * x ** 2 - 2 * xy * x * y + xx * y ** 2) / (xx * yy - xy ** 2) > QUANTILES[1];
}
