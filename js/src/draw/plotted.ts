// Points as pixels, and finding them there. A scan of 250,000 takes about a millisecond, less than
// building a spatial index again after each move.

import { type At, type Box, inBox } from "../math/frame";
import { lassoOf } from "../math/lasso";
import type { Look } from "../state/looks";
import type { MapSet, Point } from "../state/scene";
import type { Selection } from "../state/view";

export interface Pixels {
  x: Float32Array;
  y: Float32Array;
}

export interface PlottedSet extends Pixels {
  set: MapSet;
  look: Look;
}

/** The closest position within `reach` pixels and its distance; position −1 if there is none. */
export function closest({ x, y }: Pixels, at: At, reach: number, opacity?: Float32Array) {
  let [index, least] = [-1, reach ** 2];
  for (let i = 0; i < x.length; i++) {
    const squared = (x[i] - at.x) ** 2 + (y[i] - at.y) ** 2;
    if (squared < least && opacity?.[i] !== 0) [index, least] = [i, squared];
  }
  return { index, distance: Math.sqrt(least) };
}

export function closestPoint(all: PlottedSet[], at: At, reach: number): Point | null {
  let point: Point | null = null;
  let least = reach;
  for (const plotted of all) {
    const { index, distance } = closest(plotted, at, least, plotted.look.opacity);
    if (index >= 0) [point, least] = [{ set: plotted.set, index }, distance];
  }
  return point;
}

/** A box, or the part of it that a lasso's loop holds. */
export interface Region extends Box {
  loop?: At[];
}

export function inside({ x, y }: Pixels, region: Region, opacity?: Float32Array): number[] {
  const found: number[] = [];
  for (let i = 0; i < x.length; i++)
    if (inBox(region, x[i], y[i]) && opacity?.[i] !== 0) found.push(i);
  const holds = region.loop && lassoOf(region.loop);
  return holds ? found.filter((i) => holds(x[i], y[i])) : found;
}

export function pointsInside(all: PlottedSet[], region: Region): Selection {
  const selection: Selection = { rows: [], columns: [] };
  for (const plotted of all)
    selection[plotted.set.side] = inside(plotted, region, plotted.look.opacity);
  return selection;
}

/** Where a point is, if its set is among those drawn. */
export function placeOf(all: PlottedSet[], { set, index }: Point): At | null {
  const plotted = all.find((each) => each.set === set);
  return plotted ? { x: plotted.x[index], y: plotted.y[index] } : null;
}
