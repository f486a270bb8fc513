// 95% sampling regions, centred on the unmoved points.

import { QUANTILES } from "../math/implied";
import type { Point } from "../state/scene";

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
  return spread && outlineOf(spread, plane.length);
}

/** The same, from the covariance's xx, xy and yy. */
export function outlineOf(spread: number[], dimensions: number): number[][] {
  return edgeOf(spread, dimensions, QUANTILES[dimensions - 1]);
}

/** Where the squared distance, in standard deviations, is `squared`. */
export function edgeOf(spread: number[], dimensions: number, squared: number): number[][] {
  const [xx, xy, yy] = spread.map((value) => value * squared);
  const across = Math.sqrt(Math.max(xx, 0));
  if (dimensions === 1) return [[-across], [across]];
  const lean = across && xy / across;
  const up = Math.sqrt(Math.max(yy - lean ** 2, 0));
  return Array.from({ length: 48 }, (_, n) => {
    const turn = (n * Math.PI) / 24;
    return [across * Math.cos(turn), lean * Math.cos(turn) + up * Math.sin(turn)];
  });
}
