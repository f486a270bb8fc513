// The frame of a map. ca_widgets/present/map/framing.py chooses a chart's by the same rule.

import type { PlottedSet } from "../draw/plotted";
import { clamp, Frame, type Size, type Zoom } from "../math/frame";

/** Pixels kept free around the points, for their labels and for dragging. */
const SPARE = [46, 22];

export const frameOf = (area: Size, box: Zoom): Frame =>
  Frame.around(area, box, [Math.min(SPARE[0], area.width / 12), SPARE[1]]);

/** The least box that holds a box and some places, each [x, y], or [x] on a line. */
export function widened(box: Zoom, places: number[][]): Zoom {
  let [left, right, bottom, top] = box;
  for (const [x, y = 0] of places) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [bottom, top] = [Math.min(bottom, y), Math.max(top, y)];
  }
  return [left, right, bottom, top];
}

export interface Contents {
  /** The box of the active points, and that of all that must be seen with them. */
  active: Zoom;
  required: Zoom;
  /** The points that are not active, and two corners of the arrows' circle. */
  others: number[][];
  circle: number[][];
}

/**
 * The box of what is required. It widens for the other points, nearest first, and then for the
 * circle, for as long as the active points fill the `least` share of the frame's width or height.
 */
export function firstBox(area: Size, contents: Contents, least: number): Zoom {
  const { active, required, others, circle } = contents;
  const [across, up] = [active[1] - active[0], active[3] - active[2]];
  const filled = (box: Zoom) =>
    frameOf(area, box).unit * Math.max(across / area.width, up / area.height);
  const ranked = others.map((place) => ({ place, alone: filled(widened(required, [place])) }));
  let box = required;
  for (const { place } of ranked.sort((a, b) => b.alone - a.alone)) {
    const wider = widened(box, [place]);
    if (filled(wider) < least && (across || up)) break;
    box = wider;
  }
  return filled(widened(box, circle)) >= least ? widened(box, circle) : box;
}

/**
 * The frame of a turned map. It is that of the `unturned` box while the `turned` one fits in it,
 * and then widens by steps. A frame that fitted closely would shift after every small turn.
 */
export function steadyFrame(area: Size, unturned: Zoom, turned: Zoom): Frame {
  const frame = frameOf(area, unturned);
  const [margin, step] = [12, 32].map((pixels) => pixels / frame.unit);
  // The edges are left, right, bottom and top, so every other one lies outwards at its least.
  const outwards = (n: number) => (n % 2 ? 1 : -1);
  if (turned.every((edge, n) => outwards(n) * (frame.zoom[n] - edge) >= margin)) return frame;
  const box = turned.map((edge, n) => {
    const beyond = Math.max(outwards(n) * (edge - unturned[n]), 0);
    return unturned[n] + outwards(n) * Math.ceil(beyond / step) * step;
  });
  return frameOf(area, box as Zoom);
}

/** A set with its points that are not active, and lie beyond the frame, brought inside its edge. */
export function broughtToEdge(plotted: PlottedSet, frame: Frame, edge: number) {
  const { set, look } = plotted;
  const beyond = new Set<number>();
  for (let i = set.active; i < set.count; i++) {
    if (look.opacity[i] && !frame.holds(plotted.x[i], plotted.y[i])) beyond.add(i);
  }
  if (!beyond.size) return { ...plotted, beyond };
  const [x, y] = [plotted.x.slice(), plotted.y.slice()];
  for (const i of beyond) {
    [x[i], y[i]] = [clamp(x[i], edge, frame.width - edge), clamp(y[i], edge, frame.height - edge)];
  }
  return { ...plotted, x, y, beyond };
}
