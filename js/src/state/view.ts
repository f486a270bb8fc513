import type { ReadonlySignal } from "@preact/signals";
import type { View } from "../wire/messages";
import { bySide, SIDES, type Side } from "../wire/messages";
import type { MapSet, Point, Scene } from "./scene";

export type Selection = Record<Side, number[]>;
/** Left, right, bottom and top. */
export type Zoom = [number, number, number, number];
export type Offset = [number, number];
/** Yaw, pitch and roll, in degrees. */
export type Angles = [number, number, number];

type Named<T> = { [Name in keyof View]: View[Name] extends T ? Name : never }[keyof View];

/** How the panel of options sets one. A switch is for the map; the others are for each set. */
export type Control = {
  words: string;
  /** Whether a change starts the frame afresh, or only widens it. Either way, the points glide. */
  frame?: "resets" | "widens";
  whyNot?(set: MapSet): string | null;
} & (
  | { kind: "switch"; option: Named<boolean> }
  | { kind: "shown"; option: "hide" }
  | { kind: "check"; option: Named<Side[]> }
  | { kind: "choice"; option: "fade"; choices(set: MapSet): Record<string, string> }
  // What is typed is `unit` times the option. The least value turns it off.
  | {
      kind: "number";
      option: "min_cos2" | "min_contribution" | "magnify";
      range: [least: number, most: number, step: number];
      unit?: number;
    }
);

export const CONTROLS: Control[] = [
  { option: "hide", words: "Show", kind: "shown", frame: "resets" },
  {
    option: "ellipses",
    words: "Sampling ellipses",
    kind: "check",
    frame: "widens",
    whyNot: (set) => set.whyNoEllipses,
  },
  { option: "join", words: "Join in order", kind: "check" },
  {
    option: "fade",
    words: "Fade by",
    kind: "choice",
    choices: (set) => ({
      ...(set.squaredDistance && { cos2: "cos²" }),
      contribution: "contribution",
    }),
  },
  {
    option: "min_cos2",
    words: "Least cos²",
    kind: "number",
    range: [0, 1, 0.05],
    whyNot: (set) => (set.squaredDistance ? null : `These ${set.name} have no cos².`),
  },
  {
    option: "min_contribution",
    words: "Least contribution, %",
    kind: "number",
    range: [0, 100, 1],
    unit: 100,
  },
  { option: "magnify", words: "Magnify ×", kind: "number", range: [1, 1e6, 1], frame: "resets" },
  { option: "size_by_mass", words: "Size by mass", kind: "switch" },
];

/** A view whose options are read one by one, so that a reader depends only on those it uses. */
export type Options = { readonly [Name in keyof View]: ReadonlySignal<View[Name]> };

export const NOTHING: Selection = { rows: [], columns: [] };

export function selectionOf(points: Point[]): Selection {
  return bySide((side) => points.filter(({ set }) => set.side === side).map(({ index }) => index));
}

export function union(a: Selection, b: Selection): Selection {
  return bySide((side) => [...new Set([...a[side], ...b[side]])]);
}

/** Without `some` if it holds them all; otherwise with them. */
export function toggled(selection: Selection, some: Selection): Selection {
  const held = SIDES.every((side) => some[side].every((i) => selection[side].includes(i)));
  if (!held) return union(selection, some);
  return bySide((side) => selection[side].filter((i) => !some[side].includes(i)));
}

/** The selected point, if there is exactly one. */
export function onlyPoint(scene: Scene, { rows, columns }: Selection): Point | null {
  if (rows.length + columns.length !== 1) return null;
  return { set: scene.sets[rows.length ? "rows" : "columns"], index: rows[0] ?? columns[0] };
}

export function withItem<T>(items: T[], item: T, wanted: boolean): T[] {
  const others = items.filter((each) => each !== item);
  return wanted ? [...others, item] : others;
}

/** Equality of plain JSON values. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!a || !b || typeof a !== "object" || typeof b !== "object") return false;
  const [x, y] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(x);
  return keys.length === Object.keys(y).length && keys.every((key) => equal(x[key], y[key]));
}
