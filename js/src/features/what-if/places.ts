// Between one point's principal coordinates on the map's dimensions, and pixels. A pixel is a list:
// across, and on a map of two dimensions down too.

import type { Layout } from "../../map/layout";
import { unitOf } from "../../state/axes";
import { termsOf, turned, unturned } from "../../state/plane";
import type { Revision } from "../../state/revision";
import type { Point } from "../../state/scene";

export function pixelAt(layout: Layout, point: Point, place: number[], on: Revision): number[] {
  const { view } = layout.session;
  const [plane, frame] = [layout.plane.value, layout.frame.value];
  const drawn = (dim: number) => place[plane.indexOf(dim)] * unitOf(on, view, point, dim);
  return turned(termsOf(view), drawn).map((at, k) => (k ? frame.y(at) : frame.x(at)));
}

export function placeAt(layout: Layout, point: Point, pixel: number[], on: Revision): number[] {
  const { view } = layout.session;
  const frame = layout.frame.value;
  const drawn = pixel.map((at, k) => (k ? frame.valueY(at) : frame.valueX(at)));
  return layout.plane.value.map(
    (dim) => unturned(termsOf(view), drawn, dim) / unitOf(on, view, point, dim),
  );
}
