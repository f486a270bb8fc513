// The figures by which the list of points can be sorted, on the chosen dimensions.

import { signOf } from "../../state/axes";
import { contribution, quality } from "../../state/measures";
import type { Point } from "../../state/scene";
import type { Options } from "../../state/view";
import { fixed, percent } from "../../ui/words";

export interface Figure {
  name: string;
  heading: string;
  hint: string;
  /** NaN if the point has none. */
  of(point: Point): number;
  text(value: number): string;
}

export function figuresOf(view: Options): Figure[] {
  const dims = view.dims.value;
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
      hint: "Share of the chosen dimensions’ inertia",
      of: (point) => contribution(point, dims),
      text: share,
    },
    {
      name: "cos²",
      heading: "cos²",
      hint: "Share of the point’s own inertia on the chosen dimensions",
      of: (point) => quality(point, dims),
      text: (value) => fixed(value, 2),
    },
    {
      name: "mass",
      heading: "mass",
      hint: "Share of the total",
      of: ({ set, index }) => set.mass[index],
      text: share,
    },
    {
      name: "test value",
      heading: "test",
      hint: "Standard errors from the centre, on the chosen dimension where that is most",
      of: testValue,
      text: (value) => fixed(value, Math.abs(value) < 100 ? 1 : 0),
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
