// 95% sampling regions, centred on the unmoved points.

import { sum } from "d3-array";
import { QUANTILES } from "../math/implied";
import { type Terms, turned } from "../state/plane";
import type { Point } from "../state/scene";

/** The region's edge on the map, whose axes are given as sums of the point's principal coordinates. */
export function outline({ set, index }: Point, axes: Terms[]): number[][] {
  const values = set.covariances.get(index);
  if (!values) return [];
  const size = set.base.length - 1;
  const covariance = (first: Terms, second: Terms) =>
    sum(first, ([a, u]) => u * sum(second, ([b, v]) => v * values[(a - 1) * size + b - 1]));
  const [x, y = x] = axes;
  const centre = turned(axes, (dim) => set.base[dim][index] * set.scale[dim]);
  const steps = outlineOf([covariance(x, x), covariance(x, y), covariance(y, y)], axes.length);
  return steps.map((step) => step.map((by, k) => centre[k] + by));
}

/** A region's edge as steps from its centre, given xx, xy and yy; on one dimension, its two ends. */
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
