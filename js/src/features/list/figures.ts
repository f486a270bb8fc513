// The figures by which the list of points can be sorted, on the chosen dimensions.

import { planeOf, signOf } from "../../state/axes";
import { contribution, quality } from "../../state/measures";
import { directionsOf, isTilted } from "../../state/plane";
import type { Point } from "../../state/scene";
import type { Session } from "../../state/session";
import { dimensionsNamed, fixed, percent } from "../../ui/words";
import { Influence } from "./influence";

export interface Figure {
  name: string;
  heading: string;
  hint: string;
  /** NaN if the point has none. */
  of(point: Point): number;
  text(value: number): string;
}

export function figuresOf(session: Session): Figure[] {
  const { view } = session;
  const influence = session.stateOf(Influence);
  // The map's own dimensions, without a third that only the Spin pane shows.
  const dims = planeOf(view);
  const directions = isTilted(view.plane.value) ? directionsOf(view) : dims;
  const where = directions === dims ? dimensionsNamed(dims) : "the tilted plane";
  const signs = dims.map((dim) => signOf(view, dim));
  const testValue = ({ set, index }: Point) =>
    dims
      .map((dim, n) => signs[n] * (set.testValues?.[dim - 1][index] ?? Number.NaN))
      .reduce((best, value) => (Math.abs(value) > Math.abs(best) ? value : best));
  const share = (value: number) => percent(value, value < 0.001 ? 2 : 1);
  return [
    {
      name: "contribution",
      heading: "ctr",
      hint: `Share of the inertia on ${where}`,
      of: (point) => contribution(session.asShown(point), directions),
      text: share,
    },
    {
      name: "cos²",
      heading: "cos²",
      hint: `Share of the point’s own inertia on ${where}`,
      of: (point) => quality(session.asShown(point), directions),
      text: (value) => fixed(value, 2),
    },
    {
      name: "mass",
      heading: "mass",
      hint: "Share of the total",
      of: (point) => session.asShown(point).set.mass[point.index],
      text: share,
    },
    {
      name: "test value",
      heading: "test",
      hint: `Standard errors from the centre, on whichever of ${dimensionsNamed(dims)} it lies farther along`,
      of: (point) => testValue(session.asShown(point)),
      text: (value) => fixed(value, Math.abs(value) < 100 ? 1 : 0),
    },
    {
      name: "influence",
      heading: "infl",
      hint: "The angle by which the observed map’s dimensions turn if the point is left out",
      of: (point) => influence.of(point),
      text: (value) => `${fixed(value, value < 10 ? 1 : 0)}°`,
    },
  ];
}

/** A set's positions by the size of a figure, largest first. Points that have none come last. */
export function ranked(set: Point["set"], figure: Figure): number[] {
  const sizes = Float64Array.from(set.labels, (_, index) => {
    const size = Math.abs(figure.of({ set, index }));
    return Number.isNaN(size) ? -1 : size;
  });
  return [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
}
