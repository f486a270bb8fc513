// The plane that the map shows, if it is turned. ca_widgets/present/map/plane.py is its twin.

import { sum } from "d3-array";
import { axesOf, dimsIn, type Plane, planeOfDimensions } from "../math/plane";
import type { ArrayPool } from "../math/pool";
import { type Axis, drawnAxis, planeOf, signOf } from "./axes";
import type { Direction } from "./measures";
import type { Revision } from "./revision";
import type { MapSet, Scene } from "./scene";
import type { Options } from "./view";

export const isTilted = (plane: Plane | null): plane is Plane =>
  plane !== null && dimsIn(plane).length > 2;

/** Why nothing but the plane can be dragged, if it is tilted. */
export function whyTilted(view: Options): string | null {
  return isTilted(view.plane.value)
    ? "A tilted plane is only for looking. Set it back to move a point."
    : null;
}

/** What a point's contribution and cos² are measured along. A turn within a plane changes neither. */
export function directionsOf(view: Options, plane = view.plane.value): Direction[] {
  return isTilted(plane) ? axesOf(plane) : planeOf(view);
}

/** One of the map's axes, as a sum of dimensions, each as the view draws it: flipped or not. */
export type Terms = [dim: number, part: number][];

/** A flip mirrors the map along the axis that its dimension had before any turn. */
export function termsOf(view: Options, plane = view.plane.value): Terms[] {
  return planeOf(view).map((own, axis): Terms => {
    if (!plane) return [[own, 1]];
    const part = (dim: number) => plane[dim - 1][axis] * signOf(view, own) * signOf(view, dim);
    return dimsIn(plane).map((dim) => [dim, part(dim)]);
  });
}

/** A place on the map, from one by dimension. */
export function turned(axes: Terms[], on: (dim: number) => number): number[] {
  return axes.map((terms) => sum(terms, ([dim, part]) => part * on(dim)));
}

/** The place by dimension, in the plane, of a place on the map. */
export function unturned(axes: Terms[], place: number[], dim: number): number {
  return sum(axes, (terms, k) => place[k] * (terms.find(([each]) => each === dim)?.[1] ?? 0));
}

/** A whole set along each of the map's axes. */
export function mapAxes(
  revision: Revision,
  view: Options,
  set: MapSet,
  plane: Plane | null,
  pool?: ArrayPool<Float32Array>,
): Axis[] {
  if (!plane) return planeOf(view).map((dim) => drawnAxis(revision, view, set, dim));
  const [across, up] = termsOf(view, plane);
  const axes = across.map(([dim]) => drawnAxis(revision, view, set, dim));
  const [x, y] = [0, 1].map(() => pool?.take(set.count).fill(0) ?? new Float32Array(set.count));
  for (let done = 0; done < axes.length; done += 3) {
    // The last terms are padded to three, with factors of zero.
    const some = [done, done + 1, done + 2];
    const factors = [across, up].flatMap((terms) =>
      some.map((n) => (axes[n] ? terms[n][1] * axes[n].factor : 0)),
    );
    const columns = some.map((n) => (axes[n] ?? axes[done]).values);
    addTerms(x, y, columns, new Float64Array(factors));
  }
  return [x, y].map((values) => ({ values, factor: 1, weight: axes[0].weight }));
}

/** Three dimensions go into both axes in one pass, because the time goes on walking the arrays. */
function addTerms(x: Float32Array, y: Float32Array, columns: Axis["values"][], by: Float64Array) {
  const [p, q, r] = columns;
  const [a0, a1, a2, b0, b1, b2] = by;
  for (let i = 0; i < x.length; i++) {
    const u = p[i];
    const v = q[i];
    const w = r[i];
    x[i] += a0 * u + a1 * v + a2 * w;
    y[i] += b0 * u + b1 * v + b2 * w;
  }
}

/** The share of the inertia along each of a plane's axes. */
export function sharesOf({ singular, total_inertia }: Scene, plane: Plane): number[] {
  return axesOf(plane).map(
    (axis) => sum(axis, (part, k) => (part * singular[k]) ** 2) / total_inertia,
  );
}

/** The share of the inertia that a plane holds, and that the first two dimensions hold. */
export function fitOf(scene: Scene, plane: Plane): { share: number; best: number } {
  const first = planeOfDimensions([1, 2], plane.length);
  return { share: sum(sharesOf(scene, plane)), best: sum(sharesOf(scene, first)) };
}

/** What the map's first axis (0) or its second is called, unless that is still its dimension. */
export function turnedName(view: Options, plane: Plane | null, axis: number): string | null {
  if (!plane || plane[planeOf(view)[axis] - 1][axis] > 1 - 1e-12) return null;
  return `Turned ${"xy"[axis]} axis`;
}
