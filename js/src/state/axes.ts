// How a view turns standard coordinates into the figures on its axes.

import { dimsIn } from "../math/plane";
import { type Numbers, SIDES, type View } from "../wire/messages";
import type { Revision } from "./revision";
import type { MapSet, Point, Scene } from "./scene";
import type { Options } from "./view";

/** One set along one dimension. Point i is at values[i] × factor, times √weight[i] if given. */
export interface Axis {
  values: Numbers;
  factor: number;
  weight: Numbers | null;
}

/** The scaling and any flip, without magnification. */
export function scaledAxis(revision: Revision, view: Options, set: MapSet, dim: number): Axis {
  const [scalePower, weightPower] = revision.scene.scalings[view.scaling.value][set.side];
  // The revision may be of a supposed analysis of the same points.
  const { scale, weight } = revision.scene.sets[set.side];
  return {
    values:
      set.averages && view.sites.value === "weighted_averages"
        ? set.averages[dim]
        : revision.standard(set.side, dim, view.dims.peek()),
    factor: scale[dim] ** scalePower * signOf(view, dim),
    weight: weightPower ? weight : null,
  };
}

export function drawnAxis(revision: Revision, view: Options, set: MapSet, dim: number): Axis {
  const axis = scaledAxis(revision, view, set, dim);
  return { ...axis, factor: axis.factor * (view.magnify.value[set.side] ?? 1) };
}

/** Which the map of a canonical analysis shows. Too many sites are not drawn twice. */
export function siteScores({ sets, rules }: Scene, view: Options): View["sites"] | null {
  if (!sets.rows.averages || view.hide.value === "rows") return null;
  return view.sites.value === "both" && sets.rows.count > rules.joined
    ? "fitted"
    : view.sites.value;
}

export function isMagnified(view: Options): boolean {
  return Object.values(view.magnify.value).some((factor) => factor !== 1);
}

export function signOf(view: Options, dim: number): number {
  return view.flip.value.includes(dim) ? -1 : 1;
}

export function coordinate({ values, factor, weight }: Axis, i: number): number {
  return values[i] * factor * (weight ? Math.sqrt(weight[i]) : 1);
}

/** What one principal unit of a point becomes on the map. */
export function unitOf(revision: Revision, view: Options, point: Point, dim: number): number {
  const { factor, weight } = drawnAxis(revision, view, point.set, dim);
  const { scale } = revision.scene.sets[point.set.side];
  return (factor / scale[dim]) * (weight ? Math.sqrt(weight[point.index]) : 1);
}

/** The least and the greatest coordinate of the active points, counting the origin. */
export function spanOf(axis: Axis, { active }: MapSet): [number, number] {
  let low = 0;
  let high = 0;
  for (let i = 0; i < active; i++) {
    const value = coordinate(axis, i);
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** The map's one or two dimensions, before any turn. `dims_under` in present/view.py is its twin. */
export function planeOf(view: Options): number[] {
  const [dims, plane] = [view.dims.value.slice(0, 2), view.plane.value];
  if (!plane) return dims;
  const own = dimsIn(plane);
  const fits = dims.length === 2 && (own.length > 2 || dims.every((dim) => own.includes(dim)));
  return fits ? dims : own.slice(0, 2);
}

export function shownSets(scene: Scene, view: Options): MapSet[] {
  return SIDES.filter((side) => side !== view.hide.value)
    .map((side) => scene.sets[side])
    .filter((set) => set.count > 0);
}
