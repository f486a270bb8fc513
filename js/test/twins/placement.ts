// The browser's side of tests/present/test_placement.py.

import { Clutter } from "../../src/draw/clutter";
import { findSpots, withUserSpots } from "../../src/draw/placement";
import type { Offset } from "../../src/state/view";

/** A case of tests/reference/drawing.json. Places are [x, y], and marks [x, y, radius]. */
export interface Case {
  size: number[];
  anchors: { at: number[]; radius: number; sizes: number[][]; reach: number; led?: boolean }[];
  marks?: number[][];
  dots?: number[][];
  clutter?: number[][];
  by_hand?: Record<string, number[]>;
  pinned?: number[];
}

/** For each label, its offset and then its form. */
export function answer(given: Case): (number[] | null)[] {
  const size = { width: given.size[0], height: given.size[1] };
  const clutter = new Clutter(size);
  for (const [x, y] of given.clutter ?? []) clutter.add(x, y);
  const discs = (all: number[][] = []) => all.map(([x, y, radius]) => ({ x, y, radius }));
  const around = { size, clutter, marks: discs(given.marks), dots: discs(given.dots) };
  const anchors = given.anchors.map(({ at: [x, y], sizes, ...rest }) => ({
    ...{ ...rest, x, y },
    sizes: sizes.map(([width, height]) => ({ width, height })),
  }));
  const byHand = Object.entries(given.by_hand ?? {}).map(
    ([i, offset]) => [Number(i), { offset: offset as Offset, form: 0 }] as const,
  );
  const first = findSpots(anchors, around);
  const spots = withUserSpots(anchors, around, first, new Map(byHand), new Set(given.pinned));
  return spots.map((spot) => spot && [...spot.offset, spot.form]);
}
